using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

public sealed class EarlyExerciseTests
{
    // QuantLib 1.29, QdFpAmericanEngine with its high-precision scheme, for a spot of 100.
    [Theory]
    [InlineData(100, 365, 0.05, 0, 0.2, false, 6.090371)]
    [InlineData(120, 365, 0.06, 0, 0.2, false, 20.028798)]
    [InlineData(130, 1095, 0.04, 0, 0.2, false, 30.242852)]
    [InlineData(70, 1095, 0.04, 0, 0.2, false, 1.144161)]
    [InlineData(100, 7, 0.03, 0.01, 0.3, false, 1.639432)]
    [InlineData(100, 1095, 0.02, 0.06, 0.4, true, 21.128931)]
    [InlineData(80, 730, -0.01, 0.03, 0.25, true, 21.830108)]
    [InlineData(70, 1095, 0.02, 0.05, 0.18, true, 30.000000)]
    [InlineData(100, 3650, 0.05, 0.04, 0.5, true, 46.415041)]
    [InlineData(100, 3650, 0.08, 0, 0.15, false, 4.796913)]
    public void American_options_match_QuantLib(double strike, int days, double rate, double yield, double volatility, bool isCall, double expected) =>
        Close.Relative(3e-4, expected, new FlatMarket(rate, yield, volatility).Model().MeshValue(Option(strike, isCall, American(days))));

