using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Options.OptionBook;

namespace CoDeFi.Risk.Tests.Options;

public sealed class SwaptionTests
{
    private static readonly CalibratedModel Model = new FlatMarket { RateVolatility = 0.01 }.Model();

    // QuantLib 1.29, FdHullWhiteSwaptionEngine with 3,000 steps and 1,200 points, on a flat curve of 3%.
    [Theory]
    [InlineData(365, 5, 0.03, 0.03, 0.01, true, 25380.9)]
    [InlineData(730, 10, 0.02, 0.1, 0.012, false, 22940.2)]
    [InlineData(30, 20, 0.035, 0.01, 0.008, true, 77367.5)]
    [InlineData(1825, 25, 0.03, 0.03, 0.011, false, 146325.8)]
    public void Bermudan_swaptions_match_QuantLib(int start, int years, double strike, double meanReversion, double volatility, bool isPayer, double expected) =>
        Close.Relative(1e-4, expected, new FlatMarket { MeanReversion = meanReversion, RateVolatility = volatility }.Model().MeshValue(Swaption(start, years, strike, isPayer)));

    [Fact]
    public void A_Bermudan_lies_between_its_best_European_and_their_sum()
    {
        var random = new Random(21);
        for (int trial = 0; trial < 60; trial++)
        {
            double meanReversion = new[] { 0, -0.02, 0.03, 0.3, 1 }[trial % 5];
            var model = new FlatMarket((0.06 * random.NextDouble()) - 0.01) { MeanReversion = meanReversion, RateVolatility = 0.004 + (0.012 * random.NextDouble()) }.Model();
            var swaption = Swaption(random.Next(5, 1500), random.Next(2, 25), 0.05 * random.NextDouble(), random.Next(2) == 0, notice: 2, couponsAYear: 2);
            double[] europeans = Array.ConvertAll(swaption.Exercises, exercise => ClosedForms.SwaptionValue(model, swaption, exercise));
            Assert.InRange(model.MeshValue(swaption), Math.Max(europeans[0], europeans.Max() - 1), europeans.Sum() + 1);
        }
    }

    [Fact]
    public void Without_volatility_the_holder_enters_the_best_swap()
    {
        var swaption = Swaption(365, 10, 0.02, isPayer: true);
        double swap = 1e6 * (Math.Exp(-0.03) - Math.Exp(-0.33) - Enumerable.Range(2, 10).Sum(year => 0.02 * Math.Exp(-0.03 * year)));
        var model = new FlatMarket().Model();
        var walk = new WalkRecord(model, swaption, WalkRecord.Simulate(model, 400, 128));
        Close.Relative(1e-8, swap, walk.Today);
        Assert.All(Assert.Single(walk.Payments).Amounts, amount => Close.Relative(1e-8, swap * Math.Exp(0.03), amount));
    }

    [Theory]
    [InlineData(false, false, 0)]
    [InlineData(true, false, 20)]
    [InlineData(true, true, 20)]
    public void Discounted_value_and_payments_are_a_martingale(bool isPhysical, bool isOvernight, int notice)
    {
        var swaption = Swaption(400, 8, 0.031, isPayer: true, isPhysical ? Settlement.Physical : Settlement.Cash, notice, isOvernight, couponsAYear: 2) with { Position = -1 };
        Martingale.Holds(Martingale.Measure(Model, swaption, 3400, period: 182));
    }

    [Fact]
    public void Cash_settlement_pays_once_and_leaves_nothing()
    {
        var walk = new WalkRecord(Model, Swaption(400, 5, 0.03, isPayer: false), WalkRecord.Simulate(Model, 2300, 1024, 91));
        Assert.Equal(5, walk.Payments.Count);
        for (int scenario = 0; scenario < 1024; scenario++)
        {
            var dates = walk.Payments.Where(payment => payment.Amounts[scenario] != 0).Select(payment => payment.Date).ToArray();
            Assert.InRange(dates.Length, 0, 1);
            Assert.All(walk.Steps.ToArray().Where(step => dates.Any(date => date <= walk.Scenarios.Dates[step])), step => Assert.Equal(0, walk.ValuesOn(step)[scenario]));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Physical_exercise_leaves_the_swap_with_that_scenarios_fixings(bool isOvernight)
    {
        var cash = Swaption(400, 5, 0.03, isPayer: true, notice: 45, isOvernight: isOvernight, couponsAYear: 2);
        var scenarios = WalkRecord.Simulate(Model, 2300, 128);
        var (settled, delivered) = (new WalkRecord(Model, cash, scenarios), new WalkRecord(Model, cash with { Settlement = Settlement.Physical }, scenarios));
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var exercise = cash.Exercises.FirstOrDefault(each => settled.Payments.Any(payment => payment.Date == each.Date && payment.Amounts[scenario] != 0));
            foreach (int step in delivered.Steps)
            {
                bool hasSwap = exercise != default && exercise.Date <= scenarios.Dates[step];
                Assert.Equal(hasSwap ? SwapValue(cash, exercise, scenarios, scenario, scenarios.Dates[step]) : settled.ValuesOn(step)[scenario], delivered.ValuesOn(step)[scenario], 0.001);
            }
        }
    }

    /// <summary>Flow by flow, from Hull-White's bond formula.</summary>
    private static double SwapValue(Swaption terms, SwaptionExercise exercise, IScenarios scenarios, int scenario, DateOnly date)
    {
        var (rates, column) = (Model.Rates("EUR"), new double[scenarios.Count]);
        double Bond(DateOnly on, DateOnly maturity)
        {
            scenarios.RateState("EUR", on, column);
            return rates.Bond(Today.YearsTo(on), Today.YearsTo(maturity), column[scenario]);
        }

        double Account(DateOnly on)
        {
            scenarios.RateIntegral("EUR", on, column);
            return Math.Exp(column[scenario] + (0.5 * rates.Moments(Today.YearsTo(on)).IntegralVariance)) / rates.Curve.Discount(on);
        }

        double Growth(FloatingCoupon coupon) => !terms.IsOvernight && coupon.Fixing < date ? Bond(coupon.Fixing, coupon.Start) / Bond(coupon.Fixing, coupon.End)
            : (terms.IsOvernight && coupon.Start < date ? Account(date) / Account(coupon.Start) : Bond(date, coupon.Start)) / Bond(date, coupon.End);
        return terms.Flows[exercise.FirstFlow..].Where(flow => flow.Pay > date).Sum(flow => flow.Amount * Bond(date, flow.Pay))
            + terms.Coupons[exercise.FirstCoupon..].Where(coupon => coupon.Pay > date).Sum(coupon => coupon.Notional * (Growth(coupon) - 1) * Bond(date, coupon.Pay));
    }
}
