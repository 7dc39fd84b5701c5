using CoDeFi.Solver.Expressions;

namespace CoDeFi.Finance;

/// <summary>Any expression of equities in one currency, with early exercise and a knock-out if wanted.</summary>
internal sealed class PayoffType : ITradeType
{
    public string Name => "payoff";

    public Columns Required => Columns.Side | Columns.Underlying | Columns.Quantity | Columns.Payoff;

    public Columns Optional => Columns.Currency | Columns.Rolling | Columns.ExerciseTerms | Columns.PremiumTerms
        | Columns.KnockOutWhen | Columns.KnockOutPay | Columns.KnockOutFrequency;

    public void Resolve(TradeBuilder trade)
    {
        var terms = trade.Terms;
        int position = trade.Position();
        if (CommonCurrency(trade) is not { } currency)
        {
            return;
        }

        CheckExpression(trade, Columns.Payoff, terms.Payoff!);
        var knockOut = KnockOut(trade);
        if (OptionDates.Exercise(trade) is { } exercise)
        {
            var contract = new PayoffContract(terms.Underlying!, currency, position * terms.Quantity!.Value, terms.Payoff!, exercise, knockOut);
            trade.Add(contract);
            if (!trade.Failed)
            {
                PayoffProbe.Check(trade, contract);
                WarnOfJumpInTime(trade, contract);
            }
        }

        trade.AddPremium(position, currency);
    }

    private static void WarnOfJumpInTime(TradeBuilder trade, PayoffContract contract)
    {
        if (trade.Terms.Exercise == ExerciseStyle.American && PayoffContract.Parse(trade.Terms.Payoff!, contract.Equities.Length).CanJumpInTime)
        {
            trade.Warn(Columns.Payoff, "has a condition on t, which takes effect only at the next step of an American's valuation; the value may be a few percent off");
        }
    }

    private static string? CommonCurrency(TradeBuilder trade)
    {
        string[] equities = trade.Terms.Underlying!;
        string[] currencies = [.. equities.Select(name => trade.Today.Market.Equities[name].Currency).Distinct()];
        if (equities.Length > BookLimits.Underlyings || equities.Distinct().Count() < equities.Length)
        {
            trade.Error(Columns.Underlying, $"must list at most {BookLimits.Underlyings} equities, each of them once");
        }
        else if (currencies.Length > 1)
        {
            trade.Error(Columns.Underlying, $"the equities must share one currency, and these are in {string.Join(" and ", currencies)}");
        }

        return trade.Failed ? null : currencies[0];
    }

    private static KnockOutTerms? KnockOut(TradeBuilder trade)
    {
        switch (trade.Terms)
        {
            case { KnockOutWhen: null, KnockOutPay: null, KnockOutFrequency: null }:
                return null;
            case { KnockOutWhen: { } condition, KnockOutPay: var pay, KnockOutFrequency: { } frequency }:
                CheckExpression(trade, Columns.KnockOutWhen, condition);
                CheckExpression(trade, Columns.KnockOutPay, pay ??= "0");
                return new KnockOutTerms(condition, pay, OptionDates.CountBack(trade, Columns.KnockOutFrequency, frequency));
            default:
                trade.Error(trade.Terms.KnockOutWhen is null ? Columns.KnockOutWhen : Columns.KnockOutFrequency, "is blank, and a knock-out needs it");
                return null;
        }
    }

    private static void CheckExpression(TradeBuilder trade, Columns column, string text)
    {
        double[] spots = Array.ConvertAll(trade.Terms.Underlying!, name => trade.Today.Market.Equities[name].Spot);
        try
        {
            if (!double.IsFinite(PayoffContract.Parse(text, spots.Length).At(spots, trade.Today.Time(trade.Terms.Maturity!.Value))))
            {
                trade.Error(column, "is not a finite number at today's prices");
            }
        }
        catch (ExpressionException refusal)
        {
            trade.Error(column, refusal.Message);
        }
    }
}
