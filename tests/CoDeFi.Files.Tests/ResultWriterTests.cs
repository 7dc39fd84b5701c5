using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;
using Parquet;
using static CoDeFi.Files.Tests.SampleBook;

namespace CoDeFi.Files.Tests;

public class ResultWriterTests
{
    private const string Matured = "Old,DEALER-CSA,swap,pay,EUR,1,0.01,2020-01-15,2021-01-15,EUR,,,,,\n";

    [Fact]
    public void Figures_are_read_back_exactly_and_add_up_to_the_summary()
    {
        var book = new ComputedBook(Trades);
        var files = book.Write();
        var summary = Summary(files);

        Assert.Equal(book.Sets.SelectMany(set => set.Risk.Exposure!.Profile).Select(point => point.Pfe), Numbers(files, "exposure.csv", "pfe"));
        Assert.Equal(book.Sets.Select(set => set.Capital.Imm!.Value.Ead), Numbers(files, "ead.csv", "imm_ead"));
        Assert.Equal(Numbers(files, "xva.csv", "cva").Sum(), (double)summary["cva"]!);
        Assert.Equal(Numbers(files, "npv.csv", "cva_share").Sum(), (double)summary["cva"]!, 1e-6);
        Assert.Equal(Numbers(files, "rwa.csv", "rwa_irb").Sum(), (double)summary["rwa"]!["irb"]!);
        Assert.Equal(Numbers(files, "var.csv", "var")[^1], (double)summary["var"]!);
        Assert.Equal(["netting_set", "netting_set", "counterparty", "counterparty", "bank"], Column(files, "var.csv", "level"));
        Assert.Equal(Numbers(files, "saccr-trades.csv", "effective_notional"), Numbers(files, "saccr-hedging-sets.csv", "effective_notional"));
        Assert.True((double)summary["cva"]! > 0 && (bool)summary["complete"]!);
    }

    [Fact]
    public void Equal_runs_give_equal_bytes_under_known_names()
    {
        var (first, second) = (new ComputedBook(Trades).Write(parquet: true), new ComputedBook(Trades).Write(parquet: true));

        Assert.All(first.Names, name => Assert.Equal(first[name], second[name]));
        Assert.Empty(first.Names.Except(ResultNames.All));
    }

