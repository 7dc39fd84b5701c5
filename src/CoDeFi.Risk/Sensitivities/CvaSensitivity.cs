namespace CoDeFi.Risk.Sensitivities;

/// <summary>The risk classes of MAR50.43 that the model has.</summary>
internal enum RiskClass : byte { InterestRate, Fx, CounterpartySpread, Equity }

internal enum Greek : byte { Delta, Vega }

/// <summary>One thing in the market that can be shifted.</summary>
/// <param name="Class">Its risk class.</param>
/// <param name="Greek">Whether the level or the volatility moves.</param>
/// <param name="Name">A currency (for FX, the foreign one, priced in the base currency), an equity or a credit name.</param>
/// <param name="Tenor">Of a rate or spread delta, such as <c>5Y</c>; otherwise empty.</param>
internal sealed record RiskFactor(RiskClass Class, Greek Greek, string Name, string Tenor = "")
{
    /// <summary>Rates and spreads move by one basis point, prices and volatilities by 1% of themselves (MAR50.56-77).</summary>
    public double Shift => Greek == Greek.Delta && Class is RiskClass.InterestRate or RiskClass.CounterpartySpread ? 1e-4 : 0.01;

    public bool IsRateDelta => Class == RiskClass.InterestRate && Greek == Greek.Delta;
}

/// <summary>The change in CVA, in the base currency, over the size of the shift. CVA is positive for a loss.</summary>
internal sealed record CvaSensitivity(RiskFactor Factor, double Value)
{
    /// <summary>What the shift itself adds to CVA.</summary>
    public double Change => Value * Factor.Shift;

    public static void Write(ByteWriter writer, CvaSensitivity sensitivity)
    {
        var (factor, value) = sensitivity;
        writer.Write(factor.Class).Write(factor.Greek).WriteText(factor.Name).WriteText(factor.Tenor).Write(value);
    }

    public static CvaSensitivity Read(ByteReader reader) =>
        new(new RiskFactor(reader.Read<RiskClass>(), reader.Read<Greek>(), reader.ReadText(), reader.ReadText()), reader.Read<double>());

    /// <summary>Adds up by factor, in the order of first appearance.</summary>
    public static CvaSensitivity[] Sum(IEnumerable<CvaSensitivity> sensitivities) =>
        [.. sensitivities.GroupBy(each => each.Factor).Select(same => new CvaSensitivity(same.Key, same.Sum(each => each.Value)))];
}
