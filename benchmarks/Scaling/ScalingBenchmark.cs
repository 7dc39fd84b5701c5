using System.Globalization;

namespace CoDeFi.Benchmarks;

/// <summary>
/// Times a book on one silo and on two, each pinned to a core, and projects larger clusters from what the coordinator and the
/// store spend on each netting set. The client and the servers are not pinned, so on two cores they compete with the second silo.
/// </summary>
internal static class ScalingBenchmark
{
    private const int TradesPerSet = 100;

    /// <summary>Silos live long, so they are timed once the runtime has optimised their code. Either may coordinate a run.</summary>
    private const int WarmUpRuns = 4;
    private const int WarmUpSets = 400;

    /// <summary>The coordinator's stages before any netting set is sent.</summary>
    private static readonly string[] Intake = ["read", "check", "split"];

    /// <param name="arguments">The seconds that one silo must take at least (default 60); the book grows until it does.</param>
    public static void Run(string[] arguments)
    {
        var leastSeconds = arguments is [var given] ? double.Parse(given, CultureInfo.InvariantCulture) : 60;
        var scratch = Directory.CreateTempSubdirectory("codefi-scaling-").FullName;
        try
        {
            var runner = new Runner(Path.Combine(PublishedProgram.Publish("client"), "codefi"), Path.Combine(PublishedProgram.Publish("silo"), "codefi-silo"), scratch);
            var one = runner.OnWarmCluster(silos: 1, (cluster, warm) => runner.TimeLongEnough(cluster, warm, leastSeconds));
            Report(one, runner.OnWarmCluster(silos: 2, (cluster, _) => runner.Time(cluster, one.Sets)));
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static void Report(Timing one, Timing two)
    {
        if (!Directory.GetFiles(one.Results).All(file => File.ReadAllBytes(file).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(two.Results, Path.GetFileName(file))))))
        {
            throw new InvalidOperationException("One silo and two gave different results.");
        }

        Console.WriteLine($"{one.Sets * TradesPerSet:N0} trades in {one.Sets:N0} netting sets; the results are identical.");
        Console.WriteLine($"One silo {one.Seconds:F1} s, two silos {two.Seconds:F1} s: {one.Seconds / two.Seconds:F2} times as fast.");
        Project(one, two);
    }

    private static void Project(Timing one, Timing two)
    {
        var (alone, coordinator) = (one.Silos[0], two.Silos.MaxBy(silo => silo.In(Intake))!);
        var waiting = Math.Max(0, one.Seconds - alone.Computing - alone.Messaging);
        var (intake, coordination) = (coordinator.In(Intake), coordinator.In("write") + coordinator.Messaging);
        var work = alone.Computing - alone.In([.. Intake, "write"]);
        MarkdownTable.Start("Measured", "Cost of one netting set", "ms");
        foreach (var (name, seconds) in new[]
        {
            ("Valuing and summing, which silos share", work),
            ("Waiting for the client to start, upload and download", waiting),
            ("Coordinator: reading and checking, before anything is sent", intake),
            ("Coordinator: writing, and all of its silo's messaging (an upper bound)", coordination),
            ("PostgreSQL's processor time", two.StoreSeconds),
        })
        {
            MarkdownTable.Row(name, $"{1000 * seconds / one.Sets:F2}");
        }

        MarkdownTable.Start(
            "A projection, not a measurement, for one-core silos and one core for PostgreSQL:\ntime = waiting + reading + max((valuing + coordinator) / silos, coordinator, PostgreSQL)",
            "Silos",
            "Seconds",
            "Times as fast as one");
        foreach (var silos in new[] { 2, 8, 16, 64 })
        {
            var seconds = waiting + intake + Math.Max((work + coordination) / silos, Math.Max(coordination, two.StoreSeconds));
            MarkdownTable.Row(silos, $"{seconds:F1}", $"{one.Seconds / seconds:F1}");
        }
    }

    private sealed record Timing(int Sets, double Seconds, SiloTime[] Silos, double StoreSeconds, string Results);

    private sealed class Runner(string codefi, string silo, string scratch)
    {
        /// <summary>Each count of silos gets servers of its own, so that neither pays for clearing up after the other.</summary>
        public Timing OnWarmCluster(int silos, Func<PinnedCluster, Timing, Timing> time)
        {
            using var cluster = new PinnedCluster(silo);
            cluster.Start(silos);
            return time(cluster, Enumerable.Range(0, WarmUpRuns).Select(_ => Time(cluster, WarmUpSets)).ToArray()[^1]);
        }

        public Timing TimeLongEnough(PinnedCluster cluster, Timing last, double leastSeconds)
        {
            // A short run's seconds are in good part fixed, so it overstates what a set costs.
            for (var margin = 1.6; last.Seconds < leastSeconds; margin = 1.15)
            {
                last = Time(cluster, (int)Math.Ceiling(last.Sets * margin * leastSeconds / last.Seconds / 100) * 100);
            }

            return last;
        }

        /// <summary>Times the whole client process, from upload to download.</summary>
        public Timing Time(PinnedCluster cluster, int sets)
        {
            var (book, results) = (Path.Combine(scratch, "book"), Path.Combine(scratch, $"results-{cluster.Silos}"));
            SyntheticBook.Write(book, sets * TradesPerSet, sets);
            var (silos, store) = (cluster.Times(), cluster.StoreSeconds);
            var seconds = PublishedProgram.Measure(codefi, "run", book, "--out", results, "--cluster", cluster.Address).Seconds;
            var timing = new Timing(sets, seconds, [.. cluster.Times().Zip(silos, (end, start) => end.Since(start))], cluster.StoreSeconds - store, results);
            cluster.DeleteRuns();
            return timing;
        }
    }
}
