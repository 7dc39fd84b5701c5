using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// One currency's scenarios on every step, under the measure of the base currency's bank account B. They hold no curve
/// and no spot rate, so markets that differ only in those share them.
/// </summary>
internal sealed class CurrencyPaths
{
    /// <summary>A whole column and two narrow ones.</summary>
    public const int ColumnsPerStep = 2;

    private readonly Sampling sampling;

    public CurrencyPaths(CalibratedModel model, string currency, CurrencyShocks shocks, RandomSource random)
    {
        var (grid, rates, steps) = (random.Grid, model.Rates(currency), random.Grid.Days.Length);
        (sampling, Shocks) = (random.Sampling, shocks);
        var narrow = NarrowColumn.Block(2 * steps, sampling.Count);
        (State, Decay, Density) = (narrow[..steps], narrow[steps..], Column.Block(steps, sampling.Count));
        (DensityErrors, Ranges) = (new double[steps], new (double, double)[steps]);
        using var scratch = random.Workspace.Nested();
        var wide = scratch.Rent();
        State[0].Store(wide.Fill(0).Span);
        Decay[0].Store(Density[0].Fill(1).Span);

        Loading[] fx = shocks.Spot is null ? [] : [model.SpotLoading(Driver.Fx(currency))];

        // The three variables are carried without their means: those follow from covariances, since FX / B is a martingale.
        Column state = scratch.Rent().Fill(0), integral = scratch.Rent().Fill(0), spot = scratch.Rent().Fill(0);
        for (int step = 1; step < steps; step++)
        {
            double time = grid.Times[step], b = rates.B(grid.Times[step - 1], time);
            ColumnMath.Combine(0, [new(integral, 1), new(state, b), .. shocks.Integral.Draws(step, random)], integral.Span);
            ColumnMath.Combine(0, [new(state, 1 - (rates.MeanReversion * b)), .. shocks.State.Draws(step, random)], state.Span);
            ColumnMath.Combine(0, [new(spot, 1), .. shocks.Spot?.Draws(step, random) ?? []], spot.Span);

            Loading stateLoading = model.RateLoading(currency, Response.State, time), decayLoading = model.RateLoading(currency, Response.Integral, time, -1);
            Exponential(-model.Correlations.Covariance([decayLoading], fx, 0, time), [new(integral, -1)], wide);
            Decay[step].Store(wide.Span);
            Exponential(-0.5 * model.Correlations.Variance([decayLoading, .. fx], 0, time), [new(integral, -1), new(spot, 1)], Density[step]);
            DensityErrors[step] = Math.Abs(Density[step].Mean - 1);
            ColumnMath.Combine(-model.Correlations.Covariance([stateLoading], fx, 0, time), [new(state, 1)], wide.Span);
            Calibrate(Density[step], wide, rates.Moments(time));
            State[step].Store(wide.Span);
            var (low, high) = ColumnMath.Range(wide);
            Ranges[step] = ((float)low, (float)high);
        }
    }

    /// <summary>The x of <see cref="HullWhite"/>.</summary>
    public NarrowColumn[] State { get; }

    /// <summary>exp(−∫ x dt).</summary>
    public NarrowColumn[] Decay { get; }

    /// <summary>FX(t) / B(t) over its mean FX(0) P(0, t): the density of this currency's forward measure for that date.</summary>
    public Column[] Density { get; }

    /// <summary>How far the density's mean lay from one before calibration: the relative error in a zero-coupon bond.</summary>
    public double[] DensityErrors { get; }

    /// <summary>The smallest and the largest state.</summary>
    public (double Low, double High)[] Ranges { get; }

    public CurrencyShocks Shocks { get; }

    private static void Exponential(double constant, ReadOnlySpan<Weighted> terms, Column destination)
    {
        ColumnMath.Combine(constant, terms, destination.Span);
        ColumnMath.Exp(destination, 0, destination);
    }

    /// <summary>
    /// Gives each group's density the mean one, and its state the forward measure's mean and variance. The bond maturing
    /// on the step then reprices exactly, and every later one up to the state's third moment.
    /// </summary>
    private void Calibrate(Column densities, Column states, RateMoments moments)
    {
        foreach (var (density, state) in sampling.IsPseudoRandom ? [] : densities.Split(sampling.Groups).Zip(states.Split(sampling.Groups)))
        {
            new Affine(0, 1 / density.Mean).Apply(density.Span);
            new Affine(-VectorMath.Dot(density.Span, state.Span) / state.Length, 1).Apply(state.Span);
            double variance = ColumnMath.Dot(density.Span, state, state) / state.Length;
            new Affine(-moments.Covariance, variance > 0 ? Math.Sqrt(moments.StateVariance / variance) : 0).Apply(state.Span);
        }
    }
}
