using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

/// <summary>Payoff trades on several equities under rates that move.</summary>
public sealed class BasketRateTests
{
    /// <summary>Three standard errors of a value and a reference that each have one of 0.1%.</summary>
    private const double Tolerance = 0.004;

    // The references draw both stocks on all the dates from their exact joint law with the bank account, on 2^19 Sobol paths (SciPy).
    [Theory]
    [InlineData(0.25, 0.014, 0.4, 91, 12, "max(110 - mean(S), 0)", "mean(S) >= 115", "0", 13.527)]
    [InlineData(0.25, 0.014, -0.4, 91, 12, "max(mean(S) - 100, 0)", "min(S) <= 80", "0", 11.942)]
    [InlineData(0.15, 0.012, 0.3, 365, 10, "max(110 - mean(S), 0)", "mean(S) >= 115", "0", 10.078)]
    [InlineData(0.15, 0.012, 0.3, 365, 10, "min(min(S), 100)", "min(S) >= 105", "100 + 8 * t", 90.276)]
    public void A_knock_out_matches_an_exact_simulation(
        double volatility, double rateVolatility, double correlation, int period, int dates, string payoff, string when, string pay, double expected)
    {
        var model = new FlatMarket(Volatility: volatility) { RateVolatility = rateVolatility, RateCorrelation = correlation }.Model();
        Close.Relative(Tolerance, expected, model.MeshValue(Payoff("A|B", payoff, European(period * dates), new KnockOutTerms(when, pay, Every(period, period * dates)))));
    }

    [Theory]
    [InlineData(3, 0.4)]
    [InlineData(3, -0.4)]
    [InlineData(10, 0.3)]
    public void A_Bermudan_put_on_a_geometric_mean_matches_a_two_factor_lattice(int years, double correlation)
    {
        var market = new FlatMarket(Volatility: 0.2) { RateVolatility = 0.012, RateCorrelation = correlation };
        var (stock, exercise) = (GeometricMean(market), Bermudan(36 * years, 360 * years));
        double expected = ClosedForms.Value(stock.Model(), Option(100, false, exercise)) + TwoFactorLattice.Premium(stock, 100, false, 360 * years / 365.0, 10);
        Close.Relative(Tolerance, expected, market.Model().MeshValue(Payoff("A|B", "max(100 - geomean(S), 0)", exercise)));
    }

    // Leaving out the scenario's rate would be off by about a quarter of the mean value here.
    [Fact]
    public void A_value_along_scenarios_follows_the_scenarios_rate()
    {
        var market = new FlatMarket(Volatility: 0.2) { RateVolatility = 0.012, RateCorrelation = 0.3 };
        var (model, stock) = (market.Model(), GeometricMean(market));
        var walk = new WalkRecord(model, Payoff("A|B", "max(100 - geomean(S), 0)", European(3650)), WalkRecord.Simulate(model, 1825, 1024, period: 365));
        int step = walk.Scenarios.Dates.IndexOf(Day(1825));
        double deviation = Math.Sqrt(stock.Model().EquityForwardVariance("A", 5, 10));
        var states = new double[1024];
        walk.Scenarios.RateState("EUR", Day(1825), states);
        double[] expected = [.. Enumerable.Range(0, 1024).Select(i =>
        {
            double bond = model.Rates("EUR").Bond(5, 10, states[i]);
            double spot = Math.Exp(0.5 * (walk.Scenarios.LogSpot(Driver.Equity("A"), step)[i] + walk.Scenarios.LogSpot(Driver.Equity("B"), step)[i]));
            return bond * Black.Value(spot * Math.Exp(-5 * stock.Yield) / bond, 100, deviation, false);
        })];
        Assert.InRange(expected.Zip(walk.ValuesOn(step), (exact, fitted) => Math.Abs(fitted - exact)).Sum() / expected.Sum(), 0, 0.02);
    }

    // Today's value is simulated too, so its error counts beside that of the scenarios.
    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.3)]
    public void An_American_put_pays_its_value_along_scenarios(double correlation)
    {
        var model = new FlatMarket { RateVolatility = 0.01, RateCorrelation = correlation }.Model();
        Assert.All(
            Martingale.Measure(model, Payoff("A|B|C", "max(100 - mean(S), 0)", American(728)), 728),
            step => Assert.InRange(Math.Abs(step.Gap), 0, Math.Min(0.01, 3 * double.Hypot(0.001, step.Error))));
    }

    /// <summary>The geometric mean of two stocks with a correlation of ½ is a stock with ¾ of their variance, and a yield higher by half the rest.</summary>
    private static FlatMarket GeometricMean(FlatMarket market) => market with
    {
        Volatility = market.Volatility * Math.Sqrt(0.75),
        Yield = market.Yield + (market.Volatility * market.Volatility / 8),
        RateCorrelation = market.RateCorrelation / Math.Sqrt(0.75),
    };
}
