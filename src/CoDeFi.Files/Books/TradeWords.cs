using CoDeFi.Finance;

namespace CoDeFi.Files;

/// <summary>The keywords of trades, with the spellings of other systems, ORE's among them.</summary>
internal static class TradeWords
{
    public static Keywords<string> Types { get; } = new([.. TradeTypes.Names.Select(name => (name, name))]);

    public static Keywords<Side> Sides { get; } =
        Keywords.Of((Side.Buy, "long, bought"), (Side.Sell, "short, sold"), (Side.Pay, "payer"), (Side.Receive, "receiver, rec"));

    public static Keywords<DayCount> DayCounts { get; } = new(
        (DayCount.Actual360, "ACT/360, Actual/360, A/360, A360, ACT360"),
        (DayCount.Actual365Fixed, "ACT/365F, ACT/365, ACT/365 Fixed, Actual/365, Actual/365F, Actual/365 Fixed, Actual/365 (Fixed), A/365F, A365, A365F, ACT365"),
        (DayCount.ActualActualIsda, "ACT/ACT, ACT/ACT ISDA, ACT/ACT (ISDA), Actual/Actual, Actual/Actual ISDA, Actual/Actual (ISDA), ActActISDA"),
        (DayCount.Thirty360, "30/360, 30/360 Bond Basis, 30/360 (Bond Basis), Bond Basis"),
        (DayCount.Thirty360Us, "30U/360, 30US/360, 30/360 US, 30/360 (US)"),
        (DayCount.ThirtyE360, "30E/360, 30E/360 (Eurobond Basis), Eurobond Basis, 30E/360 ICMA"));

    public static Keywords<Roll> Rolls { get; } = Keywords.Of(
        (Roll.Unadjusted, "U, none"),
        (Roll.Following, "F"),
        (Roll.ModifiedFollowing, "MF, mod following, ModifiedF"),
        (Roll.Preceding, "P"),
        (Roll.ModifiedPreceding, "MP, mod preceding, ModifiedP"));

    public static Keywords<Stub> Stubs { get; } = Keywords.Of((Stub.First, "front"), (Stub.Last, "back"));

    public static Keywords<OptionKind> Options { get; } = Keywords.Of<OptionKind>();

    public static Keywords<ExerciseStyle> Exercises { get; } = Keywords.Of<ExerciseStyle>();

    public static Keywords<Settlement> Settlements { get; } = Keywords.Of<Settlement>();
}