    [Fact]
    public void Bermudan_options_match_quadrature()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 30; trial++)
        {
            var market = RandomMarket(random);
            var (strike, isCall, period) = (random.Next(75, 130), random.Next(2) == 0, random.Next(30, 200));
            var option = Option(strike, isCall, Bermudan(period, period * random.Next(4, 13)));
            double expected = Quadrature.Value(market, option.Exercise.Dates, (_, spot, held) => Math.Max(held, isCall ? spot - strike : strike - spot), strike);
            Close.Relative(1e-4, expected, market.Model().MeshValue(option), $"{market} {option}");
        }
    }

    [Fact]
    public void American_is_worth_at_least_Bermudan_and_that_at_least_European_under_stochastic_rates()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 100; trial++)
        {
            var market = RandomMarket(random) with { RateVolatility = 0.015 * random.NextDouble(), DollarRateVolatility = 0.01, RateCorrelation = random.NextDouble() - 0.5 };
            var (model, moneyness, isCall, period) = (market.Model(), 0.6 + (0.9 * random.NextDouble()), random.Next(2) == 0, random.Next(5, 200));
            Piece With(ExerciseSchedule exercise) => trial % 2 == 0
                ? Option(100 * moneyness, isCall, exercise)
                : new FxOption("USD", "EUR", 100, FlatMarket.DollarSpot * moneyness, isCall, exercise);
            double european = ClosedForms.Value(model, With(European(8 * period)));
            var (bermudan, american) = (model.MeshValue(With(Bermudan(period, 8 * period))), model.MeshValue(With(American(8 * period))));
            Assert.True(bermudan >= european - 1e-9 && american >= bermudan - 1e-6, $"{american}, {bermudan} and {european} for {With(European(8 * period))} in {market}");
        }
    }

    [Fact]
    public void A_call_on_a_stock_without_dividends_is_never_exercised()
    {
        var model = new FlatMarket(Yield: 0).Model();
        Close.Relative(1e-12, ClosedForms.Value(model, Option(90, true, European(1000))), model.MeshValue(Option(90, true, American(1000))));
    }

    [Fact]
    public void An_American_currency_call_is_a_put_on_the_other_currency()
    {
        var model = new FlatMarket { RateVolatility = 0.01, DollarRateVolatility = 0.008, RateCorrelation = -0.3 }.Model();
        double call = model.MeshValue(new FxOption("USD", "EUR", 1000, 0.88, true, American(700)));
        double put = model.MeshValue(new FxOption("EUR", "USD", 880, 1 / 0.88, false, American(700)));
        Close.Relative(2e-4, call, put * FlatMarket.DollarSpot);
    }

    [Theory]
    [InlineData(0.25, false, 3, 0, 0.03)]
    [InlineData(0.25, false, 3, 0.4, 0.03)]
    [InlineData(0.25, false, 3, -0.4, 0.03)]
    [InlineData(0.25, true, 3, 0.4, 0.03)]
    [InlineData(0.18, false, 3, 0, 0.005)]
    [InlineData(0.1, false, 1, 0, 0.03)]
    [InlineData(0.1, false, 3, 0, 0.03)]
    public void American_options_under_stochastic_rates_match_a_two_factor_lattice(double volatility, bool isCall, int years, double correlation, double rate)
    {
        var market = new FlatMarket(rate, isCall ? 0.05 : 0.01, volatility) { RateVolatility = 0.01, RateCorrelation = correlation };
        var (model, exercise) = (market.Model(), American(365 * years));
        double expected = ClosedForms.Value(model, Option(100, isCall, exercise)) + TwoFactorLattice.Premium(market, 100, isCall, years);
        Close.Relative(5e-4, expected, model.MeshValue(Option(100, isCall, exercise)), "The option");
        Close.Relative(1e-3, expected, model.MeshValue(Payoff("A", isCall ? "max(S - 100, 0)" : "max(100 - S, 0)", exercise)), "The expression");
    }

    [Theory]
    [InlineData(0.25, 3, 5e-4)]
    [InlineData(0.25, 10, 5e-4)]
    [InlineData(0.1, 3, 1.5e-3)]
    public void Bermudan_options_under_stochastic_rates_match_a_two_factor_lattice(double volatility, int dates, double tolerance)
    {
        var market = new FlatMarket(0.03, 0.01, volatility) { RateVolatility = 0.014, RateCorrelation = 0.2 };
        var put = Option(100, false, Bermudan(1080 / dates, 1080));
        Close.Relative(tolerance, ClosedForms.Value(market.Model(), put) + TwoFactorLattice.Premium(market, 100, false, 1080 / 365.0, dates), market.Model().MeshValue(put));
    }

    [Fact]
    public void A_currency_option_sees_the_foreign_rate_as_its_inverse_sees_the_domestic_one()
    {
        // With still dollar rates, a put on the dollar is one on a stock that yields them. Seen from dollars it is a call on the euro.
        var market = new FlatMarket(0.03, 0.01, 0.1) { DollarRate = 0.01, RateVolatility = 0.01, RateCorrelation = 0.3 };
        double expected = ClosedForms.Value(market.Model(), Option(100, false, European(1095))) + TwoFactorLattice.Premium(market, 100, false, 3);
        Close.Relative(5e-4, expected, market.Model().MeshValue(new FxOption("USD", "EUR", 100 / 0.9, 0.9, false, American(1095))));
        Close.Relative(5e-4, expected, 0.9 * market.Model().MeshValue(new FxOption("EUR", "USD", 100, 1 / 0.9, true, American(1095))));
    }

    [Fact]
    public void Without_volatility_the_holder_takes_the_best_date()
    {
        var model = new FlatMarket(0.05, 0.1, 0).Model();
        double Put(int day) => (150 * Math.Exp(-0.05 * day / 365)) - (100 * Math.Exp(-0.1 * day / 365));
        Close.Relative(1e-7, Enumerable.Range(1, 10).Max(year => Put(365 * year)), model.MeshValue(Option(150, false, Bermudan(365, 3650))));
        Close.Relative(1e-4, Enumerable.Range(0, 3650).Max(Put), model.MeshValue(Option(150, false, American(3650))));
    }

    private static FlatMarket RandomMarket(Random random) => new((0.08 * random.NextDouble()) - 0.01, 0.07 * random.NextDouble(), 0.15 + (0.35 * random.NextDouble()));
}
