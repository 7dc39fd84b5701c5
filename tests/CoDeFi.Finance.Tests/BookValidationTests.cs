using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Finance.Tests;

using static Samples;

public sealed class BookValidationTests
{
    private static readonly (Market Market, string Key, string Cause)[] BadMarkets =
    [
        (Market with { AsOf = DateOnly.MaxValue }, "as_of", "between 1950 and"),
        (WithCurve(new CurveQuotes()), "curves.EUR", "exactly one"),
        (WithCurve(Curve(2.5)), "curves.EUR.zero_rates", "for 2.5% write 0.025"),
        (WithCurve(new() { ZeroRates = [new(Today, 0.02)] }), "curves.EUR", "after as_of"),
        (WithCurve(new() { ZeroRates = [new(Years(1), 0.02), new(Years(1), 0.03)] }), "curves.EUR.zero_rates", "two points"),
        (WithCurve(new() { DiscountFactors = [new(Years(1), 0)] }), "curves.EUR.discount_factors", "not between"),
        (WithCurve(new() { DiscountFactors = [new(Today.AddDays(7), 0.1)] }), "curves.EUR", "forward rate"),
        (WithEuroRates(new(0.03)), "rates.EUR", "exactly one"),
        (WithEuroRates(new(0.03) { Volatility = 0.9 }), "rates.EUR.volatility", "0.009"),
        (WithEuroRates(new(double.NaN) { Volatility = 0.01 }), "rates.EUR.mean_reversion", "NaN"),
        (WithEuroRates(new(-0.05) { Volatility = 0.2 }), "rates.EUR", "too high for trades that run to 2038-01-15"),
        (WithEuroRates(new(0) { Volatility = 0.01, SwaptionIndex = "USD" }), "rates.EUR.swaption_index", "a rate in USD"),
        (WithEuroRates(new(0) { Swaptions = [new(Today, Tenor.Years(1), 0.01, false)] }), "rates.EUR.swaptions[0].expiry", "after as_of"),
        (WithEuroRates(new(0) { Swaptions = [new(Years(1), Tenor.Years(1), 0.2, true)] }) with { Curves = Market.Curves.With("EUR", Curve(-0.01)) }, "rates.EUR.swaptions[0]", "quote a normal one"),
        (Market with { Fx = Market.Fx.With("GBPUSD", new(1.3) { Volatility = 0.1 }) }, "fx.GBPUSD", "must be EUR and one other"),
        (Market with { Fx = Market.Fx.With("EURUSD", new(1.1) { Volatility = 0.1 }) }, "fx.EURUSD", "both orders"),
        (Market with { Equities = Market.Equities.With("AAA", new("EUR", 0, 0, 0.2)) }, "equities.AAA.spot", "not between"),
        (Market with { Equities = Market.Equities.With("AAA", new("EUR", 1, 0, 0.2) { Quotes = [new(Years(1), 1)] }) }, "equities.AAA.quotes[0]", "exactly one"),
        (Market with { Correlations = [new("EUR", "EURUSD", 0.1)] }, "correlations[0]", "as it is quoted"),
        (Market with { Correlations = [new("EUR", "USD", 0.1), new("USD", "EUR", 0.2)] }, "correlations[1]", "already"),
        (Market with { Credit = Market.Credit.With("ACME", new(40) { HazardRates = [new(Years(1), 0.01)] }) }, "credit.ACME.recovery", "write 0.4"),
        (Market with { Credit = Market.Credit.With("ACME", new(0.4) { Spreads = [new(Years(4), 0.05), new(Years(5), 0.03)] }) }, "credit.ACME.spreads", "negative hazard"),
        (Market with { Credit = Market.Credit.With("ACME", new(0.4) { Spreads = [new(Years(5), 80)] }) }, "credit.ACME.spreads", "for 80 bp write 0.008"),
        (Market with { Fixings = Market.Fixings.With(Estr, [new(DateOnly.MinValue, 0.02)]) }, $"fixings.{Estr}", "not between"),
    ];