    [Fact]
    public void A_trade_left_out_is_listed_and_marks_the_totals_it_touches()
    {
        var files = new ComputedBook(Trades + "Bad,DEALER-CSA,swap,pay,EUR,?,,,2030-01-15,,,,,,\n" + Matured).Write();

        Assert.Equal(["Bad"], Column(files, "left-out.csv", "trade"));
        Assert.Equal(["yes", "no", "yes", "no", "no"], Column(files, "var.csv", "complete"));
        Assert.Equal(["yes", "no"], Column(files, "rwa.csv", "complete"));
        Assert.Equal("""{"netting_sets":["DEALER-CSA"],"counterparties":["DEALER"]}""", Summary(files)["incomplete"]!.ToJsonString());
        Assert.Equal("Old", (string?)Summary(files)["matured"]![0]!["trade"]);
        Assert.Contains("INCOMPLETE: these totals lack 1 trade", Printed(files), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_the_measures_asked_for_are_written()
    {
        var files = new ComputedBook(Trades, """{"measures": ["saccr"]}""").Write();

        Assert.Equal(["ead.csv", "npv.csv", "rwa.csv", "saccr-hedging-sets.csv", "saccr-trades.csv"], files.Names.Where(name => name.EndsWith(".csv", StringComparison.Ordinal)));
        Assert.Equal(["", ""], Column(files, "ead.csv", "imm_ead"));
        Assert.Null(Summary(files)["cva"]);
        Assert.Matches("\nEAD for RWA +[1-9]", Printed(files));
        Assert.DoesNotContain("VaR", Printed(files), StringComparison.Ordinal);
    }

    [Fact]
    public void Sensitivities_add_up_to_the_banks()
    {
        var files = new ComputedBook(Trades, """{"scenarios": 128, "measures": ["sensitivities"]}""").Write();

        Assert.Equal([300, 300, 600], Numbers(files, "sensitivities.csv", "sensitivity"));
        Assert.Equal([3, 3, 6], Numbers(files, "sensitivities.csv", "cva_change"));
        Assert.Equal([600], Numbers(files, "sa-cva.csv", "cva_sensitivity"));
    }

    [Fact]
    public void Dates_that_end_before_the_trades_get_a_warning()
    {
        var book = new ComputedBook(Trades, """{"scenarios": 128, "dates": ["1Y", "3Y"]}""");

        var files = book.Write();

        Assert.EndsWith("understated for netting set 'MAKER-ISDA'.", Assert.Single(book.Warnings).Message, StringComparison.Ordinal);
        Assert.Contains(book.Warnings[0].ToString(), Summary(files)["warnings"]!.AsArray().Select(warning => (string?)warning));
    }

    [Theory]
    [InlineData("=cmd|' /C calc'!A0", "'=cmd|' /C calc'!A0")]
    [InlineData("@SUM(1)", "'@SUM(1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a,\"b\"\nc", "a,\"b\"\nc")]
    public async Task Users_text_stays_text_in_csv_and_unchanged_in_parquet(string id, string inCsv)
    {
        var book = new ComputedBook(Trades.Edited("T2", $"\"{id.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));

        var files = book.Write(parquet: true);

        Assert.Equal(["Zoë-1", inCsv], Column(files, "npv.csv", "trade"));
        await using var parquet = await ParquetReader.CreateAsync(files.Open("npv.parquet"), cancellationToken: TestContext.Current.CancellationToken);
        using var group = parquet.OpenRowGroupReader(0);
        var (ids, values) = (new string?[2], new double?[2]);
        await group.ReadAsync(parquet.Schema.DataFields[0], ids, cancellationToken: TestContext.Current.CancellationToken);
        await group.ReadAsync<double>(parquet.Schema.DataFields[2], values, cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(["Zoë-1", id], ids.AsEnumerable());
        Assert.Equal(book.Sets.Select(set => (double?)set.Risk.Npv), values);
    }

    [Fact]
    public void A_figure_that_is_not_finite_stops_the_writing()
    {
        var book = new ComputedBook(Trades);
        book.Sets[1].Risk.Trades[0] = book.Sets[1].Risk.Trades[0] with { Npv = double.NaN };

        Assert.Contains("npv of 'T2' in npv.csv", Assert.Throws<ArithmeticException>(() => book.Write()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_what_if_gives_each_change_and_the_added_trades()
    {
        var (files, change) = new ComputedBook(Trades.Edited("DEALER-CSA", "MAKER-ISDA")).WriteWhatIf();

        double cva = change.After.Exposure!.Xva.Cva - change.Before.Exposure!.Xva.Cva;
        var changes = Column(files, "what-if.csv", "measure").Zip(Numbers(files, "what-if.csv", "change")).ToLookup(row => row.First, row => row.Second);
        Assert.NotEqual(0, cva);
        Assert.Equal([cva, cva, cva], changes["cva"]);
        Assert.Equal(cva, (double)Summary(files)["change"]!["cva"]!);
        Assert.Equal(0.75 * changes["ead"].First(), changes["rwa_standardised"].Last(), 1e-6); // A BBB corporate weighs 75% (CRE20.42).
        Assert.Equal(["T2"], Column(files, "npv.csv", "trade"));
        Assert.Equal(change.Before.Exposure.Profile.Select(point => point.Epe), Numbers(files, "what-if-exposure.csv", "epe_before"));
        Assert.StartsWith("1 trade added, on 2026-01-15, in EUR", Printed(files), StringComparison.Ordinal);
    }

    private static JsonNode Summary(MemoryFiles files) => JsonNode.Parse(files[ResultNames.Summary])!;

    private static string Printed(MemoryFiles files)
    {
        using var text = new StringWriter();
        ResultsTable.Write(text, files.Open(ResultNames.Summary));
        return text.ToString();
    }

    private static double[] Numbers(MemoryFiles files, string name, string column) => [.. Column(files, name, column).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    /// <summary>Read by the framework's parser, which shares nothing with ours.</summary>
    private static List<string> Column(MemoryFiles files, string name, string column)
    {
        using var parser = new TextFieldParser(files.Open(name)) { Delimiters = [","] };
        int index = Array.IndexOf(parser.ReadFields()!, column);
        var cells = new List<string>();
        while (parser.ReadFields() is { } row)
        {
            cells.Add(row[index]);
        }

        return cells;
    }
}
