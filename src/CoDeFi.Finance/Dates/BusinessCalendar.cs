using System.Runtime.CompilerServices;

namespace CoDeFi.Finance;

/// <summary>Which days are business days. Each day is looked up in the rule once, and then in a table.</summary>
internal sealed class BusinessCalendar
{
    /// <summary>More days in a row than any calendar stays closed.</summary>
    public const int LongestClosure = 30;

    private const byte Unknown = 0, Open = 1, Closed = 2;

    /// <summary>The span of QLNet's dates, which leaves decades to spare around those that a book may hold.</summary>
    private static readonly int FirstDay = new DateOnly(1901, 1, 1).DayNumber, LastDay = new DateOnly(2199, 12, 31).DayNumber;

    private readonly Func<DateOnly, bool> rule;
    private readonly byte[] days = new byte[LastDay - FirstDay + 1];

    public BusinessCalendar(Func<DateOnly, bool> isBusinessDay) => rule = isBusinessDay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBusinessDay(DateOnly date) => days[date.DayNumber - FirstDay] is var day && (day == Unknown ? Learn(date) : day) == Open;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateOnly Adjust(DateOnly date, Roll roll) => roll == Roll.Unadjusted || IsBusinessDay(date) ? date : RollClosedDay(date, roll);

    /// <summary>The date so many business days later, or earlier if negative. Zero leaves the date as it is.</summary>
    public DateOnly Advance(DateOnly date, int businessDays)
    {
        for (int i = Math.Abs(businessDays); i > 0; i--)
        {
            date = Next(date, Math.Sign(businessDays));
        }

        return date;
    }

    /// <summary>The business day on which something is fixed or announced so many business days before a date.</summary>
    public DateOnly Notice(DateOnly date, int businessDays) => Adjust(Advance(date, -businessDays), Roll.Preceding);

    /// <summary>Threads that race here store the same answer, so no lock is needed.</summary>
    private byte Learn(DateOnly date) => days[date.DayNumber - FirstDay] = rule(date) ? Open : Closed;

    private DateOnly RollClosedDay(DateOnly date, Roll roll)
    {
        int step = roll is Roll.Following or Roll.ModifiedFollowing ? 1 : -1;
        var rolled = Next(date, step);
        bool staysInMonth = roll is Roll.ModifiedFollowing or Roll.ModifiedPreceding;
        return staysInMonth && rolled.Month != date.Month ? Next(date, -step) : rolled;
    }

    private DateOnly Next(DateOnly date, int step)
    {
        do
        {
            date = date.AddDays(step);
        }
        while (!IsBusinessDay(date));
        return date;
    }
}
