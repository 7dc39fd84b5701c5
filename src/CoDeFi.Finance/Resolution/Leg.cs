namespace CoDeFi.Finance;

/// <summary>A leg with its dates worked out. Periods are numbered from zero.</summary>
internal sealed class Leg
{
    private readonly TradeBuilder trade;
    private readonly BusinessCalendar paymentCalendar;
    private readonly DiscountCurve discount;

    private Leg(TradeBuilder trade, LegTerms terms, DateOnly[] dates, bool isSecond)
    {
        (this.trade, Terms, Dates, IsSecond) = (trade, terms, dates, isSecond);
        paymentCalendar = Calendars.Get(terms.PaymentCalendar ?? terms.Schedule.Calendar);
        FixingCalendar = Calendars.Get(terms.FixingCalendar ?? terms.Schedule.Calendar);
        discount = trade.Today.Curve(terms.Currency);
        Index = terms.Index is null ? null : trade.Today.FindIndex(terms.Index);
        Notionals = terms.Notionals;
    }

    public LegTerms Terms { get; }

    /// <summary>The boundaries of the accrual periods.</summary>
    public DateOnly[] Dates { get; }

    public int Periods => Dates.Length - 1;

    /// <summary>Null for a fixed leg.</summary>
    public RateIndex? Index { get; }

    public BusinessCalendar FixingCalendar { get; }

    /// <summary>+1 if the leg is received, -1 if paid.</summary>
    public int Sign => Terms.Pays ? -1 : 1;

    /// <summary>One for each period; the last continues.</summary>
    public double[] Notionals { get; set; }

    /// <summary>Whether messages should name the columns that begin with <c>other_</c>.</summary>
    public bool IsSecond { get; }

    private DayCount IndexDayCount => Terms.IndexDayCount ?? Terms.DayCount;

    /// <summary>Null, with the problem reported, if the schedule has too many periods or none.</summary>
    public static Leg? Create(TradeBuilder trade, LegTerms terms, bool isSecond = false)
    {
        var schedule = terms.Schedule;
        if ((schedule.Dates?.Length ?? Schedule.MostPeriods(schedule.Start, schedule.End, schedule.Frequency)) > BookLimits.PeriodsPerLeg)
        {
            trade.Error(terms.Index is null ? Columns.FixedFrequency : Columns.FloatFrequency, $"gives a leg more than {BookLimits.PeriodsPerLeg} periods");
            return null;
        }

        var dates = Schedule.Build(schedule);
        if (dates.Length < 2)
        {
            trade.Error(Columns.Maturity, "rolls to the same day as the start");
            return null;
        }

        return new Leg(trade, terms, dates, isSecond);
    }

    /// <summary>A list's value for a period, where the last value continues and an empty list is zero.</summary>
    public static double Stepped(double[] values, int period) => values.Length == 0 ? 0 : values[Math.Min(period, values.Length - 1)];

    public double Notional(int period) => Stepped(Notionals, period);

    public double Accrual(int period) => Terms.DayCount.YearFraction(Dates[period], Dates[period + 1]);

    /// <summary>The period's length in the index's day count, so that its growth is 1 + this × rate.</summary>
    public double IndexAccrual(int period) => IndexDayCount.YearFraction(Dates[period], Dates[period + 1]);

    /// <summary>What a floating coupon pays for each unit of the index's growth, unsigned.</summary>
    public double GrowthNotional(int period) =>
        Terms.Gearing * Notional(period) * (IndexDayCount == Terms.DayCount ? 1 : Accrual(period) / IndexAccrual(period));

    public DateOnly Pay(int period) => Settle(Terms.PaymentLag == 0 ? Dates[period + 1] : paymentCalendar.Advance(Dates[period + 1], Terms.PaymentLag));

    /// <summary>The day on which a payment due on a date is made.</summary>
    public DateOnly Settle(DateOnly date) => paymentCalendar.Adjust(date, Terms.PaymentRoll);

