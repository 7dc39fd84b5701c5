using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

public class OneFactorTests
{
    private static readonly BlackScholes Market = new(100, 0.05, 0, 0.2);

    /// <summary>The example of docs/library.md. QuantLib's fixed-point American engine gives 4.48667.</summary>
    [Fact]
    public void The_library_example_prices_an_american_put()
    {
        var problem = new Problem
        {
            Rate = 0.06,
            Factors = [new Factor { Name = "S", Spot = [36], Volatility = [0.2] }],
            Contracts = [new Contract("put", "max(40 - S, 0)", Maturity: 1) { Exercise = Schedule.American }],
        };

        var put = MeshSolver.Solve(problem, cancellation: Token).Contracts[0];

        AssertValue(4.48667, put, 5e-5);
        Assert.Equal(-0.697, put.Delta[0].Values[0], 1e-3);
    }

    [Theory]
    [InlineData(0.2, 1, 110)]
    [InlineData(0.2, 1, 250)]
    [InlineData(0.2, 1e-6, 100)]
    [InlineData(0.2, 100, 100)]
    [InlineData(1.5, 10, 100)]
    [InlineData(0.001, 1, 105)]
    public void Europeans_match_black_and_scholes(double volatility, double maturity, double strike)
    {
        var market = Market with { Volatility = volatility };

        var results = On(Stock(volatility), 0.05, European($"max(S - {strike}, 0)", maturity), European($"S > {strike}", maturity)).Solve().Contracts;

        AssertValue(market.Call(strike, maturity), results[0], 2e-5);
        AssertValue(market.Digital(strike, maturity), results[1], 2e-3);
        Assert.Equal(market.CallDelta(strike, maturity), results[0].Delta[0].Values[0], 1e-5);
    }

