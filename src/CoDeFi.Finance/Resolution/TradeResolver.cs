namespace CoDeFi.Finance;

/// <summary>Applies calendars, fixings and bases to trades. Safe to share between threads.</summary>
internal sealed class TradeResolver(MarketToday today)
{
    /// <exception cref="InputException">The trade would not pass validation.</exception>
    public ResolvedTrade Resolve(TradeTerms terms)
    {
        var trade = Attempt(terms);
        return trade.Failed
            ? throw new InputException([.. trade.Problems.Where(problem => problem.Severity == Severity.Error).Select(problem => Locate(terms, problem))])
            : trade.Build();
    }

    /// <summary>Goes as far as the trade's problems allow. Validation is this very code, so the two cannot disagree.</summary>
    public TradeBuilder Attempt(TradeTerms terms, bool isOutline = false)
    {
        var trade = new TradeBuilder(terms, today) { IsOutline = isOutline };
        if (TradeTypes.Find(terms.Type) is not { } type)
        {
            trade.Error("type", $"'{terms.Type}' is not one of {string.Join(", ", TradeTypes.Names)}");
            return trade;
        }

        ColumnChecks.Check(trade, type);
        ValueChecks.Check(trade);
        if (!trade.Failed && HasMatured(terms))
        {
            return trade;
        }

        MarketNeeds.Check(trade);
        if (!trade.Failed)
        {
            type.Resolve(trade);
        }

        return trade;
    }

    public static InputProblem Locate(TradeTerms terms, TradeProblem problem) =>
        terms.Source.Problem(problem.Column, $"trade '{terms.Id}': {problem.Message}", problem.Severity);

    /// <summary>A trade that is surely over needs no market data, which may be long gone.</summary>
    private bool HasMatured(TradeTerms terms) => !(terms.PremiumDate > today.AsOf) && (terms.Legs is { Length: > 0 } legs
        ? legs.All(leg => IsPast(leg.Schedule.Dates?[^1] ?? leg.Schedule.End, leg))
        : IsPast(terms.Maturity!.Value, terms.Calendar, terms.Calendar, terms.PaymentLag ?? 0));

    private bool IsPast(DateOnly end, LegTerms leg) => IsPast(end, leg.Schedule.Calendar, leg.PaymentCalendar ?? leg.Schedule.Calendar, leg.PaymentLag);

    private bool IsPast(DateOnly end, string? accrualCalendar, string? paymentCalendar, int paymentLag)
    {
        if (end > today.AsOf)
        {
            return false;
        }

        var payments = Calendars.Get(paymentCalendar);
        var due = payments.Advance(Calendars.Get(accrualCalendar).Adjust(end, Roll.Following), paymentLag);
        return payments.Adjust(due, Roll.Following) <= today.AsOf;
    }
}
