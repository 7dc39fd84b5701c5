using CoDeFi.Capital;
using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;
using static CoDeFi.Files.Tests.SampleBook;

namespace CoDeFi.Files.Tests;

public class BookReaderTests
{
    private static readonly string Market = StarterBook.Files().Text("market.json");

    [Fact]
    public void The_starter_book_has_no_problem_at_all()
    {
        var reading = Read();
        var check = BookValidation.Check(reading.Book!, TestContext.Current.CancellationToken);

        Assert.Empty(reading.ProblemsWith(CapitalValidation.Extend(check).Problems));
        Assert.Equal(6, check.Book.Trades.Count);
    }

    [Fact]
    public void The_problems_of_all_files_are_listed_at_once()
    {
        var reading = Read(
            ("market.json", Market.Edited("\"spot\": 1.15", "\"spot\": \"n/a\"")),
            ("run.json", """{"scenario": 128}"""),
            ("trades.csv", Trades.Edited("0.025", "x", "2031-01-31", "soon", "receive", "get")),
            ("netting-sets.csv", "id,counterparty,margined\nMAKER-ISDA,MAKER,perhaps\nDEALER-CSA,DEALER,"),
            ("counterparties.csv", "id,rating\nMAKER,good\nDEALER,A"));

        string[] places =
        [
            "market.json fx.EURUSD.spot", "run.json scenario", "trades.csv row 2, column maturity", "trades.csv row 2, column rate", "trades.csv row 3, column side",
            "netting-sets.csv row 2, column margined", "counterparties.csv row 2, column rating",
        ];
        var withChecks = reading.ProblemsWith(BookValidation.Check(reading.Book!, TestContext.Current.CancellationToken).Problems);
        Assert.Equal(places, withChecks.Select(problem => $"{problem.File} {problem.Place}"));
        Assert.False(reading.CanKeepGoing);
    }

    [Fact]
    public void A_later_format_is_refused_for_that_alone()
    {
        var reading = Read(("run.json", """{"format_version": 2, "paths": 128}"""));

        reading.AssertRefused("format_version", "later version");
        Assert.Single(reading.Problems);
    }

    [Fact]
    public void An_unreadable_trade_is_known_by_id_and_netting_set()
    {
        var reading = ReadTrades(Trades.Edited("0.0175", "tbc"));

        var unread = Assert.Single(reading.Book!.UnreadTrades);
        Assert.Equal(("T2", "DEALER-CSA", 3), (unread.Id, unread.NettingSet, unread.Source.Row));
        Assert.Contains("'tbc' is not a number", unread.Reason, StringComparison.Ordinal);
        Assert.Equal("Zoë-1", Assert.Single(reading.Book.Trades).Id);
        Assert.True(reading.CanKeepGoing);
    }

