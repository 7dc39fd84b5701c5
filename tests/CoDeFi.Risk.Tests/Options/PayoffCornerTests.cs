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
    [InlineData(0.25, 730, "if(S >= 130, if(S <= 140, 1, 0), 0)", 0.425441)]
    [InlineData(0.25, 730, "if(S >= 130, if(S <= 130.3, 1, 0), 0)", 0.425441)]
    [InlineData(0.25, 730, "if(S <= 70, if(S >= 69, 1, 0), 0)", 0.323095)]
    [InlineData(0.25, 730, "max(1 - abs(S - 130), 0)", 0.425441)]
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

    // Explicit finite differences with both jumps on nodes (NumPy): 0.445975 with 16 cells between them, and 0.445972 with 32.
    [Fact]
    public void Two_steps_close_together_match_finite_differences() =>
        Close.Relative(1e-3, 0.445972, new FlatMarket().Model().MeshValue(Payoff("A", "if(S >= 130, 1, if(S >= 125, 0.9, 0))", American(730))));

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
    [InlineData("if(S >= 130, 1, 0)")]
    [InlineData("if(S >= 130, if(S <= 132, 1, 0), 0)")]
    public void A_cap_a_peak_or_a_jump_pays_its_value_along_scenarios(string payoff) =>
        Martingale.Holds(Martingale.Measure(new FlatMarket().Model(), Payoff("A", payoff, American(730)), 730));

    // Where rates are negative, a digital has a second exercise range far beyond its jump.
    [Fact]
    public void A_digital_pays_its_value_along_scenarios_under_moving_rates()
    {
        var model = new FlatMarket { RateVolatility = 0.01, RateCorrelation = 0.3 }.Model();
        Martingale.Holds(Martingale.Measure(model, Payoff("A", "if(S >= 130, 1, 0)", American(1095)), 1095, 8192));
    }

    [Fact]
    public void A_jump_on_quotes_gets_a_warning_and_a_put_none()
    {
        var (model, cancellation) = (new FlatMarket { QuotesOnA = [new(Day(730), 100) { ImpliedVolatility = 0.25 }] }.Model(), TestContext.Current.CancellationToken);
        var trades = AsTrades(Payoff("A", "if(S >= 130, 1, 0)", American(730)), Payoff("A", "max(100 - S, 0)", American(730)));
        var batch = MeshBatch.Plan(model, trades, [], equity => Meshes.SmileOf(model, equity, cancellation))[0];
        var surfaces = batch.RollBack(model, [.. batch.TransitionProblems.Select(problem => problem.Solve(cancellation))], cancellation);
        Assert.Contains("trade 'T0'", Assert.Single(surfaces.Warnings).ToString(), StringComparison.Ordinal);
    }
}