    [Fact]
    public void Bermudans_and_knock_outs_match_a_convolution_and_their_errors_cover_the_gap()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 10; trial++)
        {
            var market = new BlackScholes(100, random.Between(0.01, 0.1), random.Between(0, 0.05), random.Between(0.1, 0.5));
            var (maturity, dates, strike) = (random.Between(0.25, 4), random.Next(2, 13), random.Between(90, 110));
            var barrier = strike * Math.Exp(market.Volatility * Math.Sqrt(maturity) * (1 + (trial * 0.3)));
            var put = Bermudan($"max({strike} - S, 0)", maturity, dates);
            var call = European($"max(S - {strike}, 0)", maturity) with { KnockOut = new KnockOut($"S >= {barrier}", "2", Schedule.Evenly(dates)) };
            Contract[] contracts = [put, call, put with { Id = "both", KnockOut = call.KnockOut }];

            var results = On(Stock(market.Volatility, yield: market.Yield), market.Rate, contracts).WithPoints(200).Solve().Contracts;

            double Knocked(Func<double, double> payoff, bool exercises) =>
                market.OnDates(maturity, dates, payoff, (level, held) => level >= barrier ? 2 : exercises ? Math.Max(held, payoff(level)) : held, barrier);
            AssertValue(market.BermudanPut(strike, maturity, dates), results[0], 2e-4, 2e-4);
            AssertValue(Knocked(level => Math.Max(level - strike, 0), false), results[1], 1e-3, 5e-4);
            AssertValue(Knocked(level => Math.Max(strike - level, 0), true), results[2], 2e-4, 2e-4);
        }
    }

    [Fact]
    public void Barriers_watched_at_every_moment_match_their_closed_forms()
    {
        var knockOut = new KnockOut("S >= 115", "0", Schedule.American);
        var capped = Market.UpAndOutCall(100, 115, 1) + (15 * Market.OneTouch(115, 1));
        (Contract Contract, double Exact)[] cases =
        [
            (American("S >= 115", 1), Market.OneTouch(115, 1)),
            (American("S >= 190", 1), Market.OneTouch(190, 1)),
            (European("max(S - 100, 0)", 1) with { KnockOut = knockOut with { When = "S >= 200" } }, Market.UpAndOutCall(100, 200, 1)),
            (American("min(max(S - 100, 0), 15)", 1), capped),
            (American("max(S - 100, 0)", 1) with { KnockOut = knockOut }, capped),
        ];

        var results = On(Stock(0.2), 0.05, [.. cases.Select(one => one.Contract)]).WithPoints(32).Solve().Contracts;

        Assert.All(cases.Zip(results), pair => AssertValue(pair.First.Exact, pair.Second, 2e-3));
    }

    /// <summary>The references are from QuantLib 1.29's QdFpAmericanEngine with its high-precision scheme.</summary>
    [Fact]
    public void Americans_of_many_maturities_share_a_mesh_and_keep_their_accuracy()
    {
        (string Payoff, int Days, double Exact)[] cases =
        [
            ("max(100 - S, 0)", 61, 3.845681),
            ("max(110 - S, 0)", 150, 12.082364),
            ("max(95 - S, 0)", 290, 5.484951),
            ("max(125 - S, 0)", 400, 26.113371),
            ("max(S - 80, 0)", 555, 25.606906),
            ("max(90 - S, 0)", 700, 6.700434),
            ("max(S - 120, 0)", 1000, 11.819163),
        ];

        var solution = On(Stock(0.25, yield: 0.02), 0.05, [.. cases.Select(one => American(one.Payoff, one.Days / 365.0))]).WithPoints(192).Solve();

        Assert.All(cases.Zip(solution.Contracts), pair => AssertValue(pair.First.Exact, pair.Second, 5e-5, 1e-6));
        Assert.All(cases.Zip(solution.Contracts), pair => Assert.Equal(pair.First.Exact, pair.Second.MeshValue, 1e-3 * pair.First.Exact));
        Assert.Single(solution.Contracts.DistinctBy(one => one.Method));
    }

    [Fact]
    public void A_normal_factor_matches_bachelier_in_value_and_exposure()
    {
        var factor = new Factor { Name = "X", Model = FactorModel.Normal, Spot = [-1], Yield = [-0.1], Volatility = [2] };
        double[] times = [0.5, 2];

        var results = (On(factor, 0, European("max(X + exp(0.2), 0)", 2), European("X + exp(0.2)", 2)) with { ProfileTimes = times }).Solve().Contracts;

        // The forward of X at maturity is −exp(0.2). Seen from time t, it has this deviation.
        static double Deviation(double time) => 2 * Math.Exp(0.2) * Math.Sqrt((1 - Math.Exp(-0.2 * time)) / 0.2);
        AssertValue(Deviation(2) / Math.Sqrt(2 * Math.PI), results[0], 1e-7);
        Assert.All(results[1].Profile, point => Assert.Equal(Deviation(point.Time) / Math.Sqrt(2 * Math.PI), point.ExpectedExposure, 1e-6));
        Assert.All(results[1].Profile, point => Assert.Equal(1.644854 * Deviation(point.Time), point.Quantiles[3], 1e-3));
    }

    /// <summary>By Sparre Andersen's theorem, a symmetric walk stays below its start for n steps with the chance C(2n, n) / 4ⁿ.</summary>
    [Theory]
    [InlineData(FactorModel.Normal, 1e9, 1)]
    [InlineData(FactorModel.Lognormal, 100, 1e-8)]
    public void A_factor_that_moves_little_next_to_its_level_still_moves(FactorModel model, double spot, double volatility)
    {
        var survival = European("1", 1) with { KnockOut = new KnockOut($"S > {spot}", "0", Schedule.Evenly(4)) };

        var result = On(Stock(volatility, spot) with { Model = model }, 0, survival).WithPoints(128).Solve().Contracts[0];

        AssertValue(70.0 / 256, result, 1e-3);
    }

    /// <summary>The references are from a Fourier convolution on 8,192 points, and from QuantLib's QdFpAmericanEngine.</summary>
    [Fact]
    public void Puts_far_out_of_the_money_keep_their_relative_accuracy()
    {
        var results = On(Stock(0.2), 0.08, Bermudan("max(80 - S, 0)", 0.25, 10), American("max(80 - S, 0)", 0.25)).WithPoints(32).Solve().Contracts;

        AssertValue(0.022163, results[0], 1e-4, 1e-6);
        AssertValue(0.022398, results[1], 2e-4, 1e-6);
    }

    [Fact]
    public void A_profile_leaves_out_what_has_ended()
    {
        var knocked = European("1", 1) with { KnockOut = new KnockOut("S > 105", "3", Schedule.At(0.5)) };
        var exercised = European("if(t < 1, 2 * (S > 105), 1)", 1) with { Exercise = Schedule.At(0.5) };

        var results = (On(Stock(0.2), 0.05, knocked, exercised) with { ProfileTimes = [0.75, 0, 0.5, 1.5] }).WithPoints(200).Solve().Contracts;

        var survivor = Math.Exp(-0.05) - (Math.Exp(-0.025) * Market.Digital(105, 0.5));
        Assert.Equal(survivor, results[0].Profile[0].ExpectedValue, 1e-5);
        Assert.Equal(survivor, results[1].Profile[0].ExpectedValue, 1.0 / 200);
        Assert.Equal([0, 0], results[0].Profile[0].Quantiles.Take(2));
        Assert.Equal(results[0].Value, results[0].Profile[1].ExpectedValue);
        Assert.Equal(survivor + (3 * Market.Digital(105, 0.5)), results[0].Profile[2].ExpectedValue, 3e-5);
        AssertValue(survivor + (2 * Market.Digital(105, 0.5)), results[1], 2e-5);
        Assert.Equal(0, results[0].Profile[3].ExpectedExposure);
    }

    [Fact]
    public void What_ends_today_is_worth_what_it_pays()
    {
        var knocked = European("S", 1) with { KnockOut = new KnockOut("S >= 90", "S / 2", Schedule.At(0, 1)) };

        var results = (On(Stock(0.2), 0.05, American("max(190 - S, 0)", 1), knocked) with { ProfileTimes = [0.5] }).WithPoints(32).Solve().Contracts;

        Assert.Equal([90, 50], results.Select(one => one.Value));
        Assert.Equal([-1, 0.5], results.Select(one => Math.Round(one.Delta[0].Values[0], 6)));
        Assert.All(results, one => Assert.Equal(0, one.Profile[0].ExpectedValue));
    }

    [Fact]
    public void Without_volatility_an_american_waits_for_its_best_moment()
    {
        var results = On(Stock(0, yield: 0.02), 0.05, European("max(S - 50, 0)", 1), American("max(S - 50, 0)", 30)).WithPoints(8).Solve().Contracts;

        static double At(double time) => (100 * Math.Exp(-0.02 * time)) - (50 * Math.Exp(-0.05 * time));
        AssertValue(At(1), results[0], 1e-12);
        Assert.Equal(Math.Exp(-0.02), results[0].Delta[0].Values[0], 1e-9);
        AssertValue(At(Math.Log(1.25) / 0.03), results[1], 1e-4);
    }

    [Fact]
    public void Thirty_two_thousand_contracts_share_the_matrices_of_one_mesh()
    {
        static double Strike(int index) => 90 + (index / 1024.0);
        var problem = On(Stock(0.2), 0.05, [.. Enumerable.Range(0, 32_768).Select(index => Bermudan($"max({Strike(index)} - S, 0)", 1, 4))]);

        var solution = problem.WithPoints(64).Solve();

        // Three steps on the mesh, and three on the coarser one that measures its error.
        Assert.Equal(6, solution.Diagnostics.Matrices);
        Assert.All([0, 511, 512, 20_000, 32_767], index => AssertValue(Market.BermudanPut(Strike(index), 1, 4), solution.Contracts[index], 2e-3, 1e-4));
    }
}
