namespace CoDeFi.EndToEnd.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData("rnu", "Unrecognized")]
    [InlineData("run BOOK", "--out: is required")]
    [InlineData("run BOOK --out OUT --keepgoing", "--keepgoing")]
    [InlineData("run BOOK --out BOOK/results", "never written to")]
    [InlineData("run BOOK --detach", "needs --cluster")]
    [InlineData("run BOOK --out OUT --cluster nowhere", "is not HOST:PORT")]
    [InlineData("run BOOK --out OUT --measures exposur", "exposur")]
    [InlineData("run OUT --out OUT", "no such folder")]
    [InlineData("solve OUT", "no such file")]
    public async Task A_bad_command_exits_with_2_names_the_cause_and_writes_nothing(string words, string cause)
    {
        var arguments = words.Split(' ').Select(word => word.Replace("BOOK", Product.Example("equity"), StringComparison.Ordinal).Replace("OUT", scratch["out"], StringComparison.Ordinal));
        var outcome = (await Product.CodefiAsync([.. arguments])).Expect(2);
        Assert.Contains(cause, outcome.Errors);
        Assert.DoesNotContain("   at ", outcome.Errors);
        Assert.Empty(outcome.Output);
        Assert.Empty(Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_bad_trade_stops_a_run_and_under_keep_going_is_listed_with_exit_code_3()
    {
        (await Product.CodefiAsync("new", scratch["book"])).Expect();
        Assert.Contains("No problems", (await Product.CodefiAsync("check", scratch["book"])).Expect().Output);
        var rows = File.ReadAllLines(scratch["book/trades.csv"]);
        var cells = rows[1].Split(',');
        (cells[0], cells[Array.IndexOf(rows[0].Split(','), "maturity")]) = ("broken", "soon");
        File.WriteAllLines(scratch["book/trades.csv"], [.. rows, string.Join(',', cells)]);

        var listed = (await Product.CodefiAsync("check", scratch["book"])).Expect(2).Errors;
        Assert.Matches($"trades.csv: row {rows.Length + 1}.*maturity.*soon", listed);
        Assert.Contains(listed, (await Product.CodefiAsync("run", scratch["book"], "--out", scratch["out"])).Expect(2).Errors);
        Assert.False(File.Exists(scratch["out/summary.json"]));

        (await Product.CodefiAsync("run", scratch["book"], "--out", scratch["out"], "--keep-going")).Expect(3);
        Assert.Contains("broken", File.ReadAllText(scratch["out/summary.json"]));
        Assert.Equal(rows.Length, File.ReadAllLines(scratch["out/npv.csv"]).Length);
    }

    [Fact]
    public async Task Solve_prints_json_alone_and_writes_the_surface_and_the_report_where_asked()
    {
        var outcome = await Product.CodefiAsync("solve", Product.Example("problems/american-put.json"), "--json", "--surface", scratch["s.csv"], "--report", scratch["r.html"]);
        Assert.NotEmpty(System.Text.Json.JsonElement.Parse(outcome.Expect().Output).GetProperty("contracts").EnumerateArray());
        Assert.Contains("time", File.ReadLines(scratch["s.csv"]).First());
        Assert.Contains("</html>", File.ReadAllText(scratch["r.html"]));
    }

    [Fact]
    public async Task A_run_tells_of_a_misnamed_file_that_it_ignores()
    {
        (await Product.CodefiAsync("new", scratch["book"])).Expect();
        File.Move(scratch["book/run.json"], scratch["book/run.json.txt"]);

        var outcome = await Product.CodefiAsync("run", scratch["book"], "--out", scratch["out"], "--measures", "npv");

        Assert.Contains("warning: run.json.txt: This file is ignored", outcome.Expect().Errors);
    }

    public void Dispose() => scratch.Dispose();
}
