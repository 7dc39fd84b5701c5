using CoDeFi.Finance;
using static CoDeFi.Risk.Tests.Simulation.Bank;

namespace CoDeFi.Risk.Tests.Simulation;

/// <summary>The collapsed valuation against <see cref="PlainValuation"/>, on the same scenarios.</summary>
public sealed class FastPathTests
{
    private static readonly DateOnly[] Dates = [.. new[] { 9, 20, 45, 200, 390, 700, 1100, 1700, 2600, 3900 }.Select(Today.AddDays)];

    public static TheoryData<int, bool, bool> Books => new() { { 1, false, false }, { 2, true, false }, { 3, true, true } };

    [Theory]
    [InlineData(11)]
    [InlineData(12)]
    [InlineData(13)]
    public void Every_kind_of_trade_has_the_plain_value_on_every_scenario(int seed)
    {
        var engine = Engine(On(Dates, 128));
        foreach (var trade in RandomBook.Trades(seed, RandomBook.Kinds))
        {
            var plan = engine.Plan(Margined, [trade]);
            var plain = new PlainBook(plan);
            double[][] fast = RiskStages.Value(plan, 0, [], TestContext.Current.CancellationToken).Values;
            double[][] expected = [.. fast.Select((_, point) => plain.Discounted(point)[0])];
            double size = expected.Max(RootMeanSquare), gap = fast.Zip(expected, (a, b) => RootMeanSquare([.. a.Zip(b, (x, y) => x - y)])).Max();
            Close.Within(1e-3 * size, 0, gap, $"The gap for {trade.Type} {trade.Id} in {trade.Currency}");
        }
    }

