using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;
using MathNet.Numerics.Statistics;
using static CoDeFi.Risk.Tests.Simulation.Bank;

namespace CoDeFi.Risk.Tests.Simulation;

public sealed class ScenarioTests
{
    [Fact]
    public void Bonds_and_forwards_reprice_before_calibration_and_the_book_after_it()
    {
        var test = Engine(On(Every(6, 30), 8192)).Run(Unmargined, RandomBook.Trades(9, 3 * RandomBook.Kinds)).Exposure!.Martingale;
        Assert.All([test.BondError, test.FxForwardError, test.EquityForwardError, test.ValueError], error => Assert.InRange(error, 1e-9, 0.006));
    }

    [Fact]
    public void Calibrated_scenarios_reprice_foreign_bonds_of_any_maturity()
    {
        var (model, scenarios) = Simulate(Quoted, 1024);
        int step = scenarios.Grid.StepFrom(scenarios.Grid.DayOf(Years(10)));
        double[] states = new double[scenarios.Count], densities = scenarios.Currency("USD").Paths.Density[step].Span.ToArray();
        scenarios.RateState("USD", Years(10), states);
        double Repriced(int years) => states.Zip(densities, (x, density) => density * model.Rates("USD").Bond(Today.YearsTo(Years(10)), Today.YearsTo(Years(years)), x)).Average();
        Close.Relative(1e-12, 1, Repriced(10));
        Close.Relative(2e-4, 1 / model.Today.Curve("USD").Growth(Years(10), Years(40)), Repriced(40));
    }

    [Fact]
    public void Bridged_prices_move_like_correlated_Brownian_motions_inside_a_step()
    {
        var (_, scenarios) = Simulate(Quoted, 16384);
        var (from, middle, to) = (Years(8).AddDays(20), Years(8).AddDays(27), Years(8).AddDays(45));
        double[] Move(Driver asset, DateOnly start, DateOnly end) => Change(scenarios, start, end, (date, x) => scenarios.LogSpot(asset, date, x));
        Assert.Equal(scenarios.Grid.StepBefore(scenarios.Grid.DayOf(from)), scenarios.Grid.StepBefore(scenarios.Grid.DayOf(to)));
        Close.Relative(0.02, 0.3 * Math.Sqrt(7 / 365.0), Move(Driver.Equity("AWAY"), from, middle).StandardDeviation());
        Close.Within(0.03, 0, Correlation.Pearson(Move(Driver.Equity("AWAY"), from, middle), Move(Driver.Equity("AWAY"), middle, to)));
        Close.Within(0.03, 0.5, Correlation.Pearson(Move(Driver.Equity("AWAY"), from, to), Move(Driver.Equity("HOME"), from, to)));
        Close.Within(0.03, -0.4, Correlation.Pearson(Move(Driver.Equity("AWAY"), from, to), Move(Driver.Fx("USD"), from, to)));
    }

    [Fact]
    public void A_bridged_state_has_the_models_variance()
    {
        var (model, scenarios) = Simulate(Quoted, 16384);
        var states = new double[scenarios.Count];
        Assert.All([4, 20, 500, 3000], days =>
        {
            scenarios.RateState("USD", Today.AddDays(days), states);
            Close.Relative(0.03, model.Rates("USD").Moments(days / 365.0).StateVariance, states.Variance());
        });
    }

    [Fact]
    public void A_state_bridged_beside_the_spots_moves_with_them()
    {
        var (_, scenarios) = Simulate(Quoted, 16384);
        var (from, to) = (Years(8).AddDays(20), Years(8).AddDays(45));
        var (rates, spots) = (Change(scenarios, from, to, (date, x) => scenarios.RateStateBesideSpots("USD", date, x)), Change(scenarios, from, to, (date, x) => scenarios.LogSpot(Driver.Fx("USD"), date, x)));
        Close.Within(0.03, 0.4, Correlation.Pearson(rates, spots));
    }

