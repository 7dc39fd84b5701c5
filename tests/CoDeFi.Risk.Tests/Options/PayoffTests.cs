using CoDeFi.Finance;
using CoDeFi.Risk.Options;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

public sealed class PayoffTests
{
    private static readonly FlatMarket Still = new();
    private static readonly FlatMarket Stochastic = new() { RateVolatility = 0.01, RateCorrelation = 0.3 };

    [Theory]
    [InlineData(0.25, 1000, 100)]
    [InlineData(0.25, 365, 150)]
    [InlineData(0.5, 3650, 100)]
    public void A_call_written_as_an_expression_has_the_closed_form_value(double volatility, int days, int strike)
    {
        var model = (Stochastic with { Volatility = volatility }).Model();
        Close.Relative(7e-4, ClosedForms.Value(model, Option(strike, true, European(days))), model.MeshValue(Payoff("A", $"max(S - {strike}, 0)", European(days))));
    }

    [Fact]
    public void A_digital_is_the_discounted_chance_of_its_event()
    {
        double chance = MathNet.Numerics.Distributions.Normal.CDF(0, 1, (Math.Log(100 / 107.0) + 0.02 - (0.25 * 0.25 / 2)) / 0.25);
        Close.Relative(5e-4, Math.Exp(-0.03) * chance, Still.Model().MeshValue(Payoff("A", "if(S > 107, 1, 0)", European(365))));
    }

    [Fact]
    public void An_American_put_written_as_an_expression_matches_QuantLib() =>
        Close.Relative(3e-4, 6.090371, new FlatMarket(0.05, 0, 0.2).Model().MeshValue(Payoff("A", "max(100 - S[1], 0)", American(365))));

    [Theory]
    [InlineData(30, 7e-4)]
    [InlineData(1, 3e-3)]
    public void A_knock_out_call_matches_quadrature(int period, double tolerance)
    {
        var contract = Payoff("A", "max(S - 100, 0)", European(360), new KnockOutTerms("S >= 125", "2", Every(period, 360)));
        double expected = Quadrature.Value(Still, Every(period, 360), (day, spot, held) => spot >= 125 ? 2 : day == 360 ? Math.Max(spot - 100, 0) : held, 125);
        Close.Relative(tolerance, expected, Still.Model().MeshValue(contract));
    }

    // The references draw the stock on all the dates from its exact joint law with the bank account, on at least 2^17 Sobol paths (SciPy).
    [Theory]
    [InlineData(0.25, 0.014, 0.4, 91, 12, "max(110 - S, 0)", "S >= 115", "0", 14.512)]
    [InlineData(0.25, 0.014, -0.4, 91, 12, "max(S - 100, 0)", "S <= 85", "0", 15.490)]
    [InlineData(0.15, 0.012, 0.3, 365, 10, "max(110 - S, 0)", "S >= 115", "0", 10.910)]
    [InlineData(0.15, 0.012, 0.3, 365, 10, "min(S, 100)", "S >= 105", "100 + 8 * t", 98.309)]
    [InlineData(0.2, 0.014, 0.4, 7, 104, "max(S - 90, 0)", "S >= 150", "2", 10.031)]
    public void A_knock_out_under_stochastic_rates_matches_an_exact_simulation(
        double volatility, double rateVolatility, double correlation, int period, int dates, string payoff, string when, string pay, double expected)
    {
        var market = Still with { Volatility = volatility, RateVolatility = rateVolatility, RateCorrelation = correlation };
        Close.Relative(2e-3, expected, market.Model().MeshValue(Payoff("A", payoff, European(period * dates), new KnockOutTerms(when, pay, Every(period, period * dates)))));
    }

    // A put's expression is flat out of the money, and a straddle is exercised on a side that depends on the rate.
    [Theory]
    [InlineData("max(100 - S, 0)")]
    [InlineData("abs(S - 100)")]
    public void An_American_expression_pays_its_value_along_scenarios_under_stochastic_rates(string payoff) =>
        Martingale.Holds(Martingale.Measure(Stochastic.Model(), Payoff("A", payoff, American(728)), 728, 8192), Martingale.ExerciseShortfall);

    [Fact]
    public void A_knock_out_comes_before_exercise_on_the_same_date()
    {
        var contract = Payoff("A", "max(110 - S, 0)", Bermudan(120, 720), new KnockOutTerms("S < 80", "t", Every(60, 720)));
        double expected = Quadrature.Value(Still, Every(60, 720), (day, spot, held) => spot < 80 ? day / 365.0 : day % 120 == 0 ? Math.Max(110 - spot, held) : held, 80);
        Close.Relative(1e-3, expected, Still.Model().MeshValue(contract));
    }

