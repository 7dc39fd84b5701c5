using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

/// <summary>What "any time" must get right beside a plain value: awkward payoffs, profiles and surfaces.</summary>
public class AmericanTests
{
    private static readonly BlackScholes Market = new(100, 0.05, 0, 0.25);

    private static readonly Contract[] Crowd = [.. Enumerable.Range(1, 100).Select(k => European($"S - {k}", 1))];

    /// <summary>Below its top each is a call without dividends, so it is held until it touches the top.</summary>
    [Theory]
    [InlineData("max(10 - abs(S - 120), 0)", 110)]
    [InlineData("if(S <= 120, max(S - 100, 0), 0)", 100)]
    public void A_payoff_with_a_summit_is_worth_a_knock_out_with_a_rebate(string payoff, double strike)
    {
        var result = On(Stock(0.25), 0.05, American(payoff, 1)).WithPoints(8).Solve().Contracts[0];

        AssertValue(Market.UpAndOutCall(strike, 120, 1) + ((120 - strike) * Market.OneTouch(120, 1)), result, 1e-3);
    }

    /// <summary>Exercise at the top is one rule among all, so it bounds the value from below.</summary>
    [Fact]
    public void The_error_of_a_smooth_but_narrow_payoff_reaches_what_a_simple_rule_earns()
    {
        var result = On(Stock(0.25), 0.05, [American("exp(-((S - 120) ^ 2))", 1), .. Crowd]).WithPoints(8).Solve().Contracts[0];

        Assert.InRange(Market.OneTouch(120, 1), result.Value - result.Error, result.Value + result.Error);
    }

    /// <summary>The references are from a Cox-Ross-Rubinstein tree of 6,000 steps, whose value at each time is rolled back with zero where it is exercised.</summary>
    [Theory]
    [InlineData(MeshMethod.Automatic)]
    [InlineData(MeshMethod.Projected)]
    public void A_profile_leaves_out_all_exercise_up_to_its_date(MeshMethod method)
    {
        var problem = On(Stock(0.2), 0.06, American("max(100 - S, 0)", 1)) with { ProfileTimes = [0.25, 0.75], Mesh = new MeshSettings { Method = method } };

        var profile = problem.Solve(threads: 2).Contracts[0].Profile;

        Assert.Equal(4.8875, profile[0].ExpectedValue, 0.01 * 4.8875);
        Assert.Equal(1.2884, profile[1].ExpectedExposure, 0.02 * 1.2884);
    }

    [Fact]
    public void A_whole_surface_stays_fine_in_a_large_problem()
    {
        var result = On(Stock(0.2), 0.08, [American("max(80 - S, 0)", 1), .. Crowd]).Solve(SurfaceDetail.Full, threads: 2).Contracts[0];

        Assert.Equal((72, 320), (result.Surface.Count, result.Surface[0].Values.Count));
    }
}
