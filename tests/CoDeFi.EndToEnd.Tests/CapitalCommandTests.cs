using System.Globalization;
using System.Text.Json.Nodes;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>
/// The Basel Committee's examples 1 and 4 (BCBS 279, Annex 4a) as a book. Dates are whole years of 365 days, and the euro
/// is worth a dollar, since the examples give converted amounts.
/// </summary>
public sealed class CapitalCommandTests : IDisposable
{
    // A continuous rate of ln 1.06 puts the forward swap rate at the example's 6%.
    private const string Market = """
        {
          "as_of": "2026-01-15", "base_currency": "USD",
          "curves": {"USD": {"zero_rates": {"1Y": 0.03}}, "EUR": {"zero_rates": {"1Y": 0.0582689}}},
          "rates": {"USD": {"mean_reversion": 0.03, "volatility": 0.008}, "EUR": {"mean_reversion": 0.03, "volatility": 0.008}},
          "fx": {"EURUSD": {"spot": 1, "volatility": 0.1}},
          "credit": {"ACME": {"recovery": 0.4, "hazard_rates": {"5Y": 0.02}}}
        }
        """;

    private const string Header =
        "id,netting_set,type,side,currency,notional,rate,start,maturity,index,fixed_frequency,float_frequency,fixed_day_count,float_day_count,fixing_days,option,exercise,settlement,mtm\n";

    private const string TenYearPayer = "ten,A,swap,pay,USD,10000,0.03,2026-01-15,2036-01-13,USD,1Y,1Y,ACT/365F,ACT/365F,0,,,,30\n";

    private const string OtherTrades = """
        four,A,swap,receive,USD,10000,0.03,2026-01-15,2030-01-14,USD,1Y,1Y,ACT/365F,ACT/365F,0,,,,-20
        option,A,swaption,buy,EUR,5000,0.05,2027-01-15,2037-01-12,EUR,1Y,1Y,ACT/365F,ACT/365F,0,receiver,european,physical,50
        """;

    private const string Forward = "id,netting_set,type,side,currency,notional,other_currency,strike,maturity\nshort,A,fx_forward,buy,EUR,10000,USD,1,2026-07-15";

    private const string CreditTrades = """
        id,netting_set,asset_class,underlying,side,notional,maturity,mtm,rating,is_index
        first,A,credit,Firm A,long,10000,2029-01-14,20,AA,
        second,A,credit,Firm B,short,10000,2032-01-14,-40,BBB,
        third,A,credit,CDX.IG,long,10000,2031-01-14,0,BBB,yes
        """;

    private readonly ScratchFolder scratch = new();