    [Fact]
    public void A_payoff_is_paid_at_maturity_whatever_its_sign() =>
        Close.Relative(1e-4, (100 * Math.Exp(-0.02)) - (130 * Math.Exp(-0.06)), Stochastic.Model().MeshValue(Payoff("A", "S - 130", European(730))));

    [Theory]
    [InlineData("A", "log(S - 90)")]
    [InlineData("A|B", "sqrt(S[1] - S[2])")]
    public void A_payoff_without_a_finite_value_is_refused_by_the_trades_name(string equities, string payoff)
    {
        var refusal = Assert.Throws<InputException>(() => Still.Model().MeshValue(Payoff(equities, payoff, European(365))));
        Assert.Contains("trade 'T0'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_exchange_option_matches_Margrabes_formula_under_stochastic_rates()
    {
        // Margrabe (1978): rates cancel, and the ratio of the stocks has volatility σ √(2 − 2ρ).
        double expected = Black.Value(100 * Math.Exp(-0.02), 100 * Math.Exp(-0.02), 0.25 * Math.Sqrt(2), true);
        Close.Relative(1e-3, expected, Stochastic.Model().MeshValue(Payoff("A|B", "max(S[1] - S[2], 0)", European(730))));
    }

    [Fact]
    public void A_Bermudan_call_on_the_better_of_two_stocks_has_its_published_value()
    {
        // Andersen and Broadie (2004), table 2: 13.902 by a lattice, with nine dates in three years.
        var model = new FlatMarket(0.05, 0.1, 0.2) { StockCorrelation = 0 }.Model();
        var dates = new ExerciseSchedule(ExerciseStyle.Bermudan, [.. Enumerable.Range(1, 9).Select(date => Day((int)Math.Round(date * 365 / 3.0)))]);
        Close.Relative(4e-3, 13.902, model.MeshValue(Payoff("A|B", "max(max(S) - 100, 0)", dates)));
    }

    // At the end this compares today's value with a plain simulation of the payments.
    [Theory]
    [InlineData("A", "min(S, 100)", false, "S >= 100", 0.002)]
    [InlineData("A", "max(S - 100, 0)", true, "S >= 130", 0.01)]
    [InlineData("A|B|C", "if(min(S) < 70, min(S), 100)", false, "min(S) >= 100", 0.004)]
    [InlineData("A|B|C", "max(max(S) - 100, 0)", false, null, 0.01)]
    public void Discounted_value_and_payments_are_a_martingale(string equities, string payoff, bool isAmerican, string? when, double tolerance)
    {
        var model = Stochastic.Model();
        var knockOut = when is null ? null : new KnockOutTerms(when, isAmerican ? "0" : "100 + 8 * t", Every(91, 728));
        var contract = Payoff(equities, payoff, isAmerican ? American(728) : European(728), knockOut) with { Quantity = -10 };
        var walk = new WalkRecord(model, contract, WalkRecord.Simulate(model, 728, 16384));
        Close.Relative(tolerance, walk.Today, walk.Today + walk.MartingaleGap());
    }

    [Fact]
    public void An_American_basket_put_pays_its_value_along_scenarios() =>
        Martingale.Holds(Martingale.Measure(Still.Model(), Payoff("A|B|C", "max(100 - mean(S), 0)", American(728)), 728));

    [Fact]
    public void An_autocallable_ends_on_the_first_date_that_its_scenario_is_above_the_barrier()
    {
        var model = Stochastic.Model();
        var dates = Every(100, 500);
        var walk = new WalkRecord(model, Payoff("A", "min(S, 100)", European(500), new KnockOutTerms("S >= 105", "100 + 8 * t", dates)), WalkRecord.Simulate(model, 500, 256));
        var (logs, hasEnded) = (new double[256], new bool[256]);
        Assert.Equal(dates, walk.Payments.Select(payment => payment.Date));
        foreach (var (date, amounts) in walk.Payments)
        {
            walk.Scenarios.LogSpot(Driver.Equity("A"), date, logs);
            for (int i = 0; i < 256; i++)
            {
                double spot = Math.Exp(logs[i]);
                Assert.Equal(hasEnded[i] ? 0 : spot >= 105 ? 100 + (8 * Today.YearsTo(date)) : date == dates[^1] ? Math.Min(spot, 100) : 0, amounts[i], 1e-9);
                hasEnded[i] |= spot >= 105;
            }
        }
    }
}
