using static CoDeFi.Files.Tests.SampleBook;

namespace CoDeFi.Files.Tests;

public class WorkbookTests
{
    private const int Start = 7, Spread = 10, Mtm = 14;

    private readonly object?[][] cells = Xlsx.Cells(Trades);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_workbook_gives_the_trades_of_the_clean_table(bool countsFrom1904) =>
        AssertSameTrades(Read(new Xlsx { CountsFrom1904 = countsFrom1904 }.Sheet("Sheet1", cells)));

    [Fact]
    public void The_table_is_found_behind_notes_and_below_a_merged_title()
    {
        var reading = Read(new Xlsx().Sheet("Notes", [["Read me"], ["id", 1.0]]).Sheet("Data", [["All trades"], [], .. cells], merged: "A1:F1"));

        AssertSameTrades(reading);
        Assert.Equal(4, reading.Book!.Trades[0].Source.Row);
    }

    [Fact]
    public void Computed_formulas_and_inline_text_are_values()
    {
        cells[1][Spread] = new Xlsx.Raw("n", "<f>25/10000</f><v>2.5E-3</v>");
        cells[2][Spread] = new Xlsx.Raw("str", "<f>\"\"</f><v></v>");
        cells[2][0] = new Xlsx.Raw("inlineStr", "<is><t>T2</t></is>");

        AssertSameTrades(Read(new Xlsx().Sheet("Sheet1", cells)));
    }

    [Fact]
    public void A_stored_number_is_never_ambiguous()
    {
        (cells[1][Mtm], cells[2][Mtm]) = (1.234, "0,5");

        Assert.Equal([1.234, 0.5], Read(new Xlsx().Sheet("Sheet1", cells)).Clean().Trades.Select(trade => trade.Mtm));
    }

    [Theory]
    [InlineData("e", "<f>A1/0</f><v>#DIV/0!</v>", "#DIV/0!")]
    [InlineData("n", "<f>25/10000</f><v/>", "formula without a stored value")]
    [InlineData("n", "<f>25/10000</f>", "formula without a stored value")]
    public void A_failed_formula_does_not_pass_for_a_blank(string type, string xml, string message)
    {
        cells[1][Spread] = new Xlsx.Raw(type, xml);

        Read(new Xlsx().Sheet("Sheet1", cells)).AssertRefused("trades.xlsx: row 2, column spread", message);
    }

    // XlsxWriter stores this for every formula whose value it is not told.
    [Fact]
    public void A_formulas_zero_is_no_value_until_the_workbook_has_been_calculated()
    {
        cells[2][Spread] = new Xlsx.Raw("n", "<f>K2</f><v>0</v>");

        Read(new Xlsx { AwaitsCalculation = true }.Sheet("Sheet1", cells)).AssertRefused("row 3, column spread", "Recalculate");
        Assert.Equal(0, Read(new Xlsx().Sheet("Sheet1", cells)).Clean().Trades[1].Spread);
    }

    [Theory]
    [InlineData("0.00%", "0.0025")]
    [InlineData("0.00\"%\"", "0.25")]
    [InlineData("0.00\\ \\%", "0.25")]
    [InlineData("0\" bps\";[Red]-0\" bps\"", "25")]
    [InlineData("0.0000\" p.a.\"", "0.0025")]
    [InlineData("#,##0.0,,\"m\"", "0.0025")]
    public void A_number_means_what_its_format_shows(string format, string stored)
    {
        cells[1][Spread] = new Xlsx.Raw("n", $"<v>{stored}</v>");

        AssertSameTrades(Read(new Xlsx { RawFormat = format }.Sheet("Sheet1", cells)));
    }

    [Fact]
    public void A_number_that_only_its_format_makes_millions_is_refused()
    {
        cells[1][Spread] = new Xlsx.Raw("n", "<v>10</v>");

        Read(new Xlsx { RawFormat = "#,##0.0\" m\"" }.Sheet("Sheet1", cells)).AssertRefused("row 2, column spread", "'10m'");
    }

    // ISO/IEC 29500 Strict has other namespaces, and stores dates as text.
    [Fact]
    public void A_strict_workbook_gives_the_same_trades()
    {
        (cells[1][Start], cells[2][Start]) = (new Xlsx.Raw("d", "<v>2026-03-02</v>"), new Xlsx.Raw("d", "<v>2026-04-20T00:00:00.000</v>"));
        static string Strict(string xml) => xml.Replace("schemas.openxmlformats.org", "purl.oclc.org/ooxml", StringComparison.Ordinal).Replace("/2006", "", StringComparison.Ordinal);

        AssertSameTrades(SampleBook.Read("trades.xlsx", new Xlsx().Sheet("Sheet1", cells).ToBytes(Strict)));
    }

    [Fact]
    public void A_bare_count_of_days_is_refused_where_days_count_from_1904()
    {
        cells[1][Start] = 46083.0;

        AssertSameTrades(Read(new Xlsx().Sheet("Sheet1", cells)));
        Read(new Xlsx { CountsFrom1904 = true }.Sheet("Sheet1", cells)).AssertRefused("row 2, column start", "from 1904");
    }

    [Fact]
    public void A_hidden_table_is_named_but_never_read()
    {
        var beside = Read(new Xlsx().Sheet("Trades", cells[..2], isHidden: true).Sheet("Current", cells));
        var alone = Read(new Xlsx().Sheet("Trades", cells, isHidden: true).Sheet("Notes", [["Read me"]]));

        AssertSameTrades(beside);
        Assert.All([beside, alone], reading => Assert.Contains(reading.Problems, problem => problem.Message.Contains("'Trades' holds such a table, but is hidden", StringComparison.Ordinal)));
        Assert.Contains(alone.Problems, problem => problem.Severity == Severity.Error);
    }

    [Fact]
    public void A_number_that_became_a_date_is_refused()
    {
        cells[1][Mtm] = new DateOnly(2026, 5, 1);

        Read(new Xlsx().Sheet("Sheet1", cells)).AssertRefused("column mtm", "'2026-05-01' is not a number");
    }

    [Fact]
    public void Dates_of_which_only_some_were_converted_get_a_warning()
    {
        cells[2][Start] = "20/04/2026";

        Assert.Contains("swap day and month", Assert.Single(Read(new Xlsx().Sheet("Sheet1", cells)).Warnings()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Merged_data_is_refused() => Read(new Xlsx().Sheet("Sheet1", cells, merged: "K2:K3")).AssertRefused("cells K2 to K3", "Unmerge");

    [Fact]
    public void Of_several_tables_only_the_one_named_like_the_file_is_read()
    {
        var named = Read(new Xlsx().Sheet("Old", cells[..2]).Sheet("Trades", cells));

        Read(new Xlsx().Sheet("Rates", cells).Sheet("FX", cells)).AssertRefused("'Rates', 'FX'");
        AssertSameTrades(named);
        Assert.Contains("'Old'", Assert.Single(named.Warnings()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wrong_extension_is_named()
    {
        SampleBook.Read("trades.xlsx", Trades.Encoded("utf-8", false)).AssertRefused("not an xlsx workbook");
        SampleBook.Read("trades.csv", new Xlsx().Sheet("Sheet1", cells).ToBytes()).AssertRefused("must end in .xlsx");
    }

    private static BookReading Read(Xlsx workbook) => SampleBook.Read("trades.xlsx", workbook.ToBytes());
}
