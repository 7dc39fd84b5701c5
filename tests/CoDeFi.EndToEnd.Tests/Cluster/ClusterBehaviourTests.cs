using CoDeFi.Benchmarks;
using CoDeFi.Grid;

namespace CoDeFi.EndToEnd.Tests;

[Collection(nameof(Servers))]
public sealed class ClusterBehaviourTests(Servers servers)
{
    [Fact]
    public async Task The_script_starts_a_cluster_that_takes_several_runs_at_once_and_stops_it()
    {
        await Servers.RequireInstalledAsync();
        using var scratch = new ScratchFolder();
        var folder = Path.Combine(Path.GetTempPath(), $"codefi-script-{Guid.NewGuid():N}");
        var port = Servers.FreePort(33);
        try
        {
            var address = (await ScriptAsync("start", "3", "--threads", "1")).Trim();
            Assert.Equal(3, address.Split(',').Length);

            string[] outputs = [scratch["first"], scratch["second"]];
            var outcomes = await Task.WhenAll(outputs.Select(output => Product.CodefiAsync("run", servers.Book, "--out", output, "--cluster", address)));
            foreach (var (outcome, output) in outcomes.Zip(outputs))
            {
                outcome.Expect();
                await servers.AssertUndisturbedAsync(output);
            }

            await ScriptAsync("stop");
            Assert.Equal(Enumerable.Repeat("stopped", 5), (await ScriptAsync("status")).Trim().Split('\n').Select(line => line.Split(": ")[1]));
        }
        finally
        {
            await ScriptAsync("destroy");
        }

        Assert.False(Directory.Exists(folder));

        async Task<string> ScriptAsync(params string[] arguments)
        {
            var command = Product.Command(Servers.Script, ["--folder", folder, "--port", $"{port}", .. arguments]);
            command.Environment["CODEFI_SILO"] = Product.Silo;
            return (await Product.RunAsync(command)).Expect().Output;
        }
    }

    [Fact]
    public async Task Work_that_always_fails_ends_the_run_with_its_cause_after_three_tries()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var scratch = new ScratchFolder();
        await cluster.StartAsync(1);
        await Sql.RunAsync(cluster.Database, """
            CREATE SEQUENCE tries;
            CREATE FUNCTION spoil() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'a spoilt row, try %', nextval('tries'); END $$;
            CREATE TRIGGER spoil BEFORE INSERT ON work FOR EACH ROW WHEN (NEW.unit = 'set/0') EXECUTE FUNCTION spoil();
            """);

        var outcome = (await cluster.CodefiAsync("run", servers.Book, "--out", scratch["out"])).Expect(1);

        Assert.Matches("netting set N0 failed 3 times: .*a spoilt row, try 3", outcome.Errors);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public async Task Cancelling_frees_the_processors_of_every_silo()
    {
        await using var cluster = await servers.NewClusterAsync();
        using var scratch = new ScratchFolder();
        SyntheticBook.Write(scratch["book"], trades: 20_000, nettingSets: 200);
        var silos = await cluster.StartAsync(2);
        var run = (await cluster.CodefiAsync("run", scratch["book"], "--sensitivities", "--detach")).Expect().Output.Trim();
        await Eventually.HoldsAsync(async () => (await EachAsync("codefi_work_in_hand")).All(units => units > 0));

        (await cluster.CodefiAsync("cancel", run)).Expect();

        await Eventually.HoldsAsync(async () => (await EachAsync("codefi_work_in_hand")).Concat(await EachAsync("codefi_compute_backlog")).All(count => count == 0));
        Assert.InRange(await cluster.QueryAsync<long>("SELECT count(*) FROM work WHERE unit ~ '^set/[0-9]+$'"), 0, 100);
        Assert.Contains("cancelled", (await cluster.CodefiAsync("results", run, "--out", scratch["out"])).Expect(1).Errors, StringComparison.Ordinal);

        Task<double[]> EachAsync(string metric) => Task.WhenAll(silos.Select(silo => silo.MetricAsync(metric)));
    }

    [Fact]
    public async Task Many_simultaneous_starts_migrate_the_store_once_and_a_newer_schema_is_refused()
    {
        await using var cluster = await servers.NewClusterAsync();

        await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => OpenAsync()));

        Assert.Equal(Migrations.Latest, await cluster.QueryAsync<long>("SELECT count(*) FROM migrations"));
        await Sql.RunAsync(cluster.Database, $"INSERT INTO migrations VALUES ({Migrations.Latest + 1})");
        Assert.Contains("newer build", (await cluster.Launch().EndAsync()).Expect(1).Errors, StringComparison.Ordinal);

        async Task OpenAsync()
        {
            using var database = cluster.OpenStore();
            Assert.Empty(await new RunStore(database).Runs.RunningAsync(TestContext.Current.CancellationToken));
        }
    }
}
