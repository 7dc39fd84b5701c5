using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;
using static CoDeFi.Capital.Tests.SmallBank;

namespace CoDeFi.Capital.Tests;

public class CapitalValidationTests
{
    private static readonly Book Bank = SmallBank.Book;
    private static readonly CreditHedge Hedge = new("cds", 1000, InYears(5)) { Counterparty = "beta" };

    [Fact]
    public void A_complete_book_has_no_problems() => Assert.Empty(Check(Bank with { RegulatoryTrades = [Gold], Hedges = [Hedge] }));

    [Fact]
    public void A_fallback_is_one_warning_that_names_its_counterparties()
    {
        var book = Bank with { Counterparties = [Alpha with { Pd = null }, Beta with { Pd = null }, new("unused")] };

        var warning = Assert.Single(Check(book));

        Assert.Equal(Severity.Warning, warning.Severity);
        Assert.StartsWith("counterparties.csv: column pd: 'alpha', 'beta': no PD", warning.ToString());
    }

    [Fact]
    public void A_percentage_written_as_a_number_is_an_error_that_names_the_counterparty()
    {
        var error = Assert.Single(Check(Bank with { Counterparties = [Alpha, Beta with { Lgd = 45 }] }));

        Assert.Equal(Severity.Error, error.Severity);
        Assert.StartsWith("counterparties.csv: row 3, column lgd: counterparty 'beta': 45 is not a fraction", error.ToString());
    }

    [Fact]
    public void A_pd_far_above_its_ratings_is_a_warning()
    {
        Assert.EndsWith("is a fraction", Assert.Single(Check(Bank with { Counterparties = [Alpha with { Pd = 0.3, Rating = CreditRating.BBB }, Beta] })).Message);
        Assert.Empty(Check(Bank with { Counterparties = [Alpha with { Pd = 0.3, Rating = CreditRating.CCC }, Beta] }));
    }

    [Fact]
    public void A_defaulted_name_that_keeps_a_better_rating_is_a_warning()
    {
        Assert.EndsWith("write D", Assert.Single(Check(Bank with { Counterparties = [Alpha with { Pd = 1, ExpectedLoss = 0.3 }, Beta] })).Message);
        Assert.Empty(Check(Bank with { Counterparties = [Alpha with { Pd = 1, ExpectedLoss = 0.3, Rating = CreditRating.CCC }, Beta] }));
    }

    [Fact]
    public void A_default_fund_that_would_go_unweighted_is_an_error()
    {
        var ccp = Beta with { Class = CounterpartyClass.Ccp, DefaultFund = 100, DefaultFundCapitalRate = 0.01 };

        AssertError(Bank with { Counterparties = [Alpha, ccp with { DefaultFundCapitalRate = null }] }, "default_fund_capital_rate");
        AssertError(Bank with { Counterparties = [Alpha, Beta, ccp with { Id = "no sets" }] }, "default_fund");
    }

    [Fact]
    public void Regulatory_terms_that_cannot_be_used_are_errors_in_their_column()
    {
        (RegulatoryTrade Trade, string Column)[] cases =
        [
            (Gold with { NettingSet = "nowhere" }, "netting_set"),
            (Gold with { Notional = -1 }, "notional"),
            (Gold with { Currency = "XYZ" }, "currency"),
            (Gold with { CommodityGroup = null }, "commodity_group"),
            (Gold with { AssetClass = AssetClass.Credit }, "rating"),
            (Gold with { AssetClass = AssetClass.Fx }, "underlying"),
            (Gold with { Option = CallOrPut.Call, Price = 1 }, "strike"),
            (Gold with { Strike = 1 }, "option"),
            (Gold with { Attachment = 0.1, Detachment = 0.2 }, "attachment"),
            (Gold with { Start = InYears(3) }, "start"),
        ];

        Assert.All(cases, each => AssertError(Bank with { RegulatoryTrades = [each.Trade] }, each.Column));
        AssertError(Bank with { RegulatoryTrades = [Gold, Gold] }, "id");
        AssertError(Bank with { RegulatoryTrades = [Gold, Gold with { Id = "other", CommodityGroup = CommodityGroup.Other }] }, "underlying");
    }

