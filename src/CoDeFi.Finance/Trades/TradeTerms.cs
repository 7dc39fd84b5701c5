namespace CoDeFi.Finance;

/// <summary>
/// One row of the trade table, typed but not yet checked. A property is the column of the same name in snake case,
/// and null is a blank cell.
/// </summary>
/// <param name="Type">One of <see cref="TradeTypes.Names"/>.</param>
internal sealed record TradeTerms(string Id, string NettingSet, string Type)
{
    private readonly RareTerms rare = RareTerms.Blank;

    public SourceRow Source { get; init; }

    public Side? Side { get; init; }

    public DateOnly? Start { get; init; }

    public DateOnly? Maturity { get; init; }

    public string? Currency { get; init; }

    /// <summary>One amount, or one for each fixed period.</summary>
    public double[]? Notional { get; init; }

    public double? Rate { get; init; }

    public string? Index { get; init; }

    public double? Spread { get => rare.Spread; init => rare = value == rare.Spread ? rare : rare with { Spread = value }; }

    public string? OtherCurrency { get; init; }

    public double[]? OtherNotional { get => rare.OtherNotional; init => rare = value == rare.OtherNotional ? rare : rare with { OtherNotional = value }; }

    public double? OtherRate { get => rare.OtherRate; init => rare = value == rare.OtherRate ? rare : rare with { OtherRate = value }; }

    public string? OtherIndex { get => rare.OtherIndex; init => rare = value == rare.OtherIndex ? rare : rare with { OtherIndex = value }; }

    public double? OtherSpread { get => rare.OtherSpread; init => rare = value == rare.OtherSpread ? rare : rare with { OtherSpread = value }; }

    public Tenor? FixedFrequency { get; init; }

    public Tenor? FloatFrequency { get; init; }

    public DayCount? FixedDayCount { get; init; }

    public DayCount? FloatDayCount { get; init; }

    /// <summary>The second leg's frequency in a basis or cross-currency swap, where it differs.</summary>
    public Tenor? OtherFrequency { get => rare.OtherFrequency; init => rare = value == rare.OtherFrequency ? rare : rare with { OtherFrequency = value }; }

    /// <summary>The second leg's day count in a basis or cross-currency swap, where it differs.</summary>
    public DayCount? OtherDayCount { get => rare.OtherDayCount; init => rare = value == rare.OtherDayCount ? rare : rare with { OtherDayCount = value }; }

    /// <summary>A name that <see cref="Calendars"/> knows.</summary>
    public string? Calendar { get; init; }

    public Roll? Roll { get; init; }

    public Stub? Stub { get; init; }

    public bool? EndOfMonth { get; init; }

    public int? FixingDays { get; init; }

    /// <summary>Business days from each period's end to its payment.</summary>
    public int? PaymentLag { get => rare.PaymentLag; init => rare = value == rare.PaymentLag ? rare : rare with { PaymentLag = value }; }

    public OptionKind? Option { get; init; }

    public ExerciseStyle? Exercise { get; init; }

    public Tenor? ExerciseFrequency { get => rare.ExerciseFrequency; init => rare = value == rare.ExerciseFrequency ? rare : rare with { ExerciseFrequency = value }; }

    /// <summary>Exercise dates in place of those that a swaption's schedule or a frequency gives.</summary>
    public DateOnly[]? ExerciseDates { get => rare.ExerciseDates; init => rare = value == rare.ExerciseDates ? rare : rare with { ExerciseDates = value }; }

    public Settlement? Settlement { get; init; }

    /// <summary>One equity, or several for a payoff trade.</summary>
    public string[]? Underlying { get => rare.Underlying; init => rare = value == rare.Underlying ? rare : rare with { Underlying = value }; }

    public double? Quantity { get => rare.Quantity; init => rare = value == rare.Quantity ? rare : rare with { Quantity = value }; }

    public double? Strike { get => rare.Strike; init => rare = value == rare.Strike ? rare : rare with { Strike = value }; }

    public string? Payoff { get => rare.Payoff; init => rare = value == rare.Payoff ? rare : rare with { Payoff = value }; }

    public string? KnockOutWhen { get => rare.KnockOutWhen; init => rare = value == rare.KnockOutWhen ? rare : rare with { KnockOutWhen = value }; }

    public string? KnockOutPay { get => rare.KnockOutPay; init => rare = value == rare.KnockOutPay ? rare : rare with { KnockOutPay = value }; }

    public Tenor? KnockOutFrequency { get => rare.KnockOutFrequency; init => rare = value == rare.KnockOutFrequency ? rare : rare with { KnockOutFrequency = value }; }

    /// <summary>The whole amount that an option's buyer pays on <see cref="PremiumDate"/>.</summary>
    public double? Premium { get => rare.Premium; init => rare = value == rare.Premium ? rare : rare with { Premium = value }; }

    public DateOnly? PremiumDate { get => rare.PremiumDate; init => rare = value == rare.PremiumDate ? rare : rare with { PremiumDate = value }; }

    /// <summary>Null takes the currency that the option pays in.</summary>
    public string? PremiumCurrency { get => rare.PremiumCurrency; init => rare = value == rare.PremiumCurrency ? rare : rare with { PremiumCurrency = value }; }

    /// <summary>Replaces the computed value in SA-CCR only, in the base currency.</summary>
    public double? Mtm { get => rare.Mtm; init => rare = value == rare.Mtm ? rare : rare with { Mtm = value }; }

    /// <summary>
    /// Not a column: the legs of a swap, swaption, cap or floor spelt out, in place of the columns for amounts, rates,
    /// dates and conventions.
    /// </summary>
    public LegTerms[]? Legs { get => rare.Legs; init => rare = value == rare.Legs ? rare : rare with { Legs = value }; }

    /// <summary>The columns that most trades leave blank, and then share. A book is held whole, and these are two thirds of a row's bytes.</summary>
    private sealed record RareTerms
    {
        public static RareTerms Blank { get; } = new();

        public double? Spread { get; init; }

        public double[]? OtherNotional { get; init; }

        public double? OtherRate { get; init; }

        public string? OtherIndex { get; init; }

        public double? OtherSpread { get; init; }

        public Tenor? OtherFrequency { get; init; }

        public DayCount? OtherDayCount { get; init; }

        public int? PaymentLag { get; init; }

        public Tenor? ExerciseFrequency { get; init; }

        public DateOnly[]? ExerciseDates { get; init; }

        public string[]? Underlying { get; init; }

        public double? Quantity { get; init; }

        public double? Strike { get; init; }

        public string? Payoff { get; init; }

        public string? KnockOutWhen { get; init; }

        public string? KnockOutPay { get; init; }

        public Tenor? KnockOutFrequency { get; init; }

        public double? Premium { get; init; }

        public DateOnly? PremiumDate { get; init; }

        public string? PremiumCurrency { get; init; }

        public double? Mtm { get; init; }

        public LegTerms[]? Legs { get; init; }
    }
}