    public CapitalCommandTests()
    {
        scratch.Write("book/market.json", Market);
        scratch.Write("book/trades.csv", Header + TenYearPayer + OtherTrades);
        scratch.Write("book/netting-sets.csv", "id,counterparty\nA,ACME");
        scratch.Write("book/counterparties.csv", "id,class,sector,rating,pd,lgd\nACME,corporate,industrials,BBB,0.01,0.4");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_first_example_needs_no_simulation_and_can_be_traced_to_its_trades()
    {
        await RunAsync("--measures", "saccr");

        Assert.Equal([60, 347, 569], Rounded("ead.csv", "replacement_cost", "add_on", "saccr_ead"));
        Assert.Equal([-10083, -36254, 78694], Rounded("saccr-trades.csv", "effective_notional"));
        Assert.Equal(0.75 * Column("ead.csv", "saccr_ead")[0], Column("rwa.csv", "rwa_standardised")[0], 1e-6);
        Assert.False(File.Exists(scratch["out/exposure.csv"]));
    }

    [Fact]
    public async Task The_fourth_example_adds_credit_trades_by_their_terms_and_the_summary_lists_them()
    {
        scratch.Write("book/regulatory-trades.csv", CreditTrades);

        await RunAsync();

        Assert.Equal([40, 629, 936], Rounded("ead.csv", "replacement_cost", "add_on", "saccr_ead"));
        Assert.Equal(3, Summary()["not_simulated"]!["trades"]!.AsArray().Count);
    }

    [Fact]
    public async Task Keep_going_leaves_out_a_credit_trade_without_a_rating_and_marks_the_totals()
    {
        scratch.Write("book/regulatory-trades.csv", CreditTrades.Replace("first,", "unrated,A,credit,Firm A,long,10000,2029-01-14,5,,\nfirst,", StringComparison.Ordinal));

        (await Product.CodefiAsync("run", scratch["book"], "--out", scratch["out"], "--measures", "saccr", "--keep-going")).Expect(3);

        Assert.Equal([936], Rounded("ead.csv", "saccr_ead"));
        Assert.Equal("unrated", (string?)Assert.Single(Summary()["left_out"]!.AsArray())!["trade"]);
        Assert.Equal("ACME", (string?)Assert.Single(Summary()["incomplete"]!["counterparties"]!.AsArray()));
    }

    [Fact]
    public async Task A_stressed_market_gives_the_imm_exposure_of_a_run_on_that_market()
    {
        string stressed = Market.Replace("0.008", "0.02", StringComparison.Ordinal);
        scratch.Write("book/run.json", """{"exposure_method": "imm_ead", "scenarios": 512}""");
        scratch.Write("book/stressed-market.json", stressed);
        await RunAsync();
        var (current, underStress, used) = (Column("ead.csv", "imm_ead")[0], Column("ead.csv", "stressed_imm_ead")[0], Column("rwa.csv", "ead")[0]);

        scratch.Write("book/market.json", stressed);
        await RunAsync();

        Assert.True(underStress > current);
        Assert.Equal(underStress, used);
        Assert.Equal(Column("ead.csv", "imm_ead")[0], underStress);
    }

    [Fact]
    public async Task Sensitivities_give_sa_cva()
    {
        await RunAsync("--sensitivities");

        // Twice five rate deltas and a vega, the euro's delta and vega, and five spreads.
        Assert.Equal(19, Column("sa-cva.csv", "cva_sensitivity").Length);
        Assert.Equal(12.5 * Column("sa-cva.csv", "class_capital").Distinct().Sum(), (double)Summary()["rwa"]!["sa_cva"]!, 1e-4);
    }

    [Fact]
    public async Task What_if_gives_the_change_in_ead_and_rwa_that_two_runs_give()
    {
        await RunAsync("--measures", "saccr");
        var after = Summary()["rwa"]!;
        scratch.Write("book/trades.csv", Header + OtherTrades);
        await RunAsync("--measures", "saccr");
        var before = Summary()["rwa"]!;

        (await Product.CodefiAsync("what-if", scratch["book"], scratch.Write("new.csv", Header + TenYearPayer), "--out", scratch["out"])).Expect();

        Assert.All(new[] { ("ead", "ead"), ("standardised", "rwa_standardised"), ("irb", "rwa_irb") }, key =>
            Assert.Equal((double)after[key.Item1]! - (double)before[key.Item1]!, (double)Summary()["change"]![key.Item2]!, 1e-6));
    }

    [Fact]
    public async Task What_if_averages_a_short_set_over_its_own_life_and_warns_that_it_picks_the_calibration_alone()
    {
        scratch.Write("book/trades.csv", Forward);
        scratch.Write("book/netting-sets.csv", "id,counterparty\nA,ACME\nB,ACME");
        scratch.Write("book/run.json", """{"exposure_method": "imm_ead", "dates": ["2M", "5M", "1Y", "10Y"], "scenarios": 2048}""");
        scratch.Write("book/stressed-market.json", Market);
        await RunAsync();
        double before = Column("ead.csv", "imm_ead")[0];

        (await Product.CodefiAsync("what-if", scratch["book"], scratch.Write("new.csv", Header + TenYearPayer), "--out", scratch["out"])).Expect();

        var rows = Summary()["netting_set_changes"]!.AsArray().ToDictionary(row => (string)row!["measure"]!, row => (double)row!["before"]!);
        Assert.Equal(before, rows["imm_ead"], 0.005 * before);
        Assert.Equal(rows["imm_ead"], rows["stressed_imm_ead"]);
        Assert.Contains("A run decides on the whole book", (string?)Assert.Single(Summary()["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task A_set_that_ends_before_the_first_date_gets_a_warning_with_its_imm_exposure()
    {
        scratch.Write("book/trades.csv", Forward);
        scratch.Write("book/run.json", """{"dates": ["1Y"], "scenarios": 128}""");

        await RunAsync();

        Assert.EndsWith("today's value alone for netting set 'A'.", (string?)Assert.Single(Summary()["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task Check_reports_fallbacks_and_errors_by_counterparty()
    {
        scratch.Write("book/counterparties.csv", "id,class,rating,pd,lgd\nACME,corporate,BBB,0.01,40");

        var outcome = (await Product.CodefiAsync("check", scratch["book"])).Expect(2);

        Assert.Contains("counterparty 'ACME': 40 is not a fraction", outcome.Errors + outcome.Output);
        Assert.Contains("'ACME': no sector", outcome.Errors + outcome.Output);
    }

    private async Task RunAsync(params string[] options) => (await Product.CodefiAsync(["run", scratch["book"], "--out", scratch["out"], .. options])).Expect();

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(scratch["out/summary.json"]))!;

    private double[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(scratch[$"out/{file}"]).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
    }

    private double[] Rounded(string file, params string[] names) => [.. names.SelectMany(name => Column(file, name)).Select(value => Math.Round(value))];
}
