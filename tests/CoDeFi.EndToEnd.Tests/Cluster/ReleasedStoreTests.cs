using CoDeFi.Grid;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>If one of these fails, a stored format has changed. Add a migration or a version, and leave the released store as it is.</summary>
[Collection(nameof(Servers))]
public sealed class ReleasedStoreTests(Servers servers)
{
    private const string Schema = """
        SELECT string_agg(line, E'\n' ORDER BY line) FROM (
            SELECT concat_ws(' ', table_name, ordinal_position, column_name, data_type, is_nullable, column_default) AS line
            FROM information_schema.columns WHERE table_schema = 'public'
            UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
            UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace) AS lines
        """;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_first_releases_runs_open_with_their_options_problems_and_files()
    {
        await using var cluster = await ReleasedAsync();
        using var database = cluster.OpenStore();
        var store = new RunStore(database);

        Assert.Equal(
            [
                (RunState.Receiving, new RunOptions { Kind = RunKind.Book }),
                (RunState.Running, new() { Kind = RunKind.Book, KeepGoing = true, Measures = "var", Parquet = true, Report = true }),
                (RunState.Completed, new() { Kind = RunKind.WhatIf, Subject = "new.csv", Sensitivities = true, Parquet = true }),
                (RunState.CompletedWithExceptions, new() { Kind = RunKind.Solve, Subject = "put.json", Surface = true, Report = true }),
                (RunState.Rejected, new()),
                (RunState.Failed, new()),
                (RunState.Cancelled, new()),
            ],
            (await store.Runs.NewestAsync(10, Cancellation)).Select(run => (run.Status.State, run.Options)).Reverse());

        var completed = (await store.Runs.FindAsync("completed", Cancellation))!;
        Assert.Equal(new RunProgress("ended", Done: 3, Total: 4, Reused: 1), completed.Status.Progress);
        Assert.Equal(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero), completed.Status.Finished);
        Assert.Equal([new("a.csv", "row 2", "Zürich?", IsError: true), new RunProblem("", "", "Late", IsError: false)], completed.Status.Problems);
        Assert.Equal([new StoredFile("npv.csv", 69, Chunks: 2)], await store.Files.ListAsync(completed.Id, completed.Epoch, Cancellation));
        Assert.Equal("T2,-2\n"u8.ToArray(), await store.Files.GetAsync(completed.Id, completed.Epoch, "npv.csv", 1, Cancellation));
        Assert.Equal("id\nT1\n"u8.ToArray(), await store.Files.GetAsync(completed.Id, FileTable.Inputs, "new.csv", 0, Cancellation));
    }

    [Fact]
    public async Task The_first_releases_schema_migrates_to_that_of_a_new_store()
    {
        await using var released = await ReleasedAsync();
        await using var fresh = await servers.NewClusterAsync();

        Assert.Equal(await MigratedSchemaAsync(fresh), await MigratedSchemaAsync(released));
    }

    private static async Task<string> MigratedSchemaAsync(TestCluster cluster)
    {
        using var database = cluster.OpenStore();
        return (await database.QueryAsync(Schema, [], row => row.GetString(0), Cancellation)).Single();
    }

    private async Task<TestCluster> ReleasedAsync()
    {
        var cluster = await servers.NewClusterAsync();
        var dump = Path.Combine(Product.Root, "tests", "CoDeFi.EndToEnd.Tests", "Cluster", "store-1.0.0.sql");
        await Sql.RunAsync(cluster.Database, await File.ReadAllTextAsync(dump, Cancellation));
        return cluster;
    }
}
