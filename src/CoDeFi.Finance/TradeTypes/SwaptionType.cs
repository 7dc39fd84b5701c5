namespace CoDeFi.Finance;

/// <summary>
/// The right to enter a swap at its start or, if Bermudan, at the start of any fixed period, with <c>fixing_days</c> of
/// notice. Listed exercise dates enter the periods that start on or after them.
/// </summary>
internal sealed class SwaptionType : ITradeType
{
    public string Name => "swaption";

    public Columns Required => Columns.Side | Columns.Currency | Columns.Notional | Columns.Rate | Columns.Start | Columns.Index | Columns.Option;

    public Columns Optional => Columns.Spread | Columns.Conventions | Columns.Exercise | Columns.ExerciseDates | Columns.Settlement | Columns.PremiumTerms | Columns.Legs;

    public void Resolve(TradeBuilder trade)
    {
        int position = trade.Position();
        if (trade.Terms.Exercise == ExerciseStyle.American)
        {
            trade.Error(Columns.Exercise, "must be european or bermudan for a swaption");
        }

        var legs = ColumnLegs.Resolve(trade, static trade => SwapType.Legs(trade, trade.OptionIs(OptionKind.Payer, OptionKind.Receiver)));
        if (legs is null || UnderlyingSwap.Create(trade, legs) is not { } swap)
        {
            return;
        }

        var rights = trade.Terms.ExerciseDates is [_, ..] listed ? Listed(trade, swap, listed) : Scheduled(trade, swap);
        if (!trade.Failed)
        {
            AddRights(trade, swap, rights, position);
            trade.AddPremium(position, swap.Currency);
        }
    }

    /// <summary>Rights up to today count as not taken, except that the last one, if due today, is decided on today's curve.</summary>
    private static void AddRights(TradeBuilder trade, UnderlyingSwap swap, ExerciseRight[] rights, int position)
    {
        var (today, settlement) = (trade.Today.AsOf, trade.Terms.Settlement ?? Settlement.Physical);
        var open = Array.FindAll(rights, right => right.Date > today);
        if (open.Length > 0)
        {
            trade.Add(swap.Option(open, position, settlement));
            if (!trade.IsOutline)
            {
                trade.Add(swap.OptionPosition(open, position, settlement));
            }
        }
        else if (settlement == Settlement.Physical && rights[^1].Date == today)
        {
            swap.EnterIfInTheMoney(rights[^1], position);
        }
        else if (settlement == Settlement.Physical)
        {
            trade.Warn(Columns.Start, "the swaption has expired and counts as not exercised; if it was, enter the swap instead");
        }
    }

    private static ExerciseRight[] Scheduled(TradeBuilder trade, UnderlyingSwap swap)
    {
        int count = trade.Terms.Exercise == ExerciseStyle.Bermudan ? swap.Fixed.Periods : 1;
        var rights = new ExerciseRight[count];
        for (int period = 0; period < count; period++)
        {
            var start = swap.Fixed.Dates[period];
            rights[period] = new ExerciseRight(swap.Floating.FixingCalendar.Notice(start, swap.Floating.Terms.FixingDays), start);
            if (swap.Floating.Dates[swap.Floating.FirstFrom(start)] != start || start == swap.Floating.Dates[^1])
            {
                trade.Error(Columns.FloatFrequency, $"no floating period starts with the fixed one on {start:O}, so the swaption cannot be exercised then");
                break;
            }
        }

        return CheckCount(trade, Columns.FixedFrequency, [.. rights.DistinctBy(right => right.Date)]);
    }

    private static ExerciseRight[] Listed(TradeBuilder trade, UnderlyingSwap swap, DateOnly[] listed)
    {
        var last = listed.Max();
        if (swap.Fixed.FirstFrom(last) == swap.Fixed.Periods || swap.Floating.FirstFrom(last) == swap.Floating.Periods)
        {
            trade.Error(Columns.ExerciseDates, $"a leg has no period that starts on or after {last:O}, so exercise then would enter no swap");
        }

        if (trade.Terms.Exercise == ExerciseStyle.European && listed.Length > 1)
        {
            trade.Error(Columns.ExerciseDates, "lists several dates, but exercise is european");
        }

        return CheckCount(trade, Columns.ExerciseDates, [.. listed.Distinct().Order().Select(date => new ExerciseRight(date, date))]);
    }

    private static ExerciseRight[] CheckCount(TradeBuilder trade, Columns column, ExerciseRight[] rights)
    {
        if (rights.Length > BookLimits.ExerciseDates)
        {
            trade.Error(column, $"gives more than {BookLimits.ExerciseDates} exercise dates");
        }

        return rights;
    }
}
