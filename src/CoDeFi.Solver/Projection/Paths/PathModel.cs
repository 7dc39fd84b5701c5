using CoDeFi.Solver.Heston;

namespace CoDeFi.Solver.Projection;

/// <summary>One factor of a <see cref="PathModel"/>.</summary>
/// <param name="Spot">Today's level.</param>
/// <param name="Volatility">Relative to the level, or absolute for a normal factor. For a Heston factor, a typical one, which only sets scales.</param>
/// <param name="Growth">The forward over the spot.</param>
/// <param name="IsNormal">Whether shocks add to the level instead of multiplying it.</param>
/// <param name="Variance">The variance of a Heston factor.</param>
internal sealed record PathFactor(double Spot, double Volatility, GrowthCurve Growth, bool IsNormal = false, VarianceProcess? Variance = null)
{
    /// <summary>Today's volatility in the factor's own units, signed like the response to a shock.</summary>
    public double Spread => IsNormal ? Volatility : Volatility * Spot;

    /// <summary>How the factor's volatility depends on its level, once calibrated to quotes on it.</summary>
    public LocalCurve? Leverage { get; init; }
}

/// <summary>Replaces a column of one factor's simulated levels at a time by the prices they stand for. It is increasing and thread-safe.</summary>
internal delegate void PriceMap(int factor, double time, Span<double> column);

/// <summary>The joint law of the factors, in the form that paths are simulated from.</summary>
internal sealed record PathModel(PathFactor[] Factors, ShockCorrelation Correlation, GrowthCurve Discount)
{
    /// <summary>How correlations depend on the levels of baskets, once calibrated to quotes on them.</summary>
    public CorrelationTilt[] Tilts { get; init; } = [];

    /// <summary>For a caller that has calibrated each factor's law itself. Without it, prices are the simulated levels.</summary>
    public PriceMap? Map { get; init; }

    /// <summary>Whether the last factor's price is the deflator of an <see cref="IPathRate"/>.</summary>
    public bool HasDeflator { get; private init; }

    /// <summary>The law of that deflator. Like <see cref="Map"/>, it is needed to simulate but not to read a fit.</summary>
    public IPathRate? Rate { get; private init; }

    public int Count => Factors.Length;

    public bool HasVariance => Factors.Any(factor => factor.Variance is not null);

    public bool IsLocal => Tilts.Length > 0 || Map is not null || HasDeflator || Factors.Any(factor => factor.Leverage is not null);

    /// <summary>Normals drawn for each step of a path: one for each factor, then one for each variance.</summary>
    public int Drivers => Count + Factors.Count(factor => factor.Variance is not null);

    /// <summary>Lognormal factors on given curves, which are sampled at <paramref name="times"/> (positive and increasing).</summary>
    public static PathModel Lognormal(
        double[] spots,
        double[] volatilities,
        Func<int, int, double> correlation,
        IReadOnlyList<double> times,
        Func<int, double, double> forward,
        Func<double, double> discount) => new(
            [.. spots.Select((spot, i) => new PathFactor(spot, volatilities[i], GrowthCurve.Through(times, time => forward(i, time) / spot)))],
            new ShockCorrelation(spots.Length, correlation),
            GrowthCurve.Through(times, discount));

    /// <summary>Reads what <see cref="WritePrior"/> wrote.</summary>
    public static PathModel ReadPrior(ByteReader reader)
    {
        var factors = reader.ReadList(item => new PathFactor(
            item.Read<double>(), item.Read<double>(), GrowthCurve.Read(item), item.Read<bool>(), item.ReadOptional<VarianceProcess>()));
        var rows = reader.ReadList(item => item.ReadArray<double>());
        return new PathModel(factors, new ShockCorrelation(factors.Length, (i, j) => rows[i][j]), GrowthCurve.Read(reader)) { HasDeflator = reader.Read<bool>() };
    }

    /// <summary>Writes the model without its calibration, which a fitted value no longer needs.</summary>
    public void WritePrior(ByteWriter writer)
    {
        writer.WriteList(Factors, (item, factor) =>
        {
            factor.Growth.Write(item.Write(factor.Spot).Write(factor.Volatility));
            item.Write(factor.IsNormal).WriteOptional(factor.Variance);
        });
        writer.WriteList([.. Enumerable.Range(0, Count)], (item, row) => item.WriteArray(Correlation.Row(row)));
        Discount.Write(writer);
        writer.Write(HasDeflator);
    }

    /// <summary>These lognormal factors under a rate that moves.</summary>
    /// <param name="rate">Its law.</param>
    /// <param name="volatility">A typical one of its state, which only sets scales.</param>
    /// <param name="correlations">Of its shock with each factor's own.</param>
    public PathModel WithRate(IPathRate rate, double volatility, double[] correlations) => this with
    {
        Factors = [.. Factors, new PathFactor(0, volatility, GrowthCurve.AtRate(0), IsNormal: true)],
        Correlation = new ShockCorrelation(Count + 1, (i, j) => Math.Max(i, j) < Count ? Correlation.Row(i)[j] : correlations[Math.Min(i, j)]),
        HasDeflator = true,
        Rate = rate,
    };

    /// <summary>The model as a fit is read in it: levels are prices.</summary>
    public PathModel AtPrices() => this with { Map = null, Rate = null };

    /// <summary>The law of some factors alone. Tilts leave each factor's own law unchanged, so they are dropped.</summary>
    public PathModel Restrict(int[] factors) => new([.. factors.Select(i => Factors[i])], Correlation.Restrict(factors), Discount);
}
