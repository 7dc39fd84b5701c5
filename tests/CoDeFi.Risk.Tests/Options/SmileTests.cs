using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

public sealed class SmileTests
{
    private static readonly FlatMarket Skewed = new(0.04)
    {
        RateVolatility = 0.01,
        RateCorrelation = 0.3,
        QuotesOnA = Quotes((days, strike) => 0.24 - (0.12 * Math.Log(strike / 100) / Math.Pow(days / 365.0, 0.3))),
    };

    private static readonly CalibratedModel Model = Skewed.Model();

    [Fact]
    public void Quoted_options_reprice_through_the_matrices()
    {
        var smile = Meshes.SmileOf(Model, "A", TestContext.Current.CancellationToken);
        Assert.True(smile.Matched);
        Assert.Empty(smile.Problems);
        Assert.All(smile.Fit, fit => Assert.Equal(fit.Target, fit.Fitted, 1e-6));
        Assert.All(Skewed.QuotesOnA, quote => Assert.Equal(
            Model.Today.QuotePrice("A", quote), Model.MeshValue(Option(quote.Strike, quote.IsCall, new(ExerciseStyle.European, [quote.Expiry]))), 1e-4));
    }

    [Fact]
    public void Parity_and_the_order_of_exercise_rights_hold_at_any_date()
    {
        var random = new Random(31);
        for (int trial = 0; trial < 20; trial++)
        {
            var (period, strike) = (random.Next(1, 300), random.Next(70, 140));
            var forward = new EquityForward("A", "EUR", 1, strike, Day(4 * period));
            double Value(bool isCall, ExerciseSchedule exercise) => Model.MeshValue(Option(strike, isCall, exercise));
            var (european, bermudan, american) = (Value(false, European(4 * period)), Value(false, Bermudan(period, 4 * period)), Value(false, American(4 * period)));
            Assert.Equal(ClosedForms.Value(Model, forward), Model.MeshValue(forward), 1e-10);
            Assert.Equal(Model.MeshValue(forward), Value(true, European(4 * period)) - european, 1e-4);
            Assert.True(bermudan >= european - 1e-7 && american >= bermudan - 1e-7, $"{american}, {bermudan} and {european} for {forward}");
        }
    }

    [Theory]
    [InlineData(100, 365)]
    [InlineData(110, 500)]
    [InlineData(90, 1200)]
    [InlineData(100, 30)]
    public void Quotes_without_a_smile_give_the_lognormal_values(double strike, int days)
    {
        var plain = new FlatMarket(0.05, 0);
        var quoted = (plain with { QuotesOnA = Quotes((_, _) => plain.Volatility) }).Model();
        foreach (var exercise in new[] { American(days), Bermudan(days / 5, days) })
        {
            Close.Relative(exercise.Style == ExerciseStyle.American ? 1.5e-3 : 1e-3, plain.Model().MeshValue(Option(strike, false, exercise)), quoted.MeshValue(Option(strike, false, exercise)), $"{exercise.Style}");
        }
    }

    [Fact]
    public void A_call_without_dividends_gains_nothing_from_early_exercise()
    {
        var model = (Skewed with { Yield = 0, Rate = 0, RateVolatility = 0 }).Model();
        Close.Relative(2e-4, model.MeshValue(Option(100, true, European(600))), model.MeshValue(Option(100, true, American(600))));
    }

    [Theory]
    [InlineData(false, 80)]
    [InlineData(true, 105)]
    public void Scenarios_keep_the_calibrated_law_and_its_dynamics(bool isAmerican, double strike) =>
        Martingale.Holds(Martingale.Measure(Model, Option(strike, false, isAmerican ? American(720) : European(720)), 720, 16384), isAmerican ? Martingale.ExerciseShortfall : 0);

    [Fact]
    public void A_call_less_a_put_is_a_forward_in_every_scenario()
    {
        var scenarios = WalkRecord.Simulate(Model, 400, 256);
        WalkRecord Walk(Piece piece) => new(Model, piece, scenarios);
        var (call, put, forward) = (Walk(Option(105, true, European(400))), Walk(Option(105, false, European(400))), Walk(new EquityForward("A", "EUR", 1, 105, Day(400))));
        Assert.All(call.Steps.ToArray(), step => Assert.All(Enumerable.Range(0, 256), i =>
            Assert.Equal(forward.ValuesOn(step)[i], call.ValuesOn(step)[i] - put.ValuesOn(step)[i], 0.5)));
    }

    [Fact]
    public void A_payoff_on_several_stocks_sees_each_ones_smile()
    {
        var quote = Skewed.QuotesOnA.First(each => each.Expiry == Day(730));
        var contract = Payoff("B|A", $"max({quote.Strike} - S[2], 0)", European(730));
        var walk = new WalkRecord(Model, contract, WalkRecord.Simulate(Model, 730, 16384));
        Close.Relative(0.003, Model.Today.QuotePrice("A", quote), walk.Today);
        Close.Relative(0.01, walk.Today, walk.Today + walk.MartingaleGap());
    }

    [Fact]
    public void An_arbitrage_is_named_with_its_quotes_and_still_gives_values()
    {
        EquityOptionQuote Call(double strike, double price) => new(Day(365), strike) { Price = price };
        var model = new FlatMarket { QuotesOnA = [Call(90, 16), Call(100, 12.5), Call(110, 7)] }.Model();
        var smile = Meshes.SmileOf(model, "A", TestContext.Current.CancellationToken);
        Assert.False(smile.Matched);
        var problem = Assert.Single(smile.Problems);
        Assert.Equal("equities.A.quotes", problem.Place);
        Assert.Contains("butterfly", problem.Message, StringComparison.Ordinal);
        Assert.Contains("quotes[1], the call at 100 expiring 2027-01-15", problem.Message, StringComparison.Ordinal);
        Assert.Equal(smile.Fit[1].Fitted, model.MeshValue(Option(100, true, European(365))), 1e-3);
        Assert.True(smile.Fit[1].Fitted <= 0.5 * (smile.Fit[0].Fitted + smile.Fit[2].Fitted));
        Close.Relative(0.002, smile.Fit[1].Fitted, model.MeshValue(Option(100, true, American(365))));
    }

    private static EquityOptionQuote[] Quotes(Func<int, double, double> volatility) =>
    [
        .. from days in new[] { 91, 365, 730 }
           from strike in new[] { 80.0, 90, 100, 110, 125 }
           select new EquityOptionQuote(Day(days), strike) { ImpliedVolatility = volatility(days, strike), IsCall = strike >= 100 },
    ];
}
