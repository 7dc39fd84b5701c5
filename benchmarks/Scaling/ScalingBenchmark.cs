namespace CoDeFi.Benchmarks;

/// <summary>
/// Times a book on one silo and on two, each pinned to a core, and projects larger clusters from what the coordinator and the
/// store spend on each netting set. The client and the servers are not pinned, so on two cores they compete with the second silo.
/// </summary>
internal static class ScalingBenchmark
{
    /// <summary>With fewer, what a run costs once would pass for a cost of each netting set.</summary>
    private const int SetsForProjection = 1000;

    private static readonly Dictionary<string, Workload> Workloads = new()
    {
        ["sensitivities"] = new("With CVA sensitivities and SA-CVA", ["--sensitivities"], WarmUpSets: 30),
        ["plain"] = new("At default settings", [], WarmUpSets: 600),
    };

    /// <summary>The coordinator's stages before any netting set is sent.</summary>
    private static readonly string[] Intake = ["read", "check", "split"];

    /// <param name="arguments">The workloads to time; by default both.</param>
    public static void Run(string[] arguments)
    {
        Workload[] chosen = [.. arguments.Length == 0 ? Workloads.Values : arguments.Select(Named)];
        var (codefi, silo) = (Path.Combine(PublishedProgram.Publish("client"), "codefi"), Path.Combine(PublishedProgram.Publish("silo"), "codefi-silo"));
        foreach (var workload in chosen)
        {
            using var timer = new ClusterTimer(codefi, silo, workload);
            var one = timer.OnOneSilo(leastSeconds: 60);
            Console.WriteLine($"\n{workload.Title}");
            var two = timer.OnTwoSilos(one.Sets);
            Report(one, two);
            if (one.Sets >= SetsForProjection)
            {
                Project(one, two);
            }
        }
    }

    private static Workload Named(string name) =>
        Workloads.GetValueOrDefault(name) ?? throw new ArgumentException($"'{name}' is not one of: {string.Join(", ", Workloads.Keys)}.");

    private static void Report(Timing one, Timing two)
    {
        if (!Directory.GetFiles(one.Results).All(file => File.ReadAllBytes(file).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(two.Results, Path.GetFileName(file))))))
        {
            throw new InvalidOperationException("One silo and two gave different results.");
        }

        Console.WriteLine($"{one.Sets * ClusterTimer.TradesPerSet:N0} trades in {one.Sets:N0} netting sets; the results are identical.");
        Console.WriteLine($"One silo {one.Seconds:F1} s, two silos {two.Seconds:F1} s: {one.Seconds / two.Seconds:F2} times as fast.");
    }

    private static void Project(Timing one, Timing two)
    {
        var (alone, coordinator) = (one.Silos[0], two.Silos.MaxBy(silo => silo.In(Intake))!);
        var waiting = Math.Max(0, one.Seconds - alone.Computing - alone.Messaging);
        var (intake, worker) = (coordinator.In(Intake), two.Silos.Single(silo => !ReferenceEquals(silo, coordinator)));

        // Of two silos the coordinator sends half the sets away, and of many nearly all.
        var dispatching = Math.Clamp(2 * (coordinator.Messaging - worker.Messaging), 0, coordinator.Messaging);
        var coordination = coordinator.In("write") + dispatching;
        var work = alone.Computing - alone.In([.. Intake, "write"]) + (2 * worker.Messaging);
        MarkdownTable.Start("Measured", "Cost of one netting set", "ms");
        foreach (var (name, seconds) in new[]
        {
            ("Valuing, summing and their messages, which silos share", work),
            ("Waiting for the client to start, upload and download", waiting),
            ("Coordinator: reading and checking, before anything is sent", intake),
            ("Coordinator: dispatching and writing", coordination),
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
}
