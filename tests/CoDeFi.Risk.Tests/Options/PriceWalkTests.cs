using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

public sealed class PriceWalkTests
{
    private static readonly FlatMarket Stochastic = new(0.04) { RateVolatility = 0.01, DollarRateVolatility = 0.01, RateCorrelation = 0.3 };

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, true, false)]
    [InlineData(true, false, false)]
    [InlineData(true, true, false)]
    [InlineData(true, false, true)]
    [InlineData(true, true, true)]
    public void Discounted_value_and_payments_are_a_martingale(bool ratesMove, bool isAmerican, bool isCurrency)
    {
        var model = (ratesMove ? Stochastic : new FlatMarket(0.04)).Model();
        var exercise = isAmerican ? American(720) : Bermudan(100, 700);
        Piece option = isCurrency ? new FxOption("USD", "EUR", -1000, 0.88, true, exercise) : Option(105, false, exercise) with { Quantity = -3 };

        // Exercise between steps is bridged with pseudo-random numbers, so these need more scenarios for the same error.
        Martingale.Holds(Martingale.Measure(model, option, 720, isAmerican ? 8192 : 4096), isAmerican && isCurrency ? Martingale.ExerciseShortfall : 0);
    }

    [Fact]
    public void An_option_that_is_never_exercised_follows_the_closed_form_in_every_scenario()
    {
        var model = (Stochastic with { Rate = 0.08, Yield = 0 }).Model();
        var walk = new WalkRecord(model, Option(110, true, Bermudan(250, 1000)), WalkRecord.Simulate(model, 900, 1024));
        foreach (int step in walk.Steps)
        {
            double time = Today.YearsTo(walk.Scenarios.Dates[step]), expiry = 1000 / 365.0, deviation = Math.Sqrt(model.EquityForwardVariance("A", time, expiry));
            var states = new double[1024];
            walk.Scenarios.RateState("EUR", walk.Scenarios.Dates[step], states);
            for (int i = 0; i < 1024; i++)
            {
                double bond = model.Rates("EUR").Bond(time, expiry, states[i]);
                double expected = Black.Value(Math.Exp(walk.Scenarios.LogSpot(Driver.Equity("A"), step)[i]), 110 * bond, deviation, true);
                Assert.Equal(expected, walk.ValuesOn(step)[i], 0.01 + (0.003 * expected));
            }
        }
    }

    [Fact]
    public void The_chance_of_American_exercise_does_not_depend_on_the_dates()
    {
        var model = new FlatMarket(0.06, 0).Model();
        double ShareExercised(int period)
        {
            var walk = new WalkRecord(model, Option(110, false, American(730)), WalkRecord.Simulate(model, 360, 16384, period));
            return walk.Payments.Where(payment => payment.Date <= Day(360)).Sum(payment => payment.Amounts.Count(amount => amount != 0)) / 16384.0;
        }

        // Watching the boundary only on monthly dates would give about a fifth less than watching it all the time.
        Close.Relative(0.02, ShareExercised(2), ShareExercised(30));
    }

    [Fact]
    public void An_option_that_is_best_exercised_today_pays_today()
    {
        var model = new FlatMarket(0.06, 0).Model();
        var walk = new WalkRecord(model, Option(180, false, American(365)) with { Quantity = -2 }, WalkRecord.Simulate(model, 90, 128));
        Assert.Equal(-160, walk.Today, 9);
        Assert.Equal(Today, Assert.Single(walk.Payments).Date);
        Assert.Equal(0, walk.MartingaleGap(), 9);
    }

    [Fact]
    public void Extreme_terms_give_finite_values_within_bounds()
    {
        var random = new Random(41);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (int trial = 0; trial < 80; trial++)
        {
            var market = new FlatMarket(Any(-0.02, 0, 0.1), Any(-0.03, 0, 0.1), Any(0, 0.01, 1.0)) { RateVolatility = Any(0, 1e-7, 0.02), RateCorrelation = Any(-0.45, 0.45), MeanReversion = Any(0, 0.5) };
            var (days, strike, isCall) = (Any(1, 2, 45, 1500), Any(0, 1, 100, 1000.0), Any(true, false));
            var option = Option(strike, isCall, days < 45 ? American(days) : Any(American(days), Bermudan(days / 3, days)));
            var walk = new WalkRecord(market.Model(), option, WalkRecord.Simulate(market.Model(), Math.Min(days, 600), 128));
            double european = ClosedForms.Value(market.Model(), option), most = 1.2 * (isCall ? 100 : strike);
            Assert.True(walk.Today >= european - 1e-5 && walk.Today <= most + 1e-9 && double.IsFinite(walk.MartingaleGap()), $"{walk.Today} against {european} for {option}, {days} days, in {market}");
        }
    }

    [Fact]
    public void Bought_and_sold_options_cancel_in_every_scenario()
    {
        var model = Stochastic.Model();
        var (scenarios, option) = (WalkRecord.Simulate(model, 400, 256), Option(110, false, American(400)));
        var (bought, sold) = (new WalkRecord(model, option, scenarios), new WalkRecord(model, option with { Quantity = -1 }, scenarios));
        Assert.Contains(bought.ValuesOn(5), value => value > 0);
        Assert.All(bought.Steps.ToArray(), step => Assert.Equal(bought.ValuesOn(step), sold.ValuesOn(step).Select(value => -value)));
    }
}
