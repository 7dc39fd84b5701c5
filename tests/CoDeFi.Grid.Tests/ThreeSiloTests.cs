using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using CoDeFi.Files;
using CoDeFi.Risk;

namespace CoDeFi.Grid.Tests;

/// <summary>Where work goes depends on load, so these tests have the cluster to themselves.</summary>
[CollectionDefinition(nameof(ThreeSiloTests), DisableParallelization = true)]
[Collection(nameof(ThreeSiloTests))]
public sealed class ThreeSiloTests(Grids grids)
{
    [Fact]
    public async Task Slices_and_batches_spread_over_silos_and_each_shared_matrix_is_solved_once()
    {
        await using var fresh = await InProcessGrid.StartAsync();
        var book = Books.Example("equity");

        var run = (await FinishedRun.OfAsync(fresh.Client, book)).Expect();

        Assert.InRange(run.SilosWith("portfolio"), 2, 3);
        Assert.InRange(run.SilosWith("valuation"), 2, 3);
        Assert.InRange(run.SilosWith("slice"), 2, 3);
        Assert.Distinct(run.Named("slice").Select(span => span.GetTagItem(GridTelemetry.UnitTag)));
        Assert.Equal(run.Named("slice").Length, run.Named("transition").Length);
        run.AssertSameResults(await grids.OnOneSiloAsync(book));

        // A later run, even of another book, finds the matrices of Gaussian factors already solved.
        var later = (await FinishedRun.OfAsync(fresh.Client, Books.Small())).Expect();
        Assert.NotEmpty(later.Named("valuation"));
        Assert.Empty(later.Named("slice"));
    }

    [Fact]
    public async Task A_book_of_every_trade_type_gives_one_trace_and_the_bytes_of_one_silo()
    {
        var book = Books.Example("bank").With("run.json", """{"scenarios": 256, "own_credit": "BANK"}""");

        var run = (await grids.OnThreeSilosAsync(book, new() { Parquet = true })).Expect();

        run.AssertSameResults(await grids.OnOneSiloAsync(book, new() { Parquet = true }));
        Assert.Contains("xva.parquet", run.Results.Names);
        Assert.All(["submit", "read", "run", "calibration", "portfolio", "valuation", "exposure", "counterparty", "bank", "write"], stage => Assert.NotEmpty(run.Named(stage)));
        var ids = run.Spans.Select(span => span.SpanId).ToHashSet();
        Assert.Equal(["submit"], run.Spans.Where(span => !ids.Contains(span.ParentSpanId)).Select(span => span.OperationName));
    }

    [Fact]
    public async Task One_huge_netting_set_is_spread_over_the_silos()
    {
        var book = Books.Small(trades: (2 * NettingSetPlan.TradesPerPart) + 1, sets: 1, americanEvery: 1000);

        var run = (await grids.OnThreeSilosAsync(book)).Expect();

        Assert.Single(run.Named("portfolio"));
        Assert.InRange(run.SilosWith("part"), 2, 3);
        run.AssertSameResults(await grids.OnOneSiloAsync(book));
    }

    [Fact]
    public async Task Sensitivities_and_a_stressed_market_give_the_bytes_of_one_silo()
    {
        var book = Books.Small(trades: 1500, sets: 2, americanEvery: 499).With("stressed-market.json", Books.Market(volatility: 0.5));
        var options = new RunOptions { Sensitivities = true };

        var run = (await grids.OnThreeSilosAsync(book, options)).Expect();

        Assert.NotEmpty(run.Named("part"));
        Assert.NotEmpty(run.Column("sensitivities.csv", "id"));
        Assert.All(run.Numbers("ead.csv", "imm_ead").Zip(run.Numbers("ead.csv", "stressed_imm_ead")), ead => Assert.True(ead.Second > ead.First));
        run.AssertSameResults(await grids.OnOneSiloAsync(book, options));
    }

