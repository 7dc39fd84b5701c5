using CoDeFi.Risk.Options;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

/// <summary>American payoffs that are exercised on touching a cap or a jump.</summary>
public sealed class PayoffCornerTests
{
    // QuantLib 1.29, AnalyticBarrierEngine: a knock-out at the corner, whose rebate is the payoff there.
    [Theory]
    [InlineData(0.25, 730, "if(S >= 101, 1, 0)", 0.974471)]
    [InlineData(0.25, 730, "if(S >= 110, 1, 0)", 0.765056)]
    [InlineData(0.25, 730, "if(S >= 130, 1, 0)", 0.425441)]
    [InlineData(0.25, 730, "if(S >= 180, 1, 0)", 0.0831001)]
    [InlineData(0.25, 730, "if(S <= 70, 1, 0)", 0.323095)]
    [InlineData(0.25, 30, "if(S >= 105, 1, 0)", 0.491195)]
    [InlineData(0.25, 3650, "if(S >= 200, 1, 0)", 0.290088)]
    [InlineData(0.05, 3650, "if(S >= 130, 1, 0)", 0.354372)]
    [InlineData(0.25, 730, "min(max(S - 100, 0), 5)", 4.3859)]
    [InlineData(0.25, 730, "min(max(S - 100, 0), 20)", 11.7669)]
    [InlineData(0.25, 730, "min(max(S - 100, 0), 50)", 15.0901)]
    [InlineData(0.4, 1825, "min(max(S - 100, 0), 60)", 28.8182)]
    [InlineData(0.25, 730, "min(max(100 - S, 0), 15)", 9.95921)]
    [InlineData(0.25, 730, "max(20 - abs(S - 130), 0)", 8.7929)]
    public void The_value_is_that_of_a_barrier_option(double volatility, int days, string payoff, double expected) =>
        Close.Relative(1e-3, expected, new FlatMarket(Volatility: volatility).Model().MeshValue(Payoff("A", payoff, American(days))));

    // 400,000 paths with the Brownian bridge's chance of touching between steps (NumPy). The bound is three of their standard errors.
    [Theory]
    [InlineData(0.4, 0.50185)]
    [InlineData(-0.4, 0.50218)]
    public void A_digital_under_moving_rates_matches_a_simulation(double correlation, double expected)
    {
        var model = new FlatMarket { RateVolatility = 0.01, RateCorrelation = correlation }.Model();
        Close.Relative(2.5e-3, expected, model.MeshValue(Payoff("A", "if(S >= 130, 1, 0)", American(1095))));
    }

    [Theory]
    [InlineData("min(max(S - 100, 0), 20)")]
    [InlineData("max(20 - abs(S - 130), 0)")]
    public void A_cap_or_a_peak_pays_its_value_along_scenarios(string payoff) =>
        Martingale.Holds(Martingale.Measure(new FlatMarket().Model(), Payoff("A", payoff, American(730)), 730));

    // The range ends just inside the jump, which costs the holder a little: see docs/options.md.
    [Fact]
    public void A_digital_pays_nearly_its_value_along_scenarios() =>
        Assert.InRange(Martingale.Measure(new FlatMarket().Model(), Payoff("A", "if(S >= 130, 1, 0)", American(730)), 730)[^1].Gap, -0.02, 0.005);

    [Fact]
    public void Only_a_range_too_narrow_for_the_mesh_gets_a_warning()
    {
        var (model, cancellation) = (new FlatMarket().Model(), TestContext.Current.CancellationToken);
        string[] payoffs = ["if(S >= 130, if(S <= 132, 1, 0), 0)", "if(S >= 130, 1, 0)", "max(100 - S, 0)"];
        var batch = MeshBatch.Plan(model, AsTrades([.. payoffs.Select(payoff => Payoff("A", payoff, American(730)))]), [], _ => null!)[0];
        var surfaces = batch.RollBack(model, [.. batch.TransitionProblems.Select(problem => problem.Solve(cancellation))], cancellation);
        Assert.Contains("trade 'T0'", Assert.Single(surfaces.Warnings).ToString(), StringComparison.Ordinal);
    }
}
