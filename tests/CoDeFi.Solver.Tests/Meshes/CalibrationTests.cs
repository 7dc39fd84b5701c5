using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

public class CalibrationTests
{
    private const double Rate = 0.04;
    private static readonly double[] Strikes = [80, 90, 100, 110, 120];

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.25)]
    [InlineData(1)]
    public void Skewed_quotes_are_met_and_other_contracts_follow_their_model_whatever_the_prior(double prior)
    {
        var quotes = Surface(0.25, 0.5, 1);

        var solution = (On(Stock(prior), Rate, European("max(S - 95, 0)", 1), European("max(S - 105, 0)", 0.75)) with { Constraints = quotes }).Solve();

        AssertMatched(quotes, solution);
        Assert.Equal(Skewed(95, 1), solution.Contracts[0].Value, 1e-3);
        Assert.Equal(Skewed(105, 0.75), solution.Contracts[1].Value, 0.002 * Skewed(105, 0.75));
        Assert.Equal([0.25, 0.5, 1], solution.Calibration.Quantiles.Select(curve => curve.Time));
    }

    [Fact]
    public void Quotes_at_one_volatility_turn_any_prior_into_that_model()
    {
        var market = new BlackScholes(100, Rate, 0, 0.2);
        Constraint[] quotes = [.. new[] { 0.25, 2 }.SelectMany(time => Strikes.Select(strike => new Constraint(time, $"max({strike} - S, 0)", market.Put(strike, time))))];

        var solution = (On(Stock(0.35), Rate, Bermudan("max(100 - S, 0)", 3, 10)) with { Constraints = quotes }).WithPoints(128).Solve();

        AssertMatched(quotes, solution);
        Assert.Equal(market.BermudanPut(100, 3, 10), solution.Contracts[0].Value, 0.01);
    }

    /// <summary>Three-month SX5E calls from LeFloch and Mercier's Tables 1 and 3. They give no forward; 3005 is assumed.</summary>
    [Fact]
    public void Real_index_quotes_are_met()
    {
        double[] moneyness = [0.8, 0.9, 0.95, 0.975, 1, 1.025, 1.05, 1.1, 1.2];
        double[] prices = [559.224, 292.61, 180.78, 133.59, 93.76, 61.59, 37.99, 11.34, 0.31];
        Constraint[] quotes = [.. moneyness.Zip(prices, (share, price) => new Constraint(0.25, $"max(S - {share * 3064.03}, 0)", price))];

        var solution = (On(Stock(0.2, 3064.03, 0.077814), 0, European(quotes[4].Payoff, 0.25)) with { Constraints = quotes }).Solve();

        AssertMatched(quotes, solution);
        Assert.Equal(93.76, solution.Contracts[0].MeshValue, 1e-3);
    }

    [Fact]
    public void Quotes_rounded_to_cents_are_met()
    {
        Constraint[] quotes = [.. Enumerable.Range(0, 21).Select(k => 62.5 + (3.5 * k)).Select(strike => new Constraint(1, $"max(S - {strike}, 0)", Math.Round(Skewed(strike, 1), 2)))];

        AssertMatched(quotes, Calibrate(quotes));
    }

    [Fact]
    public void Quotes_may_be_digitals_powers_forwards_and_repeats()
    {
        Constraint[] quotes =
        [
            new(1, "S > 110", 0.35), new(1, "S ^ 2", 10_950), new(1, "S", 100),
            new(1, "max(S - 100, 0)", 10), new(1, "max(100 - S, 0)", 10 - 100 + (100 * Math.Exp(-Rate))),
        ];

        AssertMatched(quotes, Calibrate(quotes));
    }

    [Fact]
    public void Quotes_on_one_factor_of_several_shape_that_factor_alone()
    {
        var quotes = Surface(1);
        var problem = On(Stock(0.25), Rate, European("max(S - 90, 0) + max(T - 100, 0)", 1), Bermudan("max(100 - T, 0) + 0 * S", 1, 4));

        var solution = (problem with { Factors = [Stock(0.3, name: "T"), .. problem.Factors], Correlation = 0.5, Constraints = quotes }).WithPoints(200).Solve();

        var other = new BlackScholes(100, Rate, 0, 0.3);
        AssertMatched(quotes, solution);
        AssertValue(Skewed(90, 1) + other.Call(100, 1), solution.Contracts[0], 1e-4);
        AssertValue(other.BermudanPut(100, 1, 4), solution.Contracts[1], 5e-3);
    }

    [Fact]
    public void A_joint_mesh_meets_constraints_on_several_factors()
    {
        Constraint[] quotes = [new(1, "max(mean(S) - 100, 0)", 9), new(1, "S[1] * S[2]", 10_700), new(0.5, "max(S[3] - 100, 0)", 7)];
        var problem = On(Stock(0.2, count: 3), Rate, European(quotes[0].Payoff, 1)) with { Correlation = 0.3, Constraints = quotes };

        var solution = (problem with { Mesh = new MeshSettings { Method = MeshMethod.Joint, Points = 128 } }).Solve();

        AssertMatched(quotes, solution);
        Assert.Equal(9, solution.Contracts[0].MeshValue, 1e-7);
    }

    [Theory]
    [InlineData(2, 1.5, ArbitrageKind.Butterfly, new[] { 1, 2, 3 })]
    [InlineData(4, 4, ArbitrageKind.CallSpread, new[] { 3, 4 })]
    [InlineData(0, -5, ArbitrageKind.Bounds, new[] { 0 })]
    public void A_wrong_price_is_named_and_spoils_no_other_fit(int wrong, double change, ArbitrageKind kind, int[] involved)
    {
        var quotes = Surface(1);
        quotes[wrong] = quotes[wrong] with { Price = quotes[wrong].Price + change };

        var calibration = Calibrate(quotes).Calibration;

        Assert.False(calibration.Matched);
        Assert.Equal(involved, Assert.Single(calibration.Arbitrage, found => found.Kind == kind).Constraints);
        Assert.All(calibration.Constraints.Where((_, index) => !involved.Contains(index)), fit => Assert.Equal(fit.Target, fit.Fitted, 1e-3));
        Assert.All(calibration.Constraints, fit => Assert.Equal(fit.Target, fit.Fitted, Math.Abs(change) + 0.1));
    }

    [Fact]
    public void Prices_that_fall_with_maturity_are_a_calendar_arbitrage_and_still_give_a_martingale()
    {
        Constraint[] quotes = [.. Surface(0.5, 0.6).Select(quote => quote with { Time = 1.1 - quote.Time })];

        var solution = (On(Stock(0.25), Rate, Bermudan("max(100 - S, 0)", 0.6, 12)) with { Constraints = quotes }).WithPoints(128).Solve();

        Assert.False(solution.Calibration.Matched);
        Assert.Contains(solution.Calibration.Arbitrage, found => found.Kind == ArbitrageKind.Calendar);
        Assert.InRange(solution.Diagnostics.MartingaleError, 0, 1e-6);
        Assert.InRange(solution.Contracts[0].Value, 5, 8);
    }

    [Theory]
    [InlineData("max(S - 100, 0)", 10, "max(100 - S, 0)", 10)]
    [InlineData("S > 100", 0.3, "S > 110", 0.4)]
    public void Other_contradictions_are_not_passed_off_as_a_match(string first, double firstPrice, string second, double secondPrice)
    {
        var calibration = Calibrate([new(1, first, firstPrice), new(1, second, secondPrice)]).Calibration;

        Assert.False(calibration.Matched);
        Assert.Equal(ArbitrageKind.Other, Assert.Single(calibration.Arbitrage).Kind);
    }

    [Fact]
    public void A_butterfly_that_costs_nothing_is_called_no_arbitrage_and_its_advice_works()
    {
        var quotes = Surface(1);
        quotes[2] = quotes[2] with { Price = (quotes[1].Price + quotes[3].Price) / 2 };

        var calibration = Calibrate(quotes).Calibration;

        var gap = Assert.Single(calibration.Arbitrage);
        Assert.Equal((false, ArbitrageKind.Other), (calibration.Matched, gap.Kind));
        Assert.Equal([1, 2, 3], gap.Constraints);
        Assert.Contains("no arbitrage", gap.Message);
        Assert.True(Calibrate([.. quotes[..2], .. quotes[3..]]).Calibration.Matched);
    }

    [Fact]
    public void Any_noisy_quotes_give_a_fit_free_of_arbitrage_and_a_value()
    {
        var random = new Random(6);
        for (var trial = 0; trial < 10; trial++)
        {
            var noise = Math.Exp(random.Between(-5, 0));
            Constraint[] quotes = [.. Surface(0.5, 1).Select(quote => quote with { Price = quote.Price * (1 + (noise * random.Between(-1, 1))) })];

            var solution = (On(Stock(0.25), Rate, Bermudan("max(100 - S, 0)", 1, 6)) with { Constraints = quotes }).WithPoints(100).Solve();

            double[] fitted = [.. solution.Calibration.Constraints.Select(fit => fit.Fitted)];
            Assert.All([1, 2, 3, 6, 7, 8], k => Assert.True(fitted[k - 1] + fitted[k + 1] >= (2 * fitted[k]) - 1e-9));
            Assert.Equal(solution.Calibration.Matched, solution.Calibration.Constraints.All(fit => Math.Abs(fit.Fitted - fit.Target) < 1e-4));
            Assert.InRange(solution.Contracts[0].Value, fitted[7] - 100 + (100 * Math.Exp(-Rate)) - 1e-6, 100);
        }
    }

    /// <summary>A displaced diffusion: the driftless state plus 60 is lognormal.</summary>
    private static double Skewed(double strike, double time) => new BlackScholes(160, 0, 0, 0.16).Call((strike * Math.Exp(-Rate * time)) + 60, time);

    private static Constraint[] Surface(params double[] times) =>
        [.. times.SelectMany(time => Strikes.Select(strike => new Constraint(time, $"max(S - {strike}, 0)", Skewed(strike, time))))];

    private static Solution Calibrate(Constraint[] quotes) => (On(Stock(0.25), Rate) with { Constraints = quotes }).Solve();

    private static void AssertMatched(Constraint[] quotes, Solution solution)
    {
        Assert.Empty(solution.Calibration.Arbitrage);
        Assert.True(solution.Calibration.Matched);
        Assert.All(quotes.Zip(solution.Calibration.Constraints), pair => Assert.Equal(pair.First.Price, pair.Second.Fitted, 1e-6));
    }
}