    [Theory]
    [MemberData(nameof(Books))]
    public void A_random_book_has_the_plain_exposure_and_shares_of_CVA(int seed, bool isMargined, bool isPaid)
    {
        var set = isMargined ? Margined with { Threshold = isPaid ? 2e5 : 0, OwnThreshold = isPaid ? 5e5 : 0 } : Unmargined;
        var engine = Engine(On(Dates, 128) with { MarginPeriodFlows = isPaid ? MarginPeriodFlows.Paid : MarginPeriodFlows.Unpaid });
        var plan = engine.Plan(set, RandomBook.Trades(seed, 2 * RandomBook.Kinds));
        var (result, plain) = (engine.Run(plan, TestContext.Current.CancellationToken), new PlainBook(plan));
        var profile = result.Exposure!.Profile;
        double[] npvs = [.. result.Trades.Select(trade => trade.Npv)], lossWeights = Xva.LossWeights([.. profile.Select(point => point.Time)], plan.Context.Model.Today.Credit("ACME"));
        double[] shares = Array.ConvertAll(npvs, npv => result.Npv > set.MarginAsked(result.Npv) ? lossWeights[0] * npv * (1 - (set.MarginAsked(result.Npv) / result.Npv)) : 0);
        double peak = profile.Max(point => point.Epe + point.Ene);
        foreach (var (index, date) in plan.Dates.All.Where(date => date.IsReported).Index())
        {
            double[][] byTrade = plain.Exposures(date, npvs);
            double[] exposures = [.. byTrade[0].Select((_, scenario) => byTrade.Sum(trade => trade[scenario]))];
            Close.Within(1e-3 * peak, exposures.Average(exposure => Math.Max(exposure, 0)), profile[index + 1].Epe, $"EPE {index}");
            Close.Within(1e-3 * peak, exposures.Average(exposure => Math.Max(-exposure, 0)), profile[index + 1].Ene, $"ENE {index}");
            shares = [.. shares.Select((share, trade) => share + (lossWeights[index + 1] * byTrade[trade].Select((own, scenario) => exposures[scenario] > 0 ? own : 0).Average()))];
        }

        Assert.All(result.Trades.Index(), entry => Close.Within(0.01 * shares.Max(Math.Abs), shares[entry.Index], entry.Item.CvaShare, entry.Item.Id));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shares_add_up_to_CVA_before_anything_is_spread(bool isMargined)
    {
        var engine = Engine(On(Dates, 256));
        var bermudan = Swaption(Swap("bermudan", Years(1), Years(6))) with { Exercise = ExerciseStyle.Bermudan };
        var plan = engine.Plan(isMargined ? Margined with { Threshold = 1e5 } : Unmargined, [bermudan, .. RandomBook.Trades(4, 5 * RandomBook.Kinds)]);
        var (cancellation, valuers) = (TestContext.Current.CancellationToken, engine.Valuers(plan, TestContext.Current.CancellationToken));
        var netted = RiskStages.Net(plan, [RiskStages.Value(plan, 0, valuers, cancellation)], cancellation);
        Close.Relative(1e-9, netted.Result.Exposure!.Xva.Cva, RiskStages.Allocate(plan, 0, valuers, netted, cancellation).Sum());
    }

    [Fact]
    public void Walks_too_many_to_keep_give_the_same_shares_as_those_kept()
    {
        const int Copies = 40;
        var engine = Engine(On(Every(2, 36), 4096) with { Measures = Measures.Exposure });
        TradeTerms Bermudan(int copy) => Swaption(Swap($"bermudan {copy}", Years(1), Years(6))) with { Exercise = ExerciseStyle.Bermudan };
        var (one, many) = (engine.Run(Unmargined, Bermudan(0)), engine.Run(Unmargined, [.. Enumerable.Range(0, Copies).Select(Bermudan)]));
        Close.Relative(1e-9, Copies * one.Exposure!.Xva.Cva, many.Exposure!.Xva.Cva);
        Close.Relative(1e-6, Copies * one.Exposure.Martingale.ValueGap, many.Exposure.Martingale.ValueGap);
        Assert.All(many.Trades, trade => Close.Relative(1e-9, one.Exposure.Xva.Cva, trade.CvaShare, trade.Id));
    }

    [Fact]
    public void Horizon_gains_are_the_plain_value_with_what_was_paid_less_the_value_today()
    {
        var engine = Engine(On(Dates, 128) with { Measures = Measures.Var });
        var plan = engine.Plan(Margined, [FxForward("settles", Today.AddDays(5)), Option(EquityForward("expires", "AWAY", Today.AddDays(9))), .. RandomBook.Trades(5, 24)]);
        var result = engine.Run(plan, TestContext.Current.CancellationToken);
        var plain = new PlainValuation(engine.Context.Model, engine.Context.HorizonScenarios);
        double[][] values = [.. plan.Trades.Select(trade => plain.Values(trade, Today.AddDays(14), Today))];
        Assert.Null(result.Exposure);
        Assert.All(result.HorizonGains!.Index(), gain => Close.Within(2e-3 * result.TailRisk!.Value.Var, values.Sum(trade => trade[gain.Index]) - result.Npv, gain.Item));
    }

    private static double RootMeanSquare(double[] values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>A plan's trades on its own scenarios, by trade and scenario.</summary>
    private sealed class PlainBook
    {
        private readonly NettingSetPlan plan;
        private readonly ScenarioSet scenarios;
        private readonly PlainValuation valuation;

        public PlainBook(NettingSetPlan plan)
        {
            (this.plan, scenarios) = (plan, plan.Context.Scenarios(plan.Dates.Grid, plan.Factors, plan.Context.RentWorkspace()));
            valuation = new PlainValuation(plan.Context.Model, scenarios);
        }

        public double[][] Discounted(int point) => Discount(Values(point), plan.Dates.Points[point].Step);

        /// <summary>Each trade's discounted value less its part of the margin, which is shared as the values that called for it.</summary>
        public double[][] Exposures(ExposureDate date, double[] npvs)
        {
            double[][] then = date.MarginPoint is { } point ? Values(point) : Array.ConvertAll(npvs, npv => Enumerable.Repeat(npv, scenarios.Count).ToArray());
            double[] covered = [.. then[0].Select((_, scenario) => then.Sum(trade => trade[scenario]) is var total && total == 0 ? 0 : plan.Set.MarginAsked(total) / total)];
            return Discount([.. Values(date.Point!.Value).Select((trade, i) => trade.Select((value, scenario) => value - (covered[scenario] * then[i][scenario])).ToArray())], date.Step);
        }

        private double[][] Values(int point) =>
            [.. plan.Trades.Select(trade => valuation.Values(trade, Today.AddDays(plan.Dates.Points[point].Day), Today.AddDays(plan.Dates.Points[point].Cutoff)))];

        private double[][] Discount(double[][] values, int step)
        {
            double[] densities = scenarios.Base.Paths.Density[step].Span.ToArray();
            double discount = plan.Context.Model.Today.Curve("EUR").Discount(scenarios.Grid.Dates[step]);
            return Array.ConvertAll(values, trade => trade.Zip(densities, (value, density) => value * density * discount).ToArray());
        }
    }
}
