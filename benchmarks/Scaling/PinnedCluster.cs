using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CoDeFi.Benchmarks;

/// <summary>What a silo has spent since it started, in seconds.</summary>
/// <param name="Stages">On its compute thread, by stage.</param>
/// <param name="Computing">That thread's processor time. The stages' own times also count what interrupts them.</param>
/// <param name="Messaging">The processor time of all its other threads: messages, the store's client and membership.</param>
internal sealed record SiloTime(IReadOnlyDictionary<string, double> Stages, double Computing, double Messaging)
{
    public double In(params string[] stages) => stages.Sum(stage => Stages.GetValueOrDefault(stage));

    public SiloTime Since(SiloTime start) =>
        new(Stages.ToDictionary(stage => stage.Key, stage => stage.Value - start.In(stage.Key)), Computing - start.Computing, Messaging - start.Messaging);
}

/// <summary>A loopback cluster from scripts/cluster whose silo K is pinned to core K − 1. It reads processor times from Linux's /proc.</summary>
internal sealed partial class PinnedCluster(string siloProgram) : IDisposable
{
    private const int Port = 21500;
    private const double TicksPerSecond = 100;

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"codefi-scaling-{Guid.NewGuid():N}");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public int Silos { get; private set; }

    public string Address { get; private set; } = "";

    /// <summary>Of PostgreSQL's processes, those that have ended included.</summary>
    public double StoreSeconds
    {
        get
        {
            var server = File.ReadLines(Path.Combine(folder, "postgres", "data", "postmaster.pid")).First();
            var children = PublishedProgram.Measure("pgrep", "-P", server).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            return Seconds($"/proc/{server}", withEndedChildren: true) + children.Sum(child => Seconds($"/proc/{child}"));
        }
    }

    /// <summary>The script leaves running silos alone, and a new one inherits the script's affinity.</summary>
    public void Start(int silos)
    {
        Script("start", "0");
        while (Silos < silos)
        {
            var core = Silos++;
            Address = PublishedProgram.Measure(["taskset", "-c", $"{core}", "env", $"CODEFI_SILO={siloProgram}", .. Command("start", $"{Silos}", "--threads", "1")]).Output.Trim();
        }
    }

    /// <summary>The silos would otherwise clear an ended run's work in the middle of the next.</summary>
    public void DeleteRuns()
    {
        foreach (var run in JsonNode.Parse(http.GetStringAsync($"{HttpOf(1)}/v1/runs").Result)!.AsArray())
        {
            http.DeleteAsync($"{HttpOf(1)}/v1/runs/{run!["id"]}").Result.EnsureSuccessStatusCode().Dispose();
        }
    }

    public SiloTime[] Times() => [.. Enumerable.Range(1, Silos).Select(TimeOf)];

    public void Dispose()
    {
        http.Dispose();
        if (Directory.Exists(folder))
        {
            Script("destroy");
        }
    }

    [GeneratedRegex("""^codefi_compute_busy[^\n]*stage="([^"]+)"[^\n]*\} (\S+)""", RegexOptions.Multiline)]
    private static partial Regex StageSeries();

    /// <summary>User and system time are fields 14 and 15 of <c>stat</c>, and those of ended children 16 and 17.</summary>
    private static double Seconds(string process, bool withEndedChildren = false) =>
        File.ReadAllText($"{process}/stat").Split(") ")[^1].Split(' ').Skip(11).Take(withEndedChildren ? 4 : 2).Sum(long.Parse) / TicksPerSecond;

    private static string HttpOf(int silo) => $"http://127.0.0.1:{Port + (10 * silo) + 2}";

    private SiloTime TimeOf(int silo)
    {
        var metrics = http.GetStringAsync($"{HttpOf(silo)}/metrics").Result;
        var stages = StageSeries().Matches(metrics).ToDictionary(series => series.Groups[1].Value, series => double.Parse(series.Groups[2].Value, CultureInfo.InvariantCulture));
        var process = $"/proc/{File.ReadAllText(Path.Combine(folder, $"silo-{silo}", "pid")).Trim()}";
        var compute = Directory.GetDirectories($"{process}/task").Single(thread => File.ReadAllText($"{thread}/comm").StartsWith("compute", StringComparison.Ordinal));
        var computing = Seconds(compute);
        return new SiloTime(stages, computing, Seconds(process) - computing);
    }

    private string[] Command(params string[] arguments) => [Path.Combine(Checkout.Root, "scripts", "cluster"), "--folder", folder, "--port", $"{Port}", .. arguments];

    private void Script(params string[] arguments) => PublishedProgram.Measure(Command(arguments));
}