    private static readonly NettingSet Other = new("B", "ACME") { Source = new("netting-sets.csv", 3) };

    private static readonly (NettingSet Set, string Column)[] BadSets =
    [
        (Other with { Counterparty = "NOBODY" }, "counterparty"),
        (Other with { Margined = true, Threshold = -1 }, "threshold"),
        (Other with { Margined = true, MporDays = 1000 }, "mpor_days"),
        (Other with { RemarginDays = 0 }, "remargin_days"),
        (Other with { IndependentAmount = double.NaN }, "independent_amount"),
        (Other with { VariationMargin = 5 }, "variation_margin"),
    ];

    public static TheoryData<int> BadMarketNumbers => [.. Enumerable.Range(0, BadMarkets.Length)];

    public static TheoryData<int> BadSetNumbers => [.. Enumerable.Range(0, BadSets.Length)];

    [Theory]
    [MemberData(nameof(BadMarketNumbers))]
    public void A_bad_market_is_located_and_stops_everything(int number)
    {
        var (market, key, cause) = BadMarkets[number];
        var result = (BookOf(Swap) with { Market = market }).Checked();
        var problem = Assert.Single(result.Problems);
        Assert.Equal(("market.json", key), (problem.File, problem.Place));
        Assert.Contains(cause, problem.Message);
        Assert.False(result.CanKeepGoing);
    }

    [Fact]
    public void A_zero_rate_that_seems_a_percentage_is_pointed_out()
    {
        var result = (BookOf(Swap) with { Market = WithCurve(Curve(0.45)) }).Checked();
        Assert.Contains("0.45 is read as 45%", Assert.Single(result.Problems).Message);
        Assert.False(result.HasErrors);
    }

    // With a = −0.05, the 50-year bond's log has a deviation of σ √((e^1.5 − 1) / 0.1) (e^1.75 − 1) / 0.05 = 561 σ after 15 years.
    [Theory]
    [InlineData(0.0066, false)]
    [InlineData(0.0072, true)]
    public void A_bond_too_volatile_to_value_along_scenarios_is_refused_beforehand(double volatility, bool isRefused)
    {
        var result = (BookOf(Swap with { Maturity = Years(50) }) with { Market = WithEuroRates(new(-0.05) { Volatility = volatility }) }).Checked();
        Assert.Equal(isRefused, result.Problems.Any(problem => problem.Message.Contains("reaches a deviation of 4.0", StringComparison.Ordinal)));
        Assert.Equal(!isRefused, result.CanKeepGoing);
    }

    [Theory]
    [MemberData(nameof(BadSetNumbers))]
    public void A_bad_netting_set_is_left_out_with_all_its_trades(int number)
    {
        var (set, column) = BadSets[number];
        var book = BookOf(Swap, Cap with { Id = "cap", NettingSet = "B" });
        var tabled = new RegulatoryTrade("gold", "B", AssetClass.Commodity, "gold", Direction.Long, 1, Years(1), 0);
        var result = (book with { NettingSets = [.. book.NettingSets, set], RegulatoryTrades = [tabled] }).Checked();

        Assert.Equal($"row 3, column {column}", Assert.Single(result.Problems).Place);
        Assert.Equal(["cap", "gold"], result.LeftOut.Select(trade => trade.Id));
        Assert.Equal([set.Counterparty], result.IncompleteCounterparties);
        Assert.Equal(book.NettingSets, result.Book.NettingSets);
        Assert.Empty(result.Book.RegulatoryTrades);
        Assert.True(result.CanKeepGoing);
    }