    /// <summary>The first period that is paid after today; <see cref="Periods"/> if there is none.</summary>
    public int FirstUnpaid()
    {
        int period = 0;
        while (period < Periods && Pay(period) <= trade.Today.AsOf)
        {
            period++;
        }

        return period;
    }

    /// <summary>The first period that starts on or after a date; <see cref="Periods"/> if there is none.</summary>
    public int FirstFrom(DateOnly date)
    {
        int found = Dates.AsSpan(0, Periods).BinarySearch(date);
        return found < 0 ? ~found : found;
    }

    /// <summary>The fixed coupon, or a floating coupon's spread.</summary>
    public FixedFlow KnownFlow(int period) => new(Pay(period), Sign * Notional(period) * Stepped(Terms.Rates, period) * Accrual(period));

    /// <summary>Today's value of a rate of one over a period, unsigned.</summary>
    public double Annuity(int period) => Notional(period) * Accrual(period) * discount.Discount(Pay(period));

    /// <summary>The notional averaged over the time left after a date (CRE52.37).</summary>
    public double AverageNotional(DateOnly from)
    {
        if (Notionals.Length == 1 || from >= Dates[^1])
        {
            return Notional(Periods - 1);
        }

        double sum = 0, days = 0;
        for (int period = 0; period < Periods; period++)
        {
            int left = Math.Max(Dates[period + 1].DayNumber - Math.Max(Dates[period].DayNumber, from.DayNumber), 0);
            (sum, days) = (sum + (left * Notional(period)), days + left);
        }

        return sum / days;
    }

    /// <summary>A floating period's coupon as if none of it had fixed.</summary>
    public FloatingCoupon FutureCoupon(int period) => Coupon(period, Dates[period], compounded: 1);

    /// <summary>
    /// A floating period's coupon, or else the growth 1 + accrual × rate that is already known. A fixing that is missing is
    /// reported.
    /// </summary>
    public (FloatingCoupon? Coupon, double KnownGrowth) Observe(int period) => Index!.IsOvernight ? ObserveOvernight(period) : ObserveTerm(period);

    private (FloatingCoupon?, double) ObserveTerm(int period)
    {
        var (start, today) = (Dates[period], trade.Today.AsOf);
        var coupon = FutureCoupon(period);
        if (coupon.Fixing > today)
        {
            return (coupon, 0);
        }

        if (Index!.TryGetFixing(coupon.Fixing, out double rate))
        {
            return (null, 1 + (rate * IndexAccrual(period)));
        }

        trade.DependsOnCurves = true;
        return coupon.Fixing == today ? (null, Index.Curve.Growth(start, Dates[period + 1])) : Missing(coupon.Fixing);
    }

    private (FloatingCoupon?, double) ObserveOvernight(int period)
    {
        var (start, end) = (Dates[period], Dates[period + 1]);
        var history = start.DayNumber - trade.Today.AsOf.DayNumber > BusinessCalendar.LongestClosure ? null : Index!.History(FixingCalendar, IndexDayCount);
        if (history is null || start >= history.KnownUntil)
        {
            return (FutureCoupon(period), 0);
        }

        var knownUntil = end < history.KnownUntil ? end : history.KnownUntil;
        if (history.MissingFixing(start, knownUntil) is { } missing)
        {
            return Missing(missing);
        }

        double growth = history.Growth(start, knownUntil);
        return knownUntil == end ? (null, growth) : (Coupon(period, knownUntil, growth), 0);
    }

    private FloatingCoupon Coupon(int period, DateOnly start, double compounded)
    {
        var (end, pay) = (Dates[period + 1], Pay(period));
        var fixing = Index!.IsOvernight ? end : FixingCalendar.Notice(start, Terms.FixingDays);
        return new FloatingCoupon(fixing, start, end, pay, Sign * GrowthNotional(period), compounded * Index.Basis(discount, start, end));
    }

    private (FloatingCoupon?, double) Missing(DateOnly fixing)
    {
        trade.Error(IsSecond ? Columns.OtherIndex : Columns.Index, $"needs the past fixing of {Index!.Name} on {fixing:O}, which is not under fixings in {trade.Today.Market.File}");
        return (null, 1);
    }
}
