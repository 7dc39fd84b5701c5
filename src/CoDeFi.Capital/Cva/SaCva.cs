using System.Globalization;
using CoDeFi.Risk.Sensitivities;

namespace CoDeFi.Capital;

/// <param name="Name">A currency or a number.</param>
/// <param name="K">The bucket's capital.</param>
/// <param name="S">Its sum of weighted sensitivities, held within ±K.</param>
/// <param name="Exposures">One for each factor.</param>
internal sealed record SaCvaBucket(string Name, double K, double S, SaCvaExposure[] Exposures);

internal sealed record SaCvaClass(RiskClass Class, Greek Greek, double Capital, SaCvaBucket[] Buckets);

/// <param name="Classes">Delta and vega of each risk class that the book has.</param>
/// <param name="CarvedOutCapital">Reduced BA-CVA of the trades that are not simulated (MAR50.8).</param>
internal sealed record SaCvaResult(SaCvaClass[] Classes, double CarvedOutCapital)
{
    public double Capital => Classes.Sum(each => each.Capital) + CarvedOutCapital;

    public double Rwa => Basel.RwaPerCapital * Capital;
}

/// <summary>The aggregation of the standardised approach to CVA risk (MAR50.51-53).</summary>
internal static class SaCva
{
    public static SaCvaClass[] Aggregate(IEnumerable<SaCvaExposure> exposures, double multiplier) =>
    [
        .. exposures
            .GroupBy(exposure => exposure.Factor)
            .Select(same => new SaCvaExposure(same.Key, same.Sum(each => each.Cva), same.Sum(each => each.Hedge)))
            .GroupBy(exposure => (exposure.Factor.Class, exposure.Factor.Greek))
            .OrderBy(riskClass => riskClass.Key)
            .Select(riskClass => AcrossBuckets(riskClass.Key.Class, riskClass.Key.Greek, riskClass, multiplier)),
    ];

    private static SaCvaClass AcrossBuckets(RiskClass riskClass, Greek greek, IEnumerable<SaCvaExposure> exposures, double multiplier)
    {
        SaCvaBucket[] buckets =
        [
            .. exposures.GroupBy(exposure => exposure.Factor.Bucket)
                .OrderBy(bucket => bucket.Key.Length).ThenBy(bucket => bucket.Key, StringComparer.Ordinal)
                .Select(bucket => WithinBucket(riskClass, bucket.Key, [.. bucket])),
        ];
        double variance = buckets.Sum(first => buckets.Sum(second => ReferenceEquals(first, second)
            ? first.K * first.K
            : BucketCorrelation(riskClass, first.Name, second.Name) * first.S * second.S));
        return new SaCvaClass(riskClass, greek, multiplier * Math.Sqrt(Math.Max(variance, 0)), buckets);
    }

    private static SaCvaBucket WithinBucket(RiskClass riskClass, string name, SaCvaExposure[] exposures)
    {
        double variance = riskClass == RiskClass.CounterpartySpread
            ? SpreadVariance(exposures)
            : exposures.Sum(first => exposures.Sum(second => TenorCorrelation(first.Factor.Tenor, second.Factor.Tenor) * first.Weighted * second.Weighted));
        double disallowed = Basel.SaCva.HedgingDisallowance * exposures.Sum(each => each.WeightedHedge * each.WeightedHedge);
        double k = Math.Sqrt(Math.Max(variance, 0) + disallowed);
        return new SaCvaBucket(name, k, Math.Clamp(exposures.Sum(each => each.Weighted), -k, k), exposures);
    }

    // Only rates have more than one factor in a bucket.
    private static double TenorCorrelation(string first, string second)
    {
        string[] tenors = Basel.SaCva.Rates.Tenors;
        return first == second ? 1 : Basel.SaCva.Rates.TenorCorrelations[Array.IndexOf(tenors, first)][Array.IndexOf(tenors, second)];
    }

    /// <summary>
    /// A bucket can hold tens of thousands of factors, too many for the double sum. Each of the three parts of their
    /// correlation is a sum of steps, each taken when two factors share a label, so the double sum is a weighted sum of the
    /// squared totals of the factors that share labels.
    /// </summary>
    private static double SpreadVariance(SaCvaExposure[] exposures)
    {
        const double Tenor = Basel.SaCva.Spreads.OtherTenor, Related = Basel.SaCva.Spreads.RelatedName, Quality = Basel.SaCva.Spreads.OtherQuality;
        double unrelated = exposures[0].Factor.Name!.Sector is null ? Basel.SaCva.Spreads.OtherIndex : Basel.SaCva.Spreads.OtherName;
        Step[] tenors = [new(Tenor, _ => ""), new(1 - Tenor, factor => factor.Tenor)];
        Step[] names = [new(unrelated, _ => ""), new(Related - unrelated, factor => factor.Name!.Group), new(1 - Related, factor => factor.Name!.Name)];
        Step[] qualities = [new(Quality, _ => ""), new(1 - Quality, factor => factor.Name!.IsInvestmentGrade ? "high" : "low")];
        return (
            from tenor in tenors
            from name in names
            from quality in qualities
            from alike in exposures.GroupBy(each => (tenor.Label(each.Factor), name.Label(each.Factor), quality.Label(each.Factor)))
            let total = alike.Sum(each => each.Weighted)
            select tenor.Size * name.Size * quality.Size * total * total).Sum();
    }

    private static double BucketCorrelation(RiskClass riskClass, string first, string second)
    {
        static int Number(string bucket) => int.Parse(bucket, CultureInfo.InvariantCulture);
        return riskClass switch
        {
            RiskClass.InterestRate => Basel.SaCva.Rates.BucketCorrelation,
            RiskClass.Fx => Basel.SaCva.Fx.BucketCorrelation,
            RiskClass.CounterpartySpread => Basel.SaCva.Spreads.BucketCorrelation(Number(first), Number(second)),
            _ => Basel.SaCva.Equities.BucketCorrelation(Number(first), Number(second)),
        };
    }

    private sealed record Step(double Size, Func<SaCvaFactor, string> Label);
}
