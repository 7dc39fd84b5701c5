namespace CoDeFi.Grid.Tests;

public sealed class StoreTests : IDisposable
{
    private const string Run = "run";

    private readonly SqliteDatabase database = new(null);
    private readonly RunStore store;

    public StoreTests() => store = new RunStore(database);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_replaced_coordinator_can_neither_report_nor_end_the_run()
    {
        var (old, current) = (await ClaimAsync(), await ClaimAsync());

        Assert.False(await store.Runs.ReportAsync(old, new("stale"), Cancellation));
        await store.Runs.FinishAsync(old, RunEnding.Failed("stale"), new("stale"), Cancellation);

        Assert.True(await store.Runs.ReportAsync(current, new("valuing"), Cancellation));
        Assert.Equal(RunState.Running, (await store.Runs.FindAsync(Run, Cancellation))!.Status.State);
    }

    [Fact]
    public async Task A_coordinator_that_has_just_reported_keeps_its_run()
    {
        await ClaimAsync();

        Assert.Null(await store.Runs.ClaimAsync(Run, "rival", TimeSpan.FromHours(1), Cancellation));
    }

    [Fact]
    public async Task Starts_count_as_fruitless_until_a_unit_is_done()
    {
        await store.Runs.ReportAsync(await ClaimAsync(), new("valuing", Done: 5, Total: 9, Reused: 5), Cancellation);
        var second = await ClaimAsync();
        await store.Runs.ReportAsync(second, new("valuing", Done: 6, Total: 9, Reused: 5), Cancellation);

        Assert.Equal((2, 1), (second.FruitlessStarts, (await ClaimAsync()).FruitlessStarts));
    }

    [Fact]
    public async Task The_first_result_recorded_for_a_unit_stands()
    {
        await ClaimAsync();
        await store.Work.RecordAsync(Run, "unit", "one silo", [1], Cancellation);
        await store.Work.RecordAsync(Run, "unit", "another", [2], Cancellation);

        Assert.Equal([1], await store.Work.ReadAsync(Run, "unit", Cancellation));
    }

    [Fact]
    public async Task Sweeping_keeps_only_inputs_and_published_results_until_the_retention_ends()
    {
        var (old, last) = (await ClaimAsync(), await ClaimAsync());
        int[] epochs = [FileTable.Inputs, old.Epoch, last.Epoch];
        await Task.WhenAll(epochs.Select(epoch => store.Files.PutAsync(Run, epoch, "file", 0, [1], Cancellation)));
        await store.Work.RecordAsync(Run, "unit", "silo", [1], Cancellation);
        await store.Runs.SweepAsync(TimeSpan.Zero, Cancellation);
        Assert.Single(await store.Work.FinishedAsync(Run, Cancellation));

        await store.Runs.FinishAsync(last, RunEnding.Completed(false, []), new("writing"), Cancellation);
        await database.ExecuteAsync("UPDATE runs SET finished = finished - @p0", [(long)TimeSpan.FromDays(2).TotalMilliseconds], Cancellation);
        await store.Runs.SweepAsync(TimeSpan.FromDays(3), Cancellation);

        Assert.Empty(await store.Work.FinishedAsync(Run, Cancellation));
        Assert.Equal([FileTable.Inputs, last.Epoch], await database.QueryAsync("SELECT epoch FROM files ORDER BY epoch", [], row => row.GetInt32(0), Cancellation));
        await store.Runs.SweepAsync(TimeSpan.FromDays(1), Cancellation);
        Assert.Null(await store.Runs.FindAsync(Run, Cancellation));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(GridClient.ChunkBytes - 1)]
    [InlineData(GridClient.ChunkBytes)]
    [InlineData((6 * GridClient.ChunkBytes) + 7)]
    public async Task A_file_written_in_any_pieces_reads_back_whole(int length)
    {
        var (content, random) = (new byte[length], new Random(length));
        random.NextBytes(content);
        var results = new StoredResults(store.Files, await ClaimAsync() with { Epoch = FileTable.Inputs }, Cancellation);
        using (var file = results.Create("file"))
        {
            for (int start = 0, count; start < length; start += count)
            {
                file.Write(content, start, count = Math.Min(length - start, random.Next(3 * GridClient.ChunkBytes / 2)));
            }
        }

        await results.FlushAsync();
        using var copy = new MemoryStream();
        (await StoredInputs.OpenAsync(store.Files, Run, Cancellation)).Open("file").CopyTo(copy);
        Assert.Equal(content, copy.ToArray());
    }

    [Fact]
    public async Task An_input_that_the_store_has_lost_is_not_blamed_on_the_file()
    {
        await ClaimAsync();
        await store.Files.PutAsync(Run, FileTable.Inputs, "market.json", chunk: 1, [1], Cancellation);
        var files = await StoredInputs.OpenAsync(store.Files, Run, Cancellation);

        Assert.Throws<StoreException>(() => BookIntake.Check(files, new(), Cancellation));
    }

    [Theory]
    [InlineData("postgres://risk:p%40ss%3Bword@db.internal:6543/runs?sslmode=verify-full")]
    [InlineData("Host=db.internal;Port=6543;Username=risk;Password='p@ss;word';Database=runs;SSL Mode=VerifyFull")]
    public void A_database_is_named_by_url_or_connection_string(string address)
    {
        var settings = PostgresAddress.Parse(address);

        Assert.Equal(
            ("db.internal", 6543, "risk", "p@ss;word", "runs", Npgsql.SslMode.VerifyFull),
            (settings.Host, settings.Port, settings.Username, settings.Password, settings.Database, settings.SslMode));
    }

    [Fact]
    public void A_given_pool_size_is_kept() => Assert.Equal(40, PostgresAddress.Parse("Host=db;MaxPoolSize=40").MaxPoolSize);

    [Theory]
    [InlineData("hunter2")]
    [InlineData("Password=hunter2")]
    [InlineData("Host=db;Pasword=hunter2")]
    [InlineData("postgres://risk:hunter2@db:port/runs")]
    public void A_bad_database_address_is_not_repeated(string address) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<StoreException>(() => PostgresAddress.Parse(address)).ToString(), StringComparison.Ordinal);

    public void Dispose() => database.Dispose();

    private async Task<RunRecord> ClaimAsync()
    {
        await store.Runs.CreateAsync(Run, new(), null, Cancellation);
        await store.Runs.StartAsync(Run, "hash", Cancellation);
        return (await store.Runs.ClaimAsync(Run, "silo", null, Cancellation))!;
    }
}
