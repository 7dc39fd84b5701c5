using CoDeFi.Files;

namespace CoDeFi.Grid.Tests;

public sealed class ResumeTests(Grids grids) : IDisposable
{
    private const int Kept = 3;

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"codefi-{Guid.NewGuid():N}");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private string StateFile => Path.Combine(folder, EmbeddedGrid.StateFile);

    [Fact]
    public async Task The_same_command_computes_only_what_is_missing()
    {
        await LeaveUnfinishedRunAsync();

        var run = await RunAsync(Books.Small(), new());

        Assert.Equal(Kept, run.Status.Progress.Reused);
        Assert.Single(run.Named("portfolio"));
        run.AssertSameResults(await grids.OnOneSiloAsync(Books.Small()));
    }

    [Theory]
    [InlineData("input")]
    [InlineData("options")]
    [InlineData("build")]
    [InlineData("damage")]
    public async Task No_work_is_reused_after_a_change(string change)
    {
        await LeaveUnfinishedRunAsync(change == "build" ? "UPDATE runs SET build = 'other'; UPDATE work SET build = 'other'" : "");
        var book = change == "input" ? Books.Small().With("market.json", Books.Market(volatility: 0.26)) : Books.Small();
        var options = new RunOptions { Measures = change == "options" ? "var" : null };
        if (change == "damage")
        {
            await File.WriteAllTextAsync(StateFile, "This is no database.", Cancellation);
        }

        var run = await RunAsync(book, options);

        Assert.Equal(4, run.Named("portfolio").Length);
        run.AssertSameResults(await grids.OnOneSiloAsync(book, options));
    }

    [Fact]
    public async Task Two_runs_cannot_share_an_output_folder()
    {
        using var first = new SqliteDatabase(StateFile);
        await new RunStore(first).Runs.CreateAsync("first", new(), null, Cancellation);

        var error = await Assert.ThrowsAsync<RunRefusedException>(() => RunAsync(Books.Small(), new()));

        Assert.Contains("Another run", error.Message, StringComparison.Ordinal);
        Assert.True(File.Exists(StateFile));
    }

    [Fact]
    public async Task A_rejected_run_leaves_no_folder()
    {
        (await RunAsync(Books.Small().With("market.json", "{"), new())).Expect(RunState.Rejected);

        Assert.False(Directory.Exists(folder));
    }

    public void Dispose()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private async Task<FinishedRun> RunAsync(MemoryFiles book, RunOptions options)
    {
        await using var grid = EmbeddedGrid.Start(folder, new GridOptions { Threads = 1 });
        return await FinishedRun.OfAsync(grid.Client, book, options);
    }

    /// <summary>Copies a finished run out of the cluster's store, as it stood when its last netting set was still to do.</summary>
    private async Task LeaveUnfinishedRunAsync(string alteration = "")
    {
        var run = (await grids.OnThreeSilosAsync(Books.Small())).Expect().Status.Id;
        Directory.CreateDirectory(folder);
        await grids.Cluster.Database.ExecuteAsync("VACUUM INTO @p0", [StateFile], Cancellation);
        using var copy = new SqliteDatabase(StateFile);
        await copy.ExecuteAsync(
            $"""
            DELETE FROM runs WHERE id <> @p0;
            DELETE FROM work WHERE unit = 'set/{Kept}' OR unit LIKE 'counterparties/%';
            UPDATE runs SET state = @p1, finished = NULL;
            {alteration}
            """,
            [run, (int)RunState.Running],
            Cancellation);
    }
}
