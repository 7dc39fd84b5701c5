using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>One equity's lognormal scenarios. Equity trades are short, so steps are simulated only once they are read.</summary>
internal sealed class EquityPaths(CalibratedModel model, string equity, CurrencyPaths currency, Shock previous, RandomSource random)
{
    private readonly List<Column> logSpots = [];
    private Column? shocks;

    public Shock Shock { get; } = new(previous, model.SpotLoading(Driver.Equity(equity)), model.Correlations, random.Grid);

    /// <summary>The worst relative error in a forward before calibration, over the steps read so far.</summary>
    public double ForwardError { get; private set; }

    public Column LogSpot(int step)
    {
        while (logSpots.Count <= step)
        {
            logSpots.Add(logSpots.Count == 0 ? random.Workspace.Rent().Fill(Math.Log(model.Today.EquityForward(equity, 0))) : Advance(logSpots.Count));
        }

        return logSpots[step];
    }

    /// <summary>S / F = exp(∫ σ dW + ∫ x dt + c), where c makes the mean one under its currency's forward measure.</summary>
    private Column Advance(int step)
    {
        shocks ??= random.Workspace.Rent().Fill(0);
        ColumnMath.Combine(0, [new(shocks, 1), .. Shock.Draws(step, random)], shocks.Span);

        double time = random.Grid.Times[step];
        var logSpot = random.Workspace.Rent();
        var (sampling, drift, total) = (random.Sampling, Drift(time), 0.0);
        double logForward = Math.Log(model.Today.EquityForward(equity, time));
        for (int start = 0; start < sampling.Count; start += sampling.GroupSize)
        {
            // Each group is scaled so that it reprices the forward.
            var group = logSpot.Span.Slice(start, sampling.GroupSize);
            double mean = WriteLogRatios(step, drift, start / VectorMath.Lanes, VectorMath.AsVectors(group)) / group.Length;
            new Affine(logForward - (sampling.IsPseudoRandom ? 0 : Math.Log(mean)), 1).Apply(group);
            total += mean;
        }

        ForwardError = Math.Max(ForwardError, Math.Abs((total / sampling.Groups) - 1));
        return logSpot;
    }

    private double Drift(double time)
    {
        string name = model.Market.Equities[equity].Currency;
        var own = model.SpotLoading(Driver.Equity(equity));
        double quanto = name == model.Market.BaseCurrency ? 0 : model.Correlations.Covariance([own], [model.SpotLoading(Driver.Fx(name))], 0, time);
        return (0.5 * (model.Rates(name).Moments(time).IntegralVariance - model.Correlations.Variance([own], 0, time))) - quanto;
    }

    /// <summary>Writes log(S / F) for some scenarios, and returns the sum of S / F under the forward measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe double WriteLogRatios(int step, double drift, int firstVector, Span<Vector512<double>> destination)
    {
        Vector512<double>* own = shocks!.Vectors + firstVector, density = currency.Density[step].Vectors + firstVector;
        var decays = currency.Decay[step].Vectors + firstVector;
        var sum = Vector512<double>.Zero;
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = own[i] + Vector512.Create(drift) - VectorMath.Log(NarrowColumn.Widen(decays[i]));
        }

        for (int i = 0; i < destination.Length; i++)
        {
            sum = ColumnMath.Fma(ColumnMath.Exp(destination[i]), density[i], sum);
        }

        return VectorMath.Sum(sum);
    }
}