    [Fact]
    public async Task A_problems_contracts_are_fanned_out_in_batches()
    {
        var contracts = Enumerable.Range(0, 60).Select(i => $$"""{"id": "put{{i}}", "payoff": "max({{70 + i}} - S, 0)", "maturity": {{1 + (i % 6)}}, "exercise": 4}""");
        var problem = new MemoryFiles().With("puts.json", $$"""
            {"rate": 0.04, "factors": [{"name": "S", "model": "lognormal", "spot": 100, "volatility": 0.3}], "mesh": {"points": 64}, "contracts": [{{string.Join(',', contracts)}}]}
            """);
        var options = new RunOptions { Kind = RunKind.Solve, Subject = "puts.json", Surface = true, Report = true };

        var run = (await grids.OnThreeSilosAsync(problem, options)).Expect();

        Assert.InRange(run.SilosWith("valuation"), 2, 3);
        Assert.Equal([SolveFiles.Report, SolveFiles.Json, SolveFiles.Table, SolveFiles.Surface], run.Results.Names);
        run.AssertSameResults(await grids.OnOneSiloAsync(problem, options));
    }

    [Fact]
    public async Task More_runs_at_once_than_the_silos_coordinate_each_give_their_own_results()
    {
        var books = Enumerable.Range(1, (3 * RunCoordinator.MaxRunsAtOnce) + 2).Select(trades => Books.Small(trades, americanEvery: 100)).ToArray();

        var runs = await Task.WhenAll(books.Select(book => grids.OnThreeSilosAsync(book)));

        foreach (var (book, run) in books.Zip(runs))
        {
            run.Expect().AssertSameResults(await grids.OnOneSiloAsync(book));
        }
    }

    [Fact]
    public async Task Metrics_count_the_units_trades_and_cache_hits_of_a_run()
    {
        await grids.OnThreeSilosAsync(Books.Small(americanEvery: 1));
        ConcurrentDictionary<string, long> sums = [];
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((instrument, count, tags, _) =>
            sums.AddOrUpdate($"{instrument.Name} {(tags.IsEmpty ? "" : tags[0].Value)}".Trim(), count, (_, sum) => sum + count));
        listener.Start();

        (await grids.OnThreeSilosAsync(Books.Small(americanEvery: 1))).Expect();

        Assert.Equal((4, 1, 8), (sums["codefi.work.completed portfolio"], sums["codefi.work.completed counterparty"], sums["codefi.trades.valued"]));
        Assert.True(sums["codefi.cache.hits transitions"] > 0);
    }

    [Fact]
    public async Task A_run_that_keeps_losing_its_coordinators_fails()
    {
        var (store, cancellation) = (grids.Cluster.Database, TestContext.Current.CancellationToken);
        await store.ExecuteAsync(
            $"CREATE TRIGGER history AFTER INSERT ON runs BEGIN UPDATE runs SET fruitless_starts = {RunCoordinator.MaxFruitlessStarts} WHERE id = NEW.id; END", [], cancellation);

        var run = await grids.OnThreeSilosAsync(Books.Small());

        await store.ExecuteAsync("DROP TRIGGER history", [], cancellation);
        Assert.Contains("without progress", run.Expect(RunState.Failed).Status.Failure, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bad_input_that_only_valuing_finds_is_not_tried_again()
    {
        // The payoff is undefined on a range too narrow for validation to find.
        var book = Books.Small(sets: 1).With(
            "trades.csv", "id,netting_set,type,side,underlying,quantity,maturity,exercise,payoff\nT,S0,payoff,buy,ACME,1,2027-03-02,american,sqrt(abs(S - 100.35) - 0.05)\n");

        var run = (await grids.OnThreeSilosAsync(book)).Expect(RunState.Rejected);

        Assert.Single(run.Named("portfolio"));
        Assert.Contains("finite", Assert.Single(run.Status.Problems, problem => problem.IsError).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Work_that_fails_twice_succeeds_on_its_third_try()
    {
        var (store, cancellation) = (grids.Cluster.Database, TestContext.Current.CancellationToken);
        await store.ExecuteAsync(
            """
            CREATE TABLE faults (n);
            CREATE TRIGGER fault BEFORE INSERT ON work WHEN NEW.unit = 'set/1' AND (SELECT count(*) FROM faults) < 2
            BEGIN INSERT INTO faults VALUES (1); SELECT RAISE(FAIL, 'a passing fault'); END
            """,
            [],
            cancellation);

        var run = await grids.OnThreeSilosAsync(Books.Small());

        await store.ExecuteAsync("DROP TRIGGER fault", [], cancellation);
        Assert.Equal(3, run.Named("portfolio").Count(span => Equals(span.GetTagItem(GridTelemetry.UnitTag), "netting set S1")));
        run.Expect().AssertSameResults(await grids.OnOneSiloAsync(Books.Small()));
    }
}
