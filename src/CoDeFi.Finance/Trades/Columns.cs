using System.Runtime.CompilerServices;
using System.Text.Json;

namespace CoDeFi.Finance;

/// <summary>A set of the trade table's columns, beyond the id, netting set and type.</summary>
[Flags]
internal enum Columns : long
{
    None = 0,
    Side = 1L << 0,
    Start = 1L << 1,
    Maturity = 1L << 2,
    Currency = 1L << 3,
    Notional = 1L << 4,
    Rate = 1L << 5,
    Index = 1L << 6,
    Spread = 1L << 7,
    OtherCurrency = 1L << 8,
    OtherNotional = 1L << 9,
    OtherRate = 1L << 10,
    OtherIndex = 1L << 11,
    OtherSpread = 1L << 12,
    FixedFrequency = 1L << 13,
    FloatFrequency = 1L << 14,
    FixedDayCount = 1L << 15,
    FloatDayCount = 1L << 16,
    OtherFrequency = 1L << 17,
    OtherDayCount = 1L << 18,
    Calendar = 1L << 19,
    Roll = 1L << 20,
    Stub = 1L << 21,
    EndOfMonth = 1L << 22,
    FixingDays = 1L << 23,
    PaymentLag = 1L << 24,
    Option = 1L << 25,
    Exercise = 1L << 26,
    ExerciseFrequency = 1L << 27,
    ExerciseDates = 1L << 28,
    Settlement = 1L << 29,
    Underlying = 1L << 30,
    Quantity = 1L << 31,
    Strike = 1L << 32,
    Payoff = 1L << 33,
    KnockOutWhen = 1L << 34,
    KnockOutPay = 1L << 35,
    KnockOutFrequency = 1L << 36,
    Premium = 1L << 37,
    PremiumDate = 1L << 38,
    PremiumCurrency = 1L << 39,
    Mtm = 1L << 40,
    Legs = 1L << 41,

    Rolling = Calendar | Roll,
    Conventions = Rolling | FixedFrequency | FloatFrequency | FixedDayCount | FloatDayCount | FixingDays | Stub | EndOfMonth | PaymentLag,
    SecondLegConventions = OtherFrequency | OtherDayCount,
    ExerciseTerms = Exercise | ExerciseFrequency | ExerciseDates,
    PremiumTerms = Premium | PremiumDate | PremiumCurrency,
}

internal static class ColumnSets
{
    /// <summary>The columns that say something. Exports often hold a zero where a column does not apply, which says nothing.</summary>
    public static Columns Filled(this TradeTerms trade) =>
        When(trade.Side is not null, Columns.Side)
        | When(trade.Start is not null, Columns.Start)
        | When(trade.Maturity is not null, Columns.Maturity)
        | When(trade.Currency is not null, Columns.Currency)
        | When(trade.Notional is { Length: > 0 }, Columns.Notional)
        | When(trade.Rate is not null, Columns.Rate)
        | When(trade.Index is not null, Columns.Index)
        | When(trade.Spread is not (null or 0), Columns.Spread)
        | When(trade.OtherCurrency is not null, Columns.OtherCurrency)
        | When(trade.OtherNotional is { Length: > 0 }, Columns.OtherNotional)
        | When(trade.OtherRate is not null, Columns.OtherRate)
        | When(trade.OtherIndex is not null, Columns.OtherIndex)
        | When(trade.OtherSpread is not (null or 0), Columns.OtherSpread)
        | When(trade.FixedFrequency is not null, Columns.FixedFrequency)
        | When(trade.FloatFrequency is not null, Columns.FloatFrequency)
        | When(trade.FixedDayCount is not null, Columns.FixedDayCount)
        | When(trade.FloatDayCount is not null, Columns.FloatDayCount)
        | When(trade.OtherFrequency is not null, Columns.OtherFrequency)
        | When(trade.OtherDayCount is not null, Columns.OtherDayCount)
        | When(trade.Calendar is not null, Columns.Calendar)
        | When(trade.Roll is not null, Columns.Roll)
        | When(trade.Stub is not null, Columns.Stub)
        | When(trade.EndOfMonth is true, Columns.EndOfMonth)
        | When(trade.FixingDays is not null, Columns.FixingDays)
        | When(trade.PaymentLag is not (null or 0), Columns.PaymentLag)
        | When(trade.Option is not null, Columns.Option)
        | When(trade.Exercise is not null, Columns.Exercise)
        | When(trade.ExerciseFrequency is not null, Columns.ExerciseFrequency)
        | When(trade.ExerciseDates is { Length: > 0 }, Columns.ExerciseDates)
        | When(trade.Settlement is not null, Columns.Settlement)
        | When(trade.Underlying is { Length: > 0 }, Columns.Underlying)
        | When(trade.Quantity is not null, Columns.Quantity)
        | When(trade.Strike is not null, Columns.Strike)
        | When(trade.Payoff is not null, Columns.Payoff)
        | When(trade.KnockOutWhen is not null, Columns.KnockOutWhen)
        | When(trade.KnockOutPay is not null, Columns.KnockOutPay)
        | When(trade.KnockOutFrequency is not null, Columns.KnockOutFrequency)
        | When(trade.Premium is not (null or 0), Columns.Premium)
        | When(trade.PremiumDate is not null, Columns.PremiumDate)
        | When(trade.PremiumCurrency is not null, Columns.PremiumCurrency)
        | When(trade.Mtm is not null, Columns.Mtm)
        | When(trade.Legs is { Length: > 0 }, Columns.Legs);

    public static bool Has(this Columns set, Columns column) => (set & column) != 0;

    /// <summary>The single columns of a set.</summary>
    public static IEnumerable<Columns> Each(this Columns set)
    {
        for (long rest = (long)set; rest != 0; rest &= rest - 1)
        {
            yield return (Columns)(rest & -rest);
        }
    }

    /// <summary>A single column's header.</summary>
    public static string Header(this Columns column) => Keyword(column);

    /// <summary>A keyword as users write it.</summary>
    public static string Keyword(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Columns When(bool isFilled, Columns column) => isFilled ? column : Columns.None;
}
