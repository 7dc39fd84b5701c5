using CoDeFi.Finance;
using static CoDeFi.Files.Tests.SampleBook;

namespace CoDeFi.Files.Tests;

/// <summary>Tables as people save them give the clean table's trades, or a message that names the cause.</summary>
public class TableFormTests
{
    private static readonly string Semicolons = Trades.Replace(',', ';');

    public static TheoryData<string, string> Forms => new()
    {
        { "semicolons", Semicolons },
        { "tabs", Trades.Replace(',', '\t') },
        { "separator line", "sep=;\n" + Semicolons },
        { "decimal commas", Semicolons.Replace('.', ',') },
        { "thousands points", Semicolons.Replace('.', ',').Edited("12500000", "12.500.000", "750000|500000", "750.000|500.000", "-1234,5", "-1.234,5") },
        { "thousands commas", Trades.Edited("12500000", "\"12,500,000\"", "750000|500000", "\"750,000 | 500,000\"", "-1234.5", "\"(1,234.50)\"") },
        { "percent and basis points", Trades.Edited(",0.025,", ",2.5%,", "0.0025", "25bp", "0.0175", "1.75 %") },
        { "windows line ends", Trades.Replace("\n", "\r\n", StringComparison.Ordinal) },
        { "old mac line ends", Trades.Replace('\n', '\r') },
        { "no last line end", Trades.TrimEnd() },
        { "blanks around cells", Trades.Replace(",", " , ", StringComparison.Ordinal) },
        { "blanks before quotes", string.Join('\n', Trades.TrimEnd().Split('\n').Select(line => $"\"{line.Replace(",", "\", \"", StringComparison.Ordinal)}\"")) },
        { "empty rows", "\n" + Trades.Edited("\nT2", "\n\n  \n,,,,\nT2") + ",,,\n\n" },
        { "title", "Trades of the rates desk, by type\nExported,2026-01-15\n\n" + Trades },
        { "header in words", Trades.Edited(Header, Header.Replace('_', ' ').ToUpperInvariant()) },
        { "header in camel case", Trades.Edited("netting_set", "NettingSet") },
        { "joined exports", Trades.Edited("\nT2", $"\n{Header}\nT2") },
        { "keywords", Trades.Edited("swap,pay,EUR", "SWAP,Pay,eur", "modified_following", "Modified Following", "ACT/360", "Actual/360", ",6M,", ",semi-annual,", "3M", "3 months") },
        { "day first", Trades.Edited("2026-03-02", "02/03/2026", "2031-01-31", "31/01/2031", "2026-04-20", "20/04/2026", "2028-04-05", "05/04/2028") },
        { "month first", Trades.Edited("2026-03-02", "3/2/2026", "2031-01-31", "1/31/2031", "2026-04-20", "4/20/2026", "2028-04-05", "4/5/2028") },
        { "dotted date", Trades.Edited("2026-03-02", "02.03.2026") },
        { "month names and serials", Trades.Edited("2026-03-02", "2-Mar-26", "2026-04-20", "46132") },
        { "separate accent", Trades.Edited("ë", "e\u0308") },
        { "blank last column", Trades.Replace("\n", ",\n", StringComparison.Ordinal) },
    };

    [Fact]
    public void The_clean_table_is_read_as_written()
    {
        var trades = ReadTrades(Trades).Clean().Trades;

        var expected = new TradeTerms("Zoë-1", "MAKER-ISDA", "swap")
        {
            Side = Side.Pay,
            Currency = "EUR",
            Notional = [12_500_000],
            Rate = 0.025,
            Start = new(2026, 3, 2),
            Maturity = new(2031, 1, 31),
            Index = "EUR-EURIBOR-6M",
            Spread = 0.0025,
            FixedDayCount = DayCount.Thirty360,
            Roll = Roll.ModifiedFollowing,
            FloatFrequency = Tenor.Months(6),
            Mtm = -1234.5,
        };
        Assert.Equal(Describe([expected]), Describe(trades.Take(1)));
        Assert.Equal([750_000, 500_000], trades[1].Notional!);
        Assert.Equal(new SourceRow("trades.csv", 3), trades[1].Source);
    }

    [Fact]
    public void Every_term_of_a_trade_has_a_column()
    {
        var terms = typeof(TradeTerms).GetProperties().Select(term => term.Name).Except([nameof(TradeTerms.Source), nameof(TradeTerms.Legs)]);

        Assert.Equal(terms.Select(term => Spelling.Key(term)).Order(), TradeTable.Layout.Columns.Select(column => Spelling.Key(column.Name)).Order());
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Another_form_gives_the_same_trades_without_a_word(string form, string table)
    {
        var reading = ReadTrades(table);

        AssertSameTrades(reading);
        Assert.True(reading.Problems.Count == 0, $"{form}: {string.Join('\n', reading.Problems)}");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32", false)]
    [InlineData("utf-32BE", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("windows-1252", false)]
    public void Another_encoding_gives_the_same_trades(string encoding, bool withMark) =>
        AssertSameTrades(Read("Trades.TSV", Trades.Replace(',', '\t').Encoded(encoding, withMark)));

    [Fact]
    public void A_code_page_is_assumed_with_a_warning_or_taken_from_the_setting()
    {
        byte[] table = Trades.Edited("Zoë", "Сделка").Encoded("windows-1251", false);

        var assumed = Read("trades.csv", table);
        var told = Read(With(("trades.csv", table), ("run.json", """{"input": {"encoding": "cp1251"}}"""u8.ToArray())));

        Assert.Contains("\"encoding\"", Assert.Single(assumed.Warnings()).Message, StringComparison.Ordinal);
        Assert.Equal("Сделка-1", told.Clean().Trades[0].Id);
        Assert.Empty(told.Problems);
    }

    [Fact]
    public void Two_encodings_in_one_file_are_refused() =>
        Read("trades.csv", [.. Trades.Encoded("utf-8", false), .. "é,A".Encoded("windows-1252", false)]).AssertRefused("line 4", "partly UTF-8");

    [Theory]
    [InlineData("spread,", "sprad,", "'sprad' is not known and is ignored. Did you mean 'spread'?")]
    [InlineData("3M,\n", "3M,\nTotal,,,,,13250000\n", "'Total'")]
    [InlineData("3M,\n", "3M\n", "14 cells and the header 15")]
    [InlineData("3M,\n", "3M,,\n", "16 cells and the header 15")]
    [InlineData(",mtm\n", ",\n", "Cell 15 has no name")]
    public void What_is_passed_over_is_named_in_a_warning(string old, string replacement, string warning)
    {
        var reading = ReadTrades(Trades.Edited(old, replacement));

        Assert.Equal(2, reading.Clean().Trades.Count);
        Assert.Contains(warning, Assert.Single(reading.Warnings()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("maturity,", "end,", "row 1: The column maturity is missing")]
    [InlineData("spread,", "Rate,", "rate appears twice")]
    [InlineData("spread,", "Spread (bp),", "has a unit")]
    [InlineData("T2", "\"T2", "row 3: A cell opens with a quote that is never closed")]
    [InlineData("0.0175", "#REF!", "row 3, column rate: '#REF!' is not a number")]
    [InlineData("DEALER-CSA", "#N/A", "row 3, column netting_set: '#N/A' is a spreadsheet's error")]
    [InlineData("receive", "recieve", "Did you mean 'receive'?")]
    [InlineData("2028-04-05", "", "row 3, column maturity: The cell is blank")]
    [InlineData("-1234.5", "-1,234.5", "row 2: The row has 16 cells and the header 15")]
    [InlineData(Header, "", "No header was found")]
    [InlineData(Trades, Header, "The book has no trades")]
    [InlineData(Trades, "", "The file is empty")]
    public void A_fault_is_named_with_its_place(string old, string replacement, string message) =>
        ReadTrades(Trades.Edited(old, replacement)).AssertRefused("trades.csv", message);

    [Fact]
    public void Dates_that_could_be_either_way_name_the_setting_that_decides()
    {
        string table = Trades.Edited("2026-03-02", "03/02/2026");

        ReadTrades(table).AssertRefused("row 2, column start", "2026-02-03", "2026-03-02", "date_order");
        AssertSameTrades(Read(("trades.csv", table), ("run.json", """{"input": {"date_order": "month_first"}}""")));
    }

    [Fact]
    public void Numbers_that_could_be_either_way_name_the_setting_that_decides()
    {
        const string Sets = "id;counterparty;margined;threshold\nA;MAKER;yes;250.000\n";
        double ThresholdUnder(string mark) =>
            Read(("netting-sets.csv", Sets), ("run.json", $$$"""{"input": {"decimal_mark": "{{{mark}}}"}}""")).Clean().NettingSets[0].Threshold;

        Read(("netting-sets.csv", Sets)).AssertRefused("row 2, column threshold", "250000", "decimal_mark");
        Assert.Equal(250_000, ThresholdUnder("comma"));
        Assert.Equal(250, ThresholdUnder("point"));
    }

    [Fact]
    public void Between_commas_a_point_is_the_decimal_mark() =>
        Assert.Equal(1.125, Read(("netting-sets.csv", "id,counterparty,threshold\nA,MAKER,1.125\n")).Clean().NettingSets[0].Threshold);

    [Fact]
    public void Other_columns_decide_with_a_warning()
    {
        var reading = ReadTrades(Trades.Edited("2026-03-02", "02/03/2026", "2031-01-31", "31/01/2031"));

        AssertSameTrades(reading);
        Assert.Contains("day first, like the table's other columns", Assert.Single(reading.Warnings()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_column_with_both_spellings_decides_nothing() =>
        Read(("netting-sets.csv", "id;counterparty;threshold\nA;X;0.5\nB;X;1.250\nC;X;0,5\n")).AssertRefused("row 3", "both spellings");

    [Fact]
    public void A_setting_made_for_another_file_does_not_overrule_this_one() =>
        Read(("trades.csv", Trades.Edited("-1234.5", "1.234")), ("run.json", """{"input": {"decimal_mark": "comma"}}""")).AssertRefused("column mtm", "disagree");

    [Fact]
    public void A_name_like_total_is_data_if_its_row_says_more() => Assert.Equal(
        ["Total"], Read(("counterparties.csv", "```\nid,class,pd\nTotal,corporate,0.01\nSum,,0.01\n```")).Clean().Counterparties!.Select(each => each.Id));

    [Fact]
    public void Pence_do_not_pass_for_pounds() => Assert.Equal("GBp", ReadTrades(Trades.Edited("pay,EUR", "pay,GBp")).Clean().Trades[0].Currency);

    [Fact]
    public void Quoted_text_keeps_separators_quotes_and_line_breaks_and_counts_as_one_row()
    {
        var counterparties = Read(("counterparties.csv", "id,name\nA,\"Smith, \"\"Jones\"\"\n& Co\"\nB,5\" Disks\n")).Clean().Counterparties!;

        Assert.Equal(["Smith, \"Jones\"\n& Co", "5\" Disks"], counterparties.Select(each => each.Name));
        Assert.Equal(3, counterparties[1].Source.Row);
    }

    [Fact]
    public void Rows_and_names_past_the_limits_are_refused()
    {
        ReadTrades(Trades + new string('x', InputLimits.RowCharacters + 1)).AssertRefused("row 4", "at most 1,048,576 characters");
        ReadTrades(Trades + new string(',', InputLimits.Columns) + "x").AssertRefused("at most 1,000 columns");
        ReadTrades(Trades.Edited("T2", new string('x', 257))).AssertRefused("column id", "at most 256");
    }
}
