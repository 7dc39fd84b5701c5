namespace CoDeFi.Benchmarks;

/// <summary>A way to run the synthetic book.</summary>
internal sealed record Workload(string Title, string[] Flags, int WarmUpSets);

/// <summary>One run on a cluster: the whole client process, from upload to download, and what the servers spent meanwhile.</summary>
internal sealed record Timing(int Sets, double Seconds, SiloTime[] Silos, double StoreSeconds, string Results);

/// <summary>Times a workload. Each count of silos gets servers of its own, so that neither pays for clearing up after the other.</summary>
internal sealed class ClusterTimer(string codefi, string silo, Workload workload) : IDisposable
{
    public const int TradesPerSet = 100;

    /// <summary>Silos live long, so they are timed once the runtime has optimised their code. Either may coordinate a run.</summary>
    private const int WarmUpRuns = 4;

    private readonly string scratch = Directory.CreateTempSubdirectory("codefi-scaling-").FullName;

    /// <summary>The book grows until it takes long enough.</summary>
    public Timing OnOneSilo(double leastSeconds)
    {
        using var cluster = new PinnedCluster(silo);
        var last = StartAndWarmUp(cluster, silos: 1);

        // A short run's seconds are in good part fixed, so it overstates what a set costs.
        for (var margin = 1.4; last.Seconds < leastSeconds; margin = 1.15)
        {
            last = Time(cluster, (int)Math.Ceiling(last.Sets * margin * leastSeconds / last.Seconds / 10) * 10);
        }

        return last;
    }

    public Timing OnTwoSilos(int sets)
    {
        using var cluster = new PinnedCluster(silo);
        StartAndWarmUp(cluster, silos: 2);
        return Time(cluster, sets);
    }

    public void Dispose() => Directory.Delete(scratch, recursive: true);

    private Timing StartAndWarmUp(PinnedCluster cluster, int silos)
    {
        cluster.Start(silos);
        return Enumerable.Range(0, WarmUpRuns).Select(_ => Time(cluster, workload.WarmUpSets)).ToArray()[^1];
    }

    private Timing Time(PinnedCluster cluster, int sets)
    {
        var (book, results) = (Path.Combine(scratch, "book"), Path.Combine(scratch, $"results-{cluster.Silos}"));
        SyntheticBook.Write(book, sets * TradesPerSet, sets);
        var (silos, store) = (cluster.Times(), cluster.StoreSeconds);
        var seconds = PublishedProgram.Measure([codefi, "run", book, "--out", results, "--cluster", cluster.Address, .. workload.Flags]).Seconds;
        var timing = new Timing(sets, seconds, [.. cluster.Times().Zip(silos, (end, start) => end.Since(start))], cluster.StoreSeconds - store, results);
        cluster.DeleteRuns();
        return timing;
    }
}