    [Fact]
    public void Perfectly_correlated_equities_move_together()
    {
        var twins = Quoted with { Equities = Quoted.Equities.ToDictionary(equity => equity.Key, _ => Quoted.Equities["HOME"]), Correlations = [new("HOME", "AWAY", 1)] };
        var (_, scenarios) = Simulate(twins, 128);
        double[] home = scenarios.LogSpot(Driver.Equity("HOME"), 20).ToArray(), away = scenarios.LogSpot(Driver.Equity("AWAY"), 20).ToArray();
        Assert.All(home.Zip(away), pair => Close.Within(1e-12, pair.First, pair.Second));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_reported_error_is_the_spread_of_CVA_over_seeds(bool isMargined)
    {
        var trades = RandomBook.Trades(10, RandomBook.Kinds);
        Xva[] runs = [.. Enumerable.Range(1, 24).Select(seed => Engine(On(Every(6, 16), 512) with { Seed = seed, Measures = Measures.Exposure }).Run(isMargined ? Margined : Unmargined, trades).Exposure!.Xva)];
        Assert.InRange(runs.Select(xva => xva.CvaError).RootMeanSquare() / runs.Select(xva => xva.Cva).StandardDeviation(), 0.65, 1.55);
    }

    [Fact]
    public void Draws_inside_a_step_follow_the_seed_and_have_their_laws()
    {
        var (pool, other) = (new NoisePool(16384, seed: 1), new NoisePool(16384, seed: 2));
        double[] exponentials = Entries(pool.Exponentials(5, 30));
        Close.Within(0.03, 1, exponentials.Mean());
        Close.Within(0.02, Math.Exp(-1), exponentials.Average(draw => draw > 1 ? 1.0 : 0));
        Close.Within(0.03, 0, Correlation.Pearson(exponentials, Entries(other.Exponentials(5, 30))));
        Close.Relative(0.04, 1.0 / 6, Entries(pool.Triangular(5, 30)).Variance());
    }

    [Fact]
    public unsafe void The_tabulated_distribution_function_is_within_its_stated_error()
    {
        for (double x = -9; x < 9; x += 0.0037)
        {
            Close.Within(1e-8, Gaussian.Cdf(x), TabulatedCdf.Of(Vector512.Create(x), TabulatedCdf.Tails)[0], $"Φ({x})");
        }
    }

    [Fact]
    public void The_kernels_exponential_is_within_its_stated_error()
    {
        for (double z = -700; z < 709; z += 0.0731)
        {
            Close.Relative(1e-11, Math.Exp(z), ColumnMath.Exp(Vector512.Create(z))[0], $"exp({z})");
        }
    }

    // A quintic on Chebyshev points errs by at most h⁶ max|f⁽⁶⁾| / (2¹¹ 6!). With h = (6 + s/2) / 16 and |Φ⁽⁶⁾| ≤ 2.31, that is 3.5e-8 at s = 5.
    [Theory]
    [InlineData(0, 1e-10)]
    [InlineData(1e-4, 1e-10)]
    [InlineData(0.3, 2e-8)]
    [InlineData(1.5, 2e-8)]
    [InlineData(5, 4e-8)]
    public void The_tabulated_time_value_gives_Blacks_formula(double deviation, double tolerance)
    {
        var cash = new ScenarioBond(new NarrowColumn(1024), 0, 0, IsSmall: true);
        cash.State.Store(new double[1024]);
        double[] logPrices = [.. Enumerable.Range(-512, 1024).Select(place => Math.Log(90) + (place / 512.0 * (deviation > 0 ? (8 + (0.5 * deviation)) * deviation : 1)))];
        foreach (var (isCall, strike) in new[] { (true, 90), (false, 90), (true, 0), (false, -5) })
        {
            var values = new Workspace(1024).CopyOf(logPrices);
            BlackKernel.Option(2, strike, cash, isCall, deviation, values);
            foreach (var (price, value) in logPrices.Select(Math.Exp).Zip(values.Span.ToArray()))
            {
                // An option far out of the money is held to the lesser of price and strike. The exponential adds its own error to the payoff.
                double expected = Black.Value(price, strike, deviation, isCall);
                Close.Within((tolerance * Math.Min(90, price)) + (2e-11 * expected), expected, value / 2, $"{price} {strike} {isCall}");
            }
        }
    }

    [Fact]
    public async Task A_thread_makes_later_entries_while_another_makes_the_one_it_wants()
    {
        var (cache, grid) = (new ScenarioCache(1 << 20), new TimeGrid(Today, [30], 0));
        RandomSource Source() => new(grid, new Sampling(128, 1, 1, IsPseudoRandom: false), cache, new Workspace(128));
        using ManualResetEventSlim started = new(), helped = new();
        var cancellation = TestContext.Current.CancellationToken;
        string Make(int index)
        {
            (index == 0 ? started : helped).Set();
            return helped.Wait(TimeSpan.FromSeconds(60), cancellation) ? $"entry {index}" : "never helped";
        }

        var first = Task.Run(() => Source().Cached(0, 2, index => ($"{index}", 1), Make), cancellation);
        started.Wait(cancellation);
        Assert.Equal(("entry 0", "entry 0"), (Source().Cached(0, 2, index => ($"{index}", 1), Make), await first));
    }

    [Fact]
    public void Scenarios_that_cannot_fit_in_memory_are_refused_before_any_is_drawn()
    {
        var engine = Engine(On(Every(1, 400), 1 << 20) with { Measures = Measures.Exposure });
        Assert.Equal("scenarios", Assert.Throws<InputException>(() => engine.Run(Margined, FxForward("fx", Years(30)))).Problems[0].Place);
    }

    private static double[] Entries(NarrowColumn column)
    {
        var entries = new double[column.Length];
        ColumnMath.Combine(0, [new(column, 1)], entries);
        return entries;
    }

    private static double[] Change(ScenarioSet scenarios, DateOnly from, DateOnly to, Action<DateOnly, double[]> read)
    {
        double[] before = new double[scenarios.Count], after = new double[scenarios.Count];
        read(from, before);
        read(to, after);
        return [.. after.Zip(before, (a, b) => a - b)];
    }

    private static (CalibratedModel Model, ScenarioSet Scenarios) Simulate(Market market, int count)
    {
        var context = Engine(On([Years(10)], count), market).Context;
        var factors = new FactorSet(["EUR", "USD"], ["AWAY", "HOME"], Years(10));
        return (context.Model, context.Scenarios(context.Grid([Years(10)], 0), factors, context.RentWorkspace()));
    }
}