    [Fact]
    public void Hedges_that_cannot_be_used_are_errors_in_their_column()
    {
        AssertError(Bank with { Hedges = [Hedge with { Counterparty = "nobody" }] }, "counterparty");
        AssertError(Bank with { Hedges = [Hedge with { Reference = "another" }] }, "relation");
        AssertError(Bank with { Hedges = [Hedge with { Relation = HedgeRelation.SectorAndRegion, Sector = Sector.Financials }] }, "sector");
        AssertError(Bank with { Hedges = [Hedge with { Counterparty = null, Relation = HedgeRelation.Index, Rating = CreditRating.A }] }, "sector");
        AssertError(Bank with { Hedges = [Hedge], Settings = new() { Measures = Measures.Sensitivities } }, "reference");
    }

    [Fact]
    public void Settings_outside_the_rules_are_errors()
    {
        AssertError(Bank with { Settings = new() { Capital = new() { Alpha = 1.1 } } }, "capital.alpha");
        AssertError(Bank with { Settings = new() { Capital = new() { OutputFloor = 72.5 } } }, "capital.output_floor");
        AssertError(Bank with { Settings = new() { ExposureMethod = ExposureMethod.Imm, Measures = Measures.SaCcr } }, "exposure_method");
    }

    [Fact]
    public void Simulating_a_margin_period_below_its_floor_is_a_warning_where_capital_rests_on_it()
    {
        var book = Bank with { NettingSets = [new("a1", "alpha") { Margined = true, MporDays = 9 }, new("a2", "alpha") { Margined = true }] };

        Assert.Empty(Check(book));
        Assert.StartsWith("'a1': simulated", Assert.Single(Check(book with { Settings = new() { Measures = Measures.Sensitivities } })).Message);
    }

    // CRE52.51: the floor is 20 days for a set of more than 5,000 trades.
    [Theory]
    [InlineData(5001, 0, 0, true)]
    [InlineData(5000, 1, 0, false)]
    [InlineData(5000, 0, 1, true)]
    public void A_large_set_is_counted_by_its_live_trades_simulated_or_not(int live, int matured, int tabled, bool isLarge)
    {
        var forward = new TradeTerms("", "a1", "equity_forward") { Side = Side.Buy, Underlying = ["SHARE"], Quantity = 1, Strike = 1 };
        var book = Bank with
        {
            Market = Bank.Market with
            {
                Fx = new Dictionary<string, FxQuotes>(),
                Rates = new Dictionary<string, RateQuotes> { ["EUR"] = new(0) { Volatility = 0 } },
                Equities = new Dictionary<string, EquityQuotes> { ["SHARE"] = new("EUR", 1, 0, 0.2) },
            },
            NettingSets = [new("a1", "alpha") { Margined = true }],
            Trades = [.. Enumerable.Range(0, live + matured).Select(i => forward with { Id = $"{i}", Maturity = InYears(i < live ? 1 : -1) })],
            RegulatoryTrades = [.. Enumerable.Repeat(Gold, tabled)],
            Settings = new() { ExposureMethod = ExposureMethod.Imm },
        };

        var outcome = CapitalValidation.Extend(BookValidation.Check(book, TestContext.Current.CancellationToken));

        Assert.False(outcome.HasErrors);
        Assert.Equal(isLarge, outcome.Problems.Any(problem => problem.Place == "column mpor_days"));
    }

    private static IReadOnlyList<InputProblem> Check(Book book) => CapitalValidation.Extend(new CheckedBook(book, [], [], new HashSet<string>(), null, null)).Problems;

    private static void AssertError(Book book, string place) =>
        Assert.EndsWith(place, Assert.Single(Check(book), problem => problem.Severity == Severity.Error).Place);
}
