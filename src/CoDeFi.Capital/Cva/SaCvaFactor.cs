using CoDeFi.Finance.Regulatory;
using CoDeFi.Risk.Sensitivities;

namespace CoDeFi.Capital;

/// <summary>A credit name or index as SA-CVA sees it (MAR50.63-65).</summary>
/// <param name="Name">The name, or the index and its series.</param>
/// <param name="Group">Shared by legally related names, and by the series of an index.</param>
/// <param name="Sector">Null for an index over several sectors.</param>
/// <param name="IsInvestmentGrade">False for high yield and unrated.</param>
internal sealed record SpreadName(string Name, string Group, Sector? Sector, bool IsInvestmentGrade);

/// <summary>A regulatory risk factor. Sensitivities to equal factors are added before they are weighted.</summary>
/// <param name="Class">Its risk class.</param>
/// <param name="Greek">Delta or vega.</param>
/// <param name="Bucket">A currency or a bucket's number.</param>
/// <param name="Tenor">A tenor, or empty where the whole bucket moves together.</param>
/// <param name="RiskWeight">As a fraction.</param>
/// <param name="Name">For a spread.</param>
internal sealed record SaCvaFactor(RiskClass Class, Greek Greek, string Bucket, string Tenor, double RiskWeight, SpreadName? Name = null)
{
    public static SaCvaFactor Rate(Greek greek, string currency, string tenor, string reportingCurrency)
    {
        bool hasTenors = currency == reportingCurrency || Basel.SaCva.Rates.TenorCurrencies.Contains(currency);
        if (greek == Greek.Vega || !hasTenors)
        {
            double flatWeight = greek == Greek.Vega ? Basel.SaCva.VegaWeight : Basel.SaCva.Rates.OtherCurrencyWeight;
            return new(RiskClass.InterestRate, greek, currency, "", flatWeight);
        }

        return new(RiskClass.InterestRate, greek, currency, tenor, Basel.SaCva.Rates.TenorWeights[Array.IndexOf(Basel.SaCva.Rates.Tenors, tenor)]);
    }

    public static SaCvaFactor Fx(Greek greek, string currency) =>
        new(RiskClass.Fx, greek, currency, "", greek == Greek.Delta ? Basel.SaCva.Fx.DeltaWeight : Basel.SaCva.VegaWeight);

    public static SaCvaFactor Equity(Greek greek, int bucket) => new(
        RiskClass.Equity, greek, $"{bucket}", "", greek == Greek.Delta ? Basel.SaCva.Equities.DeltaWeight(bucket) : Basel.SaCva.Equities.VegaWeightOf(bucket));

    public static SaCvaFactor Spread(SpreadName name, string tenor)
    {
        var (bucket, weight) = name.Sector is { } sector
            ? (Basel.SaCva.Spreads.Bucket(sector), Basel.BaCva.RiskWeight(sector, name.IsInvestmentGrade))
            : (Basel.SaCva.Spreads.IndexBucket,
                name.IsInvestmentGrade ? Basel.SaCva.Spreads.InvestmentGradeIndexWeight : Basel.SaCva.Spreads.HighYieldIndexWeight);
        return new(RiskClass.CounterpartySpread, Greek.Delta, $"{bucket}", tenor, weight, name);
    }
}

/// <summary>The sensitivities of the whole portfolio's CVA and of its hedges to one factor (MAR50.51).</summary>
internal sealed record SaCvaExposure(SaCvaFactor Factor, double Cva, double Hedge)
{
    /// <summary>WS (MAR50.52).</summary>
    public double Weighted => Factor.RiskWeight * (Cva - Hedge);

    public double WeightedHedge => Factor.RiskWeight * Hedge;
}
