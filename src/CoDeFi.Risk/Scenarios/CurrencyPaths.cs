using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// One currency's scenarios on every step, under the measure of the base currency's bank account B. They hold no curve
/// and no spot rate, so markets that differ only in those share them.
/// </summary>
internal sealed class CurrencyPaths
{
    public const int ColumnsPerStep = 3;

    private readonly Sampling sampling;

    /// <param name="previous">The last shock of the currency simulated before this one; null for the base currency.</param>
    public CurrencyPaths(CalibratedModel model, string currency, Shock? previous, RandomSource random)
    {
        var (grid, rates, steps) = (random.Grid, model.Rates(currency), random.Grid.Days.Length);
        sampling = random.Sampling;
        var columns = Column.Block(ColumnsPerStep * steps, sampling.Count);
        (State, Decay, Density) = (columns[..steps], columns[steps..(2 * steps)], columns[(2 * steps)..]);
        (DensityErrors, Ranges) = (new double[steps], new (double, double)[steps]);
        State[0].Fill(0);
        Decay[0].Fill(1);
        Density[0].Fill(1);

        Loading[] fx = previous is null ? [] : [model.SpotLoading(Driver.Fx(currency))];
        StateShock = new Shock(previous, model.RateLoading(currency, Response.State, 0), model.Correlations, grid);
        var integralShock = new Shock(StateShock, model.RateLoading(currency, Response.Integral, 0), model.Correlations, grid);
        LastShock = previous is null ? integralShock : new Shock(integralShock, fx[0], model.Correlations, grid);

        // The three variables are carried without their means: those follow from covariances, since FX / B is a martingale.
        Column state = NewColumn().Fill(0), integral = NewColumn().Fill(0), spot = NewColumn().Fill(0);
        for (int step = 1; step < steps; step++)
        {
            double time = grid.Times[step], b = rates.B(grid.Times[step - 1], time);
            ColumnMath.Combine(0, [new(integral, 1), new(state, b), .. integralShock.Draws(step, random)], integral.Span);
            ColumnMath.Combine(0, [new(state, 1 - (rates.MeanReversion * b)), .. StateShock.Draws(step, random)], state.Span);
            ColumnMath.Combine(0, [new(spot, 1), .. previous is null ? [] : LastShock.Draws(step, random)], spot.Span);

            Loading stateLoading = model.RateLoading(currency, Response.State, time), decayLoading = model.RateLoading(currency, Response.Integral, time, -1);
            ColumnMath.Combine(-model.Correlations.Covariance([stateLoading], fx, 0, time), [new(state, 1)], State[step].Span);
            Exponential(-model.Correlations.Covariance([decayLoading], fx, 0, time), [new(integral, -1)], Decay[step]);
            Exponential(-0.5 * model.Correlations.Variance([decayLoading, .. fx], 0, time), [new(integral, -1), new(spot, 1)], Density[step]);
            DensityErrors[step] = Math.Abs(Density[step].Mean - 1);
            Calibrate(step, rates.Moments(time));
            Ranges[step] = ColumnMath.Range(State[step]);
        }
    }

    /// <summary>The x of <see cref="HullWhite"/>.</summary>
    public Column[] State { get; }

    /// <summary>exp(−∫ x dt).</summary>
    public Column[] Decay { get; }

    /// <summary>FX(t) / B(t) over its mean FX(0) P(0, t): the density of this currency's forward measure for that date.</summary>
    public Column[] Density { get; }

    /// <summary>How far the density's mean lay from one before calibration: the relative error in a zero-coupon bond.</summary>
    public double[] DensityErrors { get; }

    /// <summary>The smallest and the largest state.</summary>
    public (double Low, double High)[] Ranges { get; }

    public Shock StateShock { get; }

    /// <summary>For a foreign currency, the shock to its exchange rate.</summary>
    public Shock LastShock { get; }

    private static void Exponential(double constant, ReadOnlySpan<Weighted> terms, Column destination)
    {
        ColumnMath.Combine(constant, terms, destination.Span);
        VectorMath.Exp(destination.Span, destination.Span);
    }

    private Column NewColumn() => new(sampling.Count);

    /// <summary>
    /// Gives each group's density the mean one, and its state the forward measure's mean and variance. The bond maturing
    /// on the step then reprices exactly, and every later one up to the state's third moment.
    /// </summary>
    private void Calibrate(int step, RateMoments moments)
    {
        foreach (var (density, state) in sampling.IsPseudoRandom ? [] : Density[step].Split(sampling.Groups).Zip(State[step].Split(sampling.Groups)))
        {
            new Affine(0, 1 / density.Mean).Apply(density.Span);
            new Affine(-VectorMath.Dot(density.Span, state.Span) / state.Length, 1).Apply(state.Span);
            double variance = ColumnMath.Dot(density.Span, state, state) / state.Length;
            new Affine(-moments.Covariance, variance > 0 ? Math.Sqrt(moments.StateVariance / variance) : 0).Apply(state.Span);
        }
    }
}
