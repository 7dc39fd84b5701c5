namespace CoDeFi.Finance;

/// <summary>What FX forwards and options share: a notional of one currency against an amount of another.</summary>
internal readonly record struct FxTerms(string Currency, string OtherCurrency, double Notional, double Strike)
{
    /// <summary>How far a strike may be from the ratio of the two notionals, which allows for its rounding.</summary>
    private const double StrikeTolerance = 1e-4;

    /// <summary>Beyond this multiple of spot, either way, a strike whose inverse is near spot was surely quoted upside down.</summary>
    private const double SuspectMoneyness = 3;

    /// <summary>For pairs near parity, in logs: a strike this far from spot is suspect if its inverse is four times as near.</summary>
    private const double SuspectDistance = 0.2;

    public double OtherNotional => Notional * Strike;

    /// <summary>The strike comes from <c>strike</c> or from <c>other_notional</c>.</summary>
    public static FxTerms Read(TradeBuilder trade)
    {
        var terms = trade.Terms;
        CheckCurrenciesDiffer(trade);
        double notional = trade.SingleNotional(terms.Notional!, Columns.Notional);
        double? ratio = terms.OtherNotional is [_, ..] other ? trade.SingleNotional(other, Columns.OtherNotional) / notional : null;
        double strike = ratio ?? terms.Strike ?? 0;
        if (!BookLimits.Within(strike, 1 / BookLimits.Amount, BookLimits.Amount))
        {
            trade.Error(Columns.Strike, $"must be above zero, in {terms.OtherCurrency} for one {terms.Currency}, unless other_notional is given");
        }
        else if (Math.Abs((terms.Strike / strike ?? 1) - 1) > StrikeTolerance)
        {
            trade.Error(Columns.Strike, $"{terms.Strike} disagrees with other_notional / notional, which is {strike:G8}");
        }
        else if (LooksInverted(strike, trade.Today.FxSpot(terms.Currency!) / trade.Today.FxSpot(terms.OtherCurrency!)))
        {
            trade.Warn(Columns.Strike, $"looks upside down; it should be {terms.OtherCurrency} for one {terms.Currency}");
        }

        return new FxTerms(terms.Currency!, terms.OtherCurrency!, notional, strike);
    }

    public static void CheckCurrenciesDiffer(TradeBuilder trade)
    {
        if (trade.Terms.Currency == trade.Terms.OtherCurrency)
        {
            trade.Error(Columns.OtherCurrency, "must differ from currency");
        }
    }

    public RegulatoryTerms Position(MarketToday today, int position, DateOnly maturity) =>
        RegulatoryTerms.ForExchange(today, (Currency, Notional), (OtherCurrency, OtherNotional), position, maturity);

    private static bool LooksInverted(double strike, double spot)
    {
        var (asGiven, inverted, far) = (Math.Abs(Math.Log(strike / spot)), Math.Abs(Math.Log(strike * spot)), Math.Log(SuspectMoneyness));
        return asGiven > far ? inverted <= far : asGiven > SuspectDistance && 4 * inverted < asGiven;
    }
}
