namespace CoDeFi.Finance;

/// <summary>Turns schedule rules into dates.</summary>
internal static class Schedule
{
    /// <summary>
    /// The rolled boundaries of the accrual periods, strictly ascending. A stub that rolling closes up is dropped, so a
    /// very short schedule can come back as a single date, which is no period at all.
    /// </summary>
    public static DateOnly[] Build(ScheduleTerms terms)
    {
        var calendar = Calendars.Get(terms.Calendar);
        var dates = terms.Dates is { } given ? [.. given] : Unadjusted(terms, calendar);
        int count = 0;
        for (int i = 0; i < dates.Length; i++)
        {
            bool isLast = i == dates.Length - 1;
            var rolled = calendar.Adjust(dates[i], isLast ? terms.EndRoll ?? terms.Roll : terms.Roll);
            while (isLast && count > 1 && dates[count - 1] >= rolled)
            {
                count--;
            }

            if (count == 0 || rolled > dates[count - 1])
            {
                dates[count++] = rolled;
            }
        }

        return count == dates.Length ? dates : dates[..count];
    }

    /// <summary>The dates after <paramref name="after"/> that lie whole periods before <paramref name="last"/>, ascending and unadjusted.</summary>
    public static DateOnly[] CountBack(DateOnly after, DateOnly last, Tenor frequency) =>
        last <= after ? [] : Regular(after, last, frequency, Stub.First)[1..];

    /// <summary>At least as many periods as lie between two dates, without listing them.</summary>
    public static int MostPeriods(DateOnly start, DateOnly end, Tenor frequency) => frequency.Count == 0
        ? 1
        : 1 + ((frequency.Unit == TenorUnit.Days ? end.DayNumber - start.DayNumber : MonthNumber(end) - MonthNumber(start)) / frequency.Count);

    private static DateOnly[] Unadjusted(ScheduleTerms terms, BusinessCalendar calendar)
    {
        var dates = Regular(terms.FirstDate ?? terms.Start, terms.LastDate ?? terms.End, terms.Frequency, terms.Stub);
        if (terms.EndOfMonth && terms.Frequency.Unit == TenorUnit.Months && EndsMonth(terms.Stub == Stub.First ? dates[^1] : dates[0], calendar))
        {
            for (int i = 1; i < dates.Length - 1; i++)
            {
                var monthEnd = MonthEnd(dates[i]);
                dates[i] = terms.Roll == Roll.Unadjusted ? monthEnd : calendar.Adjust(monthEnd, Roll.Preceding);
            }
        }

        return terms.FirstDate is null && terms.LastDate is null ? dates : [terms.Start, .. dates, terms.End];
    }

    /// <summary>Both ends and the dates between. Each is counted from the anchor, so a short month does not shift the rest.</summary>
    private static DateOnly[] Regular(DateOnly start, DateOnly end, Tenor frequency, Stub stub)
    {
        var (anchor, direction) = stub == Stub.First ? (end, -1) : (start, 1);
        int inner = MostPeriods(start, end, frequency) - 1;
        if (inner > 0 && frequency.AddTo(anchor, direction * inner) is var farthest && (farthest <= start || farthest >= end))
        {
            inner--;
        }

        var dates = new DateOnly[inner + 2];
        (dates[0], dates[^1]) = (start, end);
        var (year, month, day) = anchor;
        for (int step = 1; step <= inner; step++)
        {
            int count = direction * step * frequency.Count;
            dates[direction > 0 ? step : inner + 1 - step] = frequency.Unit == TenorUnit.Days ? anchor.AddDays(count) : DayOfMonth((12 * year) + month + count, day);
        }

        return dates;
    }

    /// <summary>A day that the month lacks becomes its last.</summary>
    private static DateOnly DayOfMonth(int monthNumber, int day)
    {
        var (year, monthsBefore) = Math.DivRem(monthNumber - 1, 12);
        return new DateOnly(year, monthsBefore + 1, day <= 28 ? day : Math.Min(day, DateTime.DaysInMonth(year, monthsBefore + 1)));
    }

    private static int MonthNumber(DateOnly date) => (12 * date.Year) + date.Month;

    private static DateOnly MonthEnd(DateOnly date) => DayOfMonth(MonthNumber(date), 31);

    private static bool EndsMonth(DateOnly date, BusinessCalendar calendar) => date >= calendar.Adjust(MonthEnd(date), Roll.Preceding);
}
