using static CoDeFi.Solver.Tests.Meshes.Setups;

namespace CoDeFi.Solver.Tests.Meshes;

public class EvenLineTests
{
    /// <summary>
    /// Among more than 100 contracts, which gives each the fewest dates. The references are from QuantLib 1.29's QdFpAmericanEngine with its
    /// high-precision scheme.
    /// </summary>
    [Theory]
    [InlineData(0.05, 0.02, 0.5, "max(80 - S, 0)", 1058, 16.917918)]
    [InlineData(0.1, 0, 0.08, "max(88 - S, 0)", 917, 0.016515)]
    [InlineData(0.02, 0.07, 0.35, "max(S - 136, 0)", 545, 4.916212)]
    [InlineData(0.15, 0.02, 0.3, "max(82 - S, 0)", 3406, 4.647606)]
    [InlineData(0.07, 0.09, 0.4, "max(S - 134, 0)", 7203, 23.704575)]
    [InlineData(0.1, 0.04, 0.8, "max(65 - S, 0)", 459, 11.663624)]
    public void Hard_americans_in_a_large_problem_are_well_within_five_basis_points(double rate, double yield, double volatility, string payoff, int days, double exact)
    {
        var others = Enumerable.Range(1, 100).Select(k => European($"S - {k}", 1));

        var result = On(Stock(volatility, yield: yield), rate, [American(payoff, days / 365.0), .. others]).Solve().Contracts[0];

        Assert.StartsWith("even line", result.Method);
        Assert.Equal(exact, result.Value, Math.Max(1.5e-4 * exact, 5e-4));
        Assert.Equal(exact, result.Value, result.Error);
    }

    [Fact]
    public void Other_payoffs_and_negative_rates_match_a_tree_in_value_and_delta()
    {
        (string Text, Func<double, double> Pay)[] payoffs =
        [
            ("max(105 - S, 0)", level => Math.Max(105 - level, 0)),
            ("abs(S - 95)", level => Math.Abs(level - 95)),
            ("max(S - 120, 90 - S, 0)", level => Math.Max(Math.Max(level - 120, 90 - level), 0)),
            ("S - 100", level => level - 100),
            ("max(S - 100, 0) ^ 2 / 50", level => Math.Pow(Math.Max(level - 100, 0), 2) / 50),
        ];
        var random = new Random(8);
        for (var trial = 0; trial < 4; trial++)
        {
            var market = new BlackScholes(100, random.Between(-0.05, 0.08), random.Between(-0.05, 0.08), random.Between(0.15, 0.4));
            Contract[] contracts = [.. payoffs.Select(payoff => American(payoff.Text, random.Between(0.2, 3)))];

            var results = On(Stock(market.Volatility, yield: market.Yield), market.Rate, contracts).WithPoints(8).Solve().Contracts;

            foreach (var (contract, payoff, result) in contracts.Zip(payoffs, results))
            {
                var (fine, coarse) = (Tree(market, contract.Maturity, payoff.Pay, 2000), Tree(market, contract.Maturity, payoff.Pay, 1000));
                AssertValue((2 * fine.Value) - coarse.Value, result, 3e-5, referenceError: 3e-4);
                Assert.Equal(fine.Delta, result.Delta[0].Values[0], 0.002);
            }
        }
    }

    /// <summary>A binomial tree with the logarithm's exact mean and variance. Its last payoffs are means over cells, so that its error falls steadily as 1 / steps.</summary>
    private static (double Value, double Delta) Tree(BlackScholes market, double maturity, Func<double, double> payoff, int steps)
    {
        var (step, variance) = (maturity / steps, market.Volatility * market.Volatility * maturity / steps);
        var drift = ((market.Rate - market.Yield) * step) - (variance / 2);
        var up = Math.Exp(Math.Sqrt(variance + (drift * drift)));
        var (chance, discount) = ((1 + (drift / Math.Log(up))) / 2, Math.Exp(-market.Rate * step));
        double[] payoffs = [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(rises => payoff(market.Spot * Math.Pow(up, rises)))];
        double CellMean(int rises) => Enumerable.Range(0, 16).Average(part => payoff(market.Spot * Math.Pow(up, rises - 1 + ((part + 0.5) / 8))));
        double[] values = [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(CellMean)];
        var delta = 0.0;
        for (var reach = steps - 1; reach >= 0; reach--)
        {
            delta = (values[steps + 1] - values[steps - 1]) / (market.Spot * (up - (1 / up)));
            for (var node = steps - reach; node <= steps + reach; node += 2)
            {
                values[node] = Math.Max(payoffs[node], discount * double.Lerp(values[node - 1], values[node + 1], chance));
            }
        }

        return (values[steps], delta);
    }
}