    [Fact]
    public void Problems_of_every_file_are_listed_at_once()
    {
        var book = BookOf(EuroSwap with { Start = Date("2025-03-03"), FloatFrequency = Tenor.Years(1), Maturity = Date("2030-03-03") }) with
        {
            Market = WithCurve(new CurveQuotes()) with { Correlations = [new("EUR", "USD", 1), new("EUR", "GBP", 1)] },
            Settings = new RunSettings { Scenarios = 1, OwnCredit = "US", Dates = [Years(-1)] },
            Counterparties = [new("X") { Source = new("counterparties.csv", 2) }, new("X") { Source = new("counterparties.csv", 3) }],
        };
        Assert.Equal(
            [
                "market.json curves.EUR", "market.json correlations", "run.json scenarios", "run.json own_credit", "run.json dates",
                "counterparties.csv row 3, column id", "netting-sets.csv row 2, column counterparty", "trades.csv row 2, column index",
            ],
            book.Checked().Problems.Select(problem => $"{problem.File} {problem.Place}"));
    }

    [Fact]
    public void A_missing_foreign_curve_costs_only_the_trades_that_need_it()
    {
        var market = Market with { Curves = Market.Curves.Without("USD"), Fx = Market.Fx.With("USDEUR", new(0.9) { ImpliedVolatilities = [new(Years(1), 0.1)] }) };
        var result = (BookOf(Swap, FxForward with { Id = "fx" }, EquityForward with { Id = "shares", Underlying = ["CCC"] }) with { Market = market }).Checked();

        Assert.Equal(["rates.USD", "fx.USDEUR", "equities.CCC"], result.Problems.Where(problem => problem.Severity == Severity.Warning).Select(problem => problem.Place));
        Assert.Equal(["fx", "shares"], result.LeftOut.Select(trade => trade.Id));
        Assert.All(result.LeftOut, trade => Assert.EndsWith("needs curves.USD in market.json", trade.Reason));
        Assert.Equal(Swap.Value(), Assert.Single(result.Book.Trades).Value(result.Book.Market));
    }

    [Fact]
    public void Credit_curves_are_needed_only_for_CVA()
    {
        var book = BookOf(Swap) with { Market = Market with { Credit = Market.Credit.Without("ACME") } };
        Assert.True(book.Checked().HasErrors);
        Assert.Empty((book with { Settings = new RunSettings { Measures = Measures.SaCcr | Measures.Var } }).Checked().Problems);
    }

    [Fact]
    public void Unread_trades_are_left_out_without_being_reported_twice()
    {
        var unread = new LeftOutTrade(new("trades.csv", 3), "unread", "A", "no such date");
        var result = (BookOf(Swap) with { UnreadTrades = [unread] }).Checked();
        Assert.Empty(result.Problems);
        Assert.Equal([unread], result.LeftOut);
        Assert.Equal(["ACME"], result.IncompleteCounterparties);
        Assert.True(result.HasErrors);
    }

    [Fact]
    public void Dates_are_put_in_order_without_today() =>
        Assert.Equal([Years(1), Years(2)], (BookOf() with { Settings = new RunSettings { Dates = [Years(2), Today, Years(1), Years(2)] } }).Checked().Book.Settings.Dates!);

    [Fact]
    public void A_stressed_market_inherits_fixings_but_must_cover_every_trade()
    {
        var stressed = new Market(Today, "EUR") { File = "stressed-market.json", Curves = Market.Curves, Rates = Market.Rates, Fx = Market.Fx };
        var result = (BookOf(EuroSwap with { Start = Years(-3) }, EquityForward with { Id = "shares" }) with { StressedMarket = stressed }).Checked();
        Assert.Contains("stressed-market.json has no equity 'AAA'", Assert.Single(result.Problems).Message);
        Assert.NotNull(result.StressedModel);
        Assert.False((BookOf(Swap) with { StressedMarket = stressed with { AsOf = Years(-1) } }).Checked().CanKeepGoing);
    }

    private static Market WithCurve(CurveQuotes curve) => Market with { Curves = Market.Curves.With("EUR", curve) };
}
