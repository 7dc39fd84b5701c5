namespace CoDeFi.Finance;

/// <summary>Whether each of a trade's values is in range, whatever its type.</summary>
internal static class ValueChecks
{
    private const double LargestGearing = 1000;

    public static void Check(TradeBuilder trade)
    {
        var terms = trade.Terms;
        CheckAmounts(trade, terms);
        CheckDates(trade, terms);
        Rates(trade, Columns.Rate, terms.Rate ?? 0);
        Rates(trade, Columns.Spread, terms.Spread ?? 0);
        Rates(trade, Columns.OtherRate, terms.OtherRate ?? 0);
        Rates(trade, Columns.OtherSpread, terms.OtherSpread ?? 0);
        BusinessDays(trade, Columns.FixingDays, terms.FixingDays ?? 0);
        BusinessDays(trade, Columns.PaymentLag, terms.PaymentLag ?? 0);
        Calendar(trade, terms.Calendar);
        if (terms.Legs?.Length > BookLimits.LegsPerTrade)
        {
            trade.Error(Columns.Legs, $"has more than {BookLimits.LegsPerTrade} legs");
        }

        foreach (var leg in terms.Legs ?? [])
        {
            CheckLeg(trade, leg);
        }
    }

    private static void CheckAmounts(TradeBuilder trade, TradeTerms terms)
    {
        Sizes(trade, Columns.Notional, terms.Notional);
        Sizes(trade, Columns.OtherNotional, terms.OtherNotional);
        Sizes(trade, Columns.Quantity, terms.Quantity ?? 1);
        Amount(trade, Columns.Strike, terms.Strike, 0);
        Amount(trade, Columns.Premium, terms.Premium, -BookLimits.Amount);
        Amount(trade, Columns.Mtm, terms.Mtm, -BookLimits.Amount);
    }

    private static void CheckDates(TradeBuilder trade, TradeTerms terms)
    {
        var today = trade.Today.AsOf;
        Dates(trade, Columns.Start, terms.Start ?? today);
        Dates(trade, Columns.Maturity, terms.Maturity ?? today);
        Dates(trade, Columns.PremiumDate, terms.PremiumDate ?? today);
        Dates(trade, Columns.ExerciseDates, terms.ExerciseDates);
        if (terms.Start >= terms.Maturity)
        {
            trade.Error(Columns.Maturity, $"{terms.Maturity:O} is not after the start, {terms.Start:O}");
        }
    }

    private static void CheckLeg(TradeBuilder trade, LegTerms leg)
    {
        var schedule = leg.Schedule;
        Sizes(trade, Columns.Notional, leg.Notionals.Length == 0 ? [0] : leg.Notionals);
        Rates(trade, Columns.Rate, [.. leg.Rates, .. leg.Caps, .. leg.Floors]);
        BusinessDays(trade, Columns.FixingDays, leg.FixingDays);
        BusinessDays(trade, Columns.PaymentLag, leg.PaymentLag);
        Calendar(trade, schedule.Calendar);
        Calendar(trade, leg.FixingCalendar);
        Calendar(trade, leg.PaymentCalendar);
        DateOnly[] dates = schedule.Dates ?? [schedule.Start, schedule.FirstDate ?? schedule.Start, schedule.LastDate ?? schedule.End, schedule.End];
        Dates(trade, Columns.Legs, dates);
        if (dates.Length < 2 || dates[0] >= dates[^1] || !dates.SequenceEqual(dates.Order()))
        {
            trade.Error(Columns.Legs, "a schedule's dates must ascend from its start to a later end");
        }

        if (!BookLimits.Within(Math.Abs(leg.Gearing), 1 / LargestGearing, LargestGearing))
        {
            trade.Error(Columns.Legs, $"a gearing of {leg.Gearing} is not between {1 / LargestGearing} and {LargestGearing} in size");
        }
    }

    private static void Sizes(TradeBuilder trade, Columns column, params ReadOnlySpan<double> sizes)
    {
        bool inRange = true, anyPositive = sizes.IsEmpty;
        foreach (double size in sizes)
        {
            inRange &= BookLimits.Within(size, 0, BookLimits.Amount);
            anyPositive |= size > 0;
        }

        if (!inRange || !anyPositive)
        {
            trade.Error(column, $"must be above zero and at most {BookLimits.Amount:G}; the side gives the direction");
        }
    }

    private static void Amount(TradeBuilder trade, Columns column, double? amount, double lowest)
    {
        if (amount is { } given && !BookLimits.Within(given, lowest, BookLimits.Amount))
        {
            trade.Error(column, $"{given} is not between {lowest} and {BookLimits.Amount}");
        }
    }

    private static void Rates(TradeBuilder trade, Columns column, params ReadOnlySpan<double> rates)
    {
        foreach (double rate in rates)
        {
            if (!BookLimits.Within(rate, -BookLimits.Rate, BookLimits.Rate))
            {
                trade.Error(column, $"{rate} is beyond 100%; write 2.5% or 0.025 for two and a half percent");
            }
            else if (Math.Abs(rate) > BookLimits.SuspectRate)
            {
                trade.Warn(column, "is beyond 30%; a number without a percent sign is read as a fraction");
            }
        }
    }

    private static void Dates(TradeBuilder trade, Columns column, params ReadOnlySpan<DateOnly> dates)
    {
        foreach (var date in dates)
        {
            if (date.Year < BookLimits.FirstYear || date > trade.Today.LastDate)
            {
                trade.Error(column, $"{date:O} is before {BookLimits.FirstYear} or more than {BookLimits.YearsAhead} years ahead");
                return;
            }
        }
    }

    private static void BusinessDays(TradeBuilder trade, Columns column, int days)
    {
        if (days is < 0 or > BookLimits.BusinessDays)
        {
            trade.Error(column, $"{days} is not between 0 and {BookLimits.BusinessDays} business days");
        }
    }

    private static void Calendar(TradeBuilder trade, string? name)
    {
        if (!Calendars.TryGet(name, out _))
        {
            trade.Error(Columns.Calendar, $"'{name}' is not one of {string.Join(", ", Calendars.Names)}, or several of them joined by +");
        }
    }
}
