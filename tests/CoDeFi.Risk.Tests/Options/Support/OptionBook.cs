using CoDeFi.Finance;
using CoDeFi.Risk.Options;

namespace CoDeFi.Risk.Tests.Options;

/// <summary>A market of flat curves, in euros, with dollars and the stocks A, B and C at 100.</summary>
internal sealed record FlatMarket(double Rate = 0.03, double Yield = 0.01, double Volatility = 0.25)
{
    public const double DollarSpot = 0.9;

    public double RateVolatility { get; init; }

    public double MeanReversion { get; init; } = 0.03;

    public double DollarRate { get; init; } = 0.045;

    public double DollarRateVolatility { get; init; }

    public double FxVolatility { get; init; } = 0.1;

    /// <summary>Of the euro rate with each stock and with the exchange rate.</summary>
    public double RateCorrelation { get; init; }

    public double StockCorrelation { get; init; } = 0.5;

    public EquityOptionQuote[] QuotesOnA { get; init; } = [];

    public CalibratedModel Model() => CalibratedModel.Calibrate(new Market(OptionBook.Today, "EUR")
    {
        Curves = new Dictionary<string, CurveQuotes> { ["EUR"] = Curve(Rate), ["USD"] = Curve(DollarRate) },
        Rates = new Dictionary<string, RateQuotes>
        {
            ["EUR"] = new(MeanReversion) { Volatility = RateVolatility },
            ["USD"] = new(MeanReversion) { Volatility = DollarRateVolatility },
        },
        Fx = new Dictionary<string, FxQuotes> { ["USDEUR"] = new(DollarSpot) { Volatility = FxVolatility } },
        Equities = new Dictionary<string, EquityQuotes> { ["A"] = Stock() with { Quotes = QuotesOnA }, ["B"] = Stock(), ["C"] = Stock() },
        Correlations =
        [
            .. new[] { "A", "B", "C", "USDEUR" }.Select(name => new CorrelationQuote("EUR", name, RateCorrelation)),
            new("A", "B", StockCorrelation), new("A", "C", StockCorrelation), new("B", "C", StockCorrelation),
        ],
    });

    private static CurveQuotes Curve(double rate) => new() { ZeroRates = [new(OptionBook.Day(365), rate)] };

    private EquityQuotes Stock() => new("EUR", 100, Yield, Volatility);
}

/// <summary>Pieces with dates counted in days from today, and their values.</summary>
internal static class OptionBook
{
    public static readonly DateOnly Today = new(2026, 1, 15);

    public static LocalMeshes Meshes { get; } = new();

    public static DateOnly Day(int days) => Today.AddDays(days);

    public static DateOnly[] Every(int period, int last) => [.. Enumerable.Range(1, last / period).Select(count => Day(count * period))];

    public static ExerciseSchedule European(int days) => new(ExerciseStyle.European, [Day(days)]);

    public static ExerciseSchedule American(int days) => new(ExerciseStyle.American, [Day(days)]);

    public static ExerciseSchedule Bermudan(int period, int last) => new(ExerciseStyle.Bermudan, Every(period, last));

    public static EquityOption Option(double strike, bool isCall, ExerciseSchedule exercise) => new("A", "EUR", 1, strike, isCall, exercise);

    public static PayoffContract Payoff(string equities, string payoff, ExerciseSchedule exercise, KnockOutTerms? knockOut = null) =>
        new(equities.Split('|'), "EUR", 1, payoff, exercise, knockOut);

    /// <summary>On a million, with 365-day fixed periods that may each be entered some days before they start.</summary>
    public static Swaption Swaption(int start, int years, double strike, bool isPayer, Settlement settlement = Settlement.Cash, int notice = 0, bool isOvernight = false, int couponsAYear = 1)
    {
        double notional = isPayer ? 1e6 : -1e6;
        DateOnly Edge(int coupon) => Day(start + (365 * coupon / couponsAYear));
        return new Swaption(
            "EUR",
            1,
            settlement,
            [.. Enumerable.Range(0, years).Select(year => new SwaptionExercise(Day(start + (365 * year) - notice), year, year * couponsAYear))],
            [.. Enumerable.Range(1, years).Select(year => new FixedFlow(Day(start + (365 * year)), -notional * strike))],
            isOvernight,
            [.. Enumerable.Range(0, years * couponsAYear).Select(i => new FloatingCoupon(isOvernight ? Edge(i + 1) : Edge(i).AddDays(-notice), Edge(i), Edge(i + 1), Edge(i + 1), notional, 1))]);
    }

    public static MeshPiece[] AsTrades(params Piece[] pieces) => [.. pieces.Select((piece, i) => new MeshPiece(new ResolvedTrade($"T{i}", "SET", "test", [piece], []), 0))];

    public static IPathValuer Valuer(this CalibratedModel model, Piece piece, DateOnly[] dates) =>
        Meshes.Valuers(model, AsTrades(piece), dates, TestContext.Current.CancellationToken)[0];

    public static double MeshValue(this CalibratedModel model, Piece piece) => model.Valuer(piece, []).Value;
}