    [Theory]
    [InlineData("DEALER-CSA,DEALER,yes,tbc,0,", "'tbc' is not a number")]
    [InlineData("DEALER-CSA,DEALER,yes,1,000,,", "7 cells and the header 6")]
    [InlineData("DEALER-CSA,DEALER,yes,0,25,,", "7 cells and the header 6")]
    [InlineData("DEALER-CSA,Dealer, Inc,yes,0,0,5", "7 cells and the header 6")]
    public void An_unreadable_netting_set_is_left_out_with_its_trades(string row, string cause)
    {
        var reading = Read(("trades.csv", Trades), ("netting-sets.csv", $"id,counterparty,margined,threshold,own_threshold,minimum_transfer\nMAKER-ISDA,MAKER,no,,,\n{row}"));

        var check = BookValidation.Check(reading.Book!, TestContext.Current.CancellationToken);

        reading.AssertRefused("netting-sets.csv: row 3", cause);
        Assert.True(reading.CanKeepGoing);
        Assert.Equal("MAKER-ISDA", Assert.Single(check.Book.NettingSets).Id);
        Assert.Equal("T2", Assert.Single(check.LeftOut).Id);
        Assert.Contains(cause, check.LeftOut[0].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_separator_after_every_row_is_told_from_a_split_number()
    {
        const string Table = "id,counterparty,margined,threshold,own_threshold\nMAKER-ISDA,MAKER,yes,0,250,\nDEALER-CSA,DEALER,yes,5,100,";

        Assert.Equal([250, 100], Read(("netting-sets.csv", Table)).Clean().NettingSets.Select(set => set.OwnThreshold));
        Read(("netting-sets.csv", Table.Edited("0,250", "5,000"))).AssertRefused("row 2", "must stand in quotes");
    }

    [Fact]
    public void A_table_that_breaks_off_cannot_be_kept_going()
    {
        Assert.False(ReadTrades(Trades.Edited("T2", "\"T2")).CanKeepGoing);
        Assert.False(ReadTrades(Trades.Edited("0.025", "x", "2028-04-05", "05/04/2028")).CanKeepGoing);
    }

    [Theory]
    [InlineData("market.json")]
    [InlineData("trades.csv")]
    [InlineData("netting-sets.csv")]
    public void A_missing_file_is_named(string name) => Read((name, null)).AssertRefused(name, "lacks this file");

    [Fact]
    public void Two_files_for_one_part_are_refused() => Read(("trades.csv", Trades), ("trades.tsv", Trades)).AssertRefused("trades.csv", "trades.tsv");

    [Fact]
    public void A_file_with_nearly_the_right_name_gets_a_warning_and_others_none()
    {
        var reading = Read(("counterparties.csv", null), ("counterparty.csv", "id"), ("notes.txt", ""), ("~$trades.xlsx", ""), ("._trades.csv", ""));

        Assert.Null(reading.Clean().Counterparties);
        Assert.Equal("counterparty.csv", Assert.Single(reading.Warnings()).File);
    }

    [Fact]
    public void Added_trades_follow_the_books_own()
    {
        var added = InputFile.Of("new.csv", Trades.Edited("0.0175", "?").Encoded("utf-8", false));

        var reading = BookReader.Read(With(), added, TestContext.Current.CancellationToken);

        Assert.Equal(7, reading.Book!.Trades.Count);
        Assert.Equal("new.csv", reading.Book.Trades[^1].Source.File);
        Assert.Equal("T2", Assert.Single(reading.Book.UnreadTrades).Id);
    }

    [Fact]
    public void The_market_is_read_with_tenors_as_dates()
    {
        var market = Read(("market.json", Market.Edited(
            "\"volatility\": 0.008", """ "swaptions": [{"expiry": "18M", "tenor": "5Y", "lognormal_volatility": "30%"}] """,
            "\"volatility\": 0.25", """ "volatility": 0.25, "quotes": [{"expiry": "2026-06-19", "strike": 90, "price": 2, "option": "put"}] """))).Clean().Market;

        Assert.Equal(new DatedValue(new(2031, 1, 15), 0.023), market.Curves["EUR"].ZeroRates[1]);
        Assert.Equal(new DatedValue(new(2027, 1, 15), 0.008), market.Credit["MAKER"].Spreads[0]);
        Assert.Equal(new SwaptionQuote(new(2027, 7, 15), Tenor.Years(5), 0.3, IsLognormal: true), market.Rates["EUR"].Swaptions[0]);
        Assert.Equal(new EquityOptionQuote(new(2026, 6, 19), 90) { Price = 2, IsCall = false }, market.Equities["STOCK"].Quotes[0]);
        Assert.Equal(new CorrelationQuote("USD", "EURUSD", -0.2), market.Correlations[1]);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Json_may_have_any_encoding_comments_and_trailing_commas(string encoding)
    {
        string loose = Market.Edited("\"base_currency\"", "// Société's close\r/* all in */ \"base_currency\"", "0.021}", "0.021,},", "-0.2]]", "-0.2,],]", "2026-01-15", "15/01/2026");

        Assert.Equal(Describe(Read().Clean().Market), Describe(Read("market.json", loose.Encoded(encoding, withMark: true)).Clean().Market));
    }

    [Theory]
    [InlineData("\"dividend_yield\"", "\"dividend_yeild\"", "equities.STOCK.dividend_yeild: The key 'dividend_yeild' is not known here. Did you mean 'dividend_yield'?")]
    [InlineData("\"as_of\"", "\"asOf\"", "Did you mean 'as_of'?")]
    [InlineData("\"5Y\": 0.023", "\"1Y\": 0.023", "curves.EUR.zero_rates.1Y: The key '1Y' appears twice")]
    [InlineData("\"5Y\": 0.023", "\"5X\": 0.023", "neither a tenor")]
    [InlineData("\"spot\": 100, ", "", "equities.STOCK: The key spot is missing")]
    [InlineData("\"spot\": 100", "\"spot\": [100]", "must be a number, not a list")]
    [InlineData("\"spot\": 100", "\"spot\": 1e999", "must be a number")]
    [InlineData("\"spot\": 100", "\"spot\": \"1,100\"", "1.1 with a decimal comma")]
    [InlineData("\"spot\": 100", "\"spot\": NaN", "line 20, character 42")]
    [InlineData("\"as_of\"", "'as_of'", "straight double quotes")]
    [InlineData("\"EUR\", \"USD\", 0.5", "\"EUR\", 0.5", "correlations[0]: A correlation is a list of two names and a number")]
    [InlineData("2026-01-15", "01/02/2026", "date_order")]
    [InlineData("  }\n}", "", "ends before all brackets are closed")]
    public void A_fault_in_json_is_named_with_its_key_or_line(string old, string replacement, string message) =>
        Read(("market.json", Market.Edited(old, replacement))).AssertRefused("market.json", message);

    [Fact]
    public void Json_past_the_limits_is_refused()
    {
        Read(("run.json", new string('[', 100_000))).AssertRefused("depth");
        Read("market.json", new byte[InputLimits.JsonBytes + 1]).AssertRefused("at most 64 MB");
    }

    [Fact]
    public void Settings_are_read_back_from_the_form_that_the_summary_gives_them()
    {
        var settings = new RunSettings
        {
            Dates = [new(2026, 6, 30)],
            Scenarios = 256,
            Seed = long.MaxValue,
            OwnCredit = "OWN",
            FundingSpread = 0.004,
            MarginPeriodFlows = MarginPeriodFlows.Paid,
            Measures = Measures.Imm | Measures.Sensitivities,
            ExposureMethod = ExposureMethod.Imm,
            Capital = new() { Approach = CreditApproach.Standardised, Alpha = 1.3, OffsetRateBuckets = false, RateShifts = new Dictionary<string, double> { ["CHF"] = 0.02 } },
        };
        var json = new MemoryStream();
        JsonOutput.Write(json, RunSummary.Settings(settings));

        Assert.Equal(Describe(settings), Describe(Read("run.json", json.ToArray()).Clean().Settings));
    }

    [Fact]
    public void The_tables_of_reference_data_are_read()
    {
        var book = Read(
            ("Netting_Sets.csv", "id,counterparty,margined,threshold,own_threshold,variation_margin,mpor_days\nA,MAKER,Y,5,unlimited,,20.0"),
            ("counterparties.csv", "id,class,sector,rating,pd\nMAKER,Corporate,Health Utilities,Baa3,0.3%"),
            ("hedges.csv", "id,counterparty,notional,maturity,relation\nH,MAKER,1e6,2030-12-20,legally related"),
            ("trades.csv", null),
            ("regulatory-trades.csv", "id,netting_set,asset_class,underlying,side,notional,maturity,mtm\nOil,A,commodity,crude,sell,10,2027-01-15,-5")).Clean();

        Assert.Equal(
            new NettingSet("A", "MAKER") { Margined = true, Threshold = 5, OwnThreshold = double.PositiveInfinity, MporDays = 20, Source = new("Netting_Sets.csv", 2) },
            book.NettingSets[0]);
        Assert.Equal((Sector.HealthUtilities, CreditRating.BBB, 0.003), (book.Counterparties![0].Sector, book.Counterparties[0].Rating, book.Counterparties[0].Pd));
        Assert.Equal((1e6, HedgeRelation.LegallyRelated), (book.Hedges[0].Notional, book.Hedges[0].Relation));
        Assert.Equal(new RegulatoryTrade("Oil", "A", AssetClass.Commodity, "crude", Direction.Short, 10, new(2027, 1, 15), -5), book.RegulatoryTrades[0] with { Source = default });
    }
}
