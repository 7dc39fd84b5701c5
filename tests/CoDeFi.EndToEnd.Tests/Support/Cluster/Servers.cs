using System.Net;
using System.Net.Sockets;
using CoDeFi.Benchmarks;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>Tests that share one PostgreSQL and one Redis. They run one at a time, since some restart them.</summary>
[CollectionDefinition(nameof(Servers))]
public sealed class ClusterTestGroup : ICollectionFixture<Servers>;

/// <summary>Real servers on loopback, started by scripts/cluster when the first test needs them, and a book to run on them.</summary>
public sealed class Servers : IAsyncDisposable
{
    public const int NettingSets = 48;

    private static int lastPort = Random.Shared.Next(22_000, 30_000);

    private readonly ScratchFolder scratch = new();
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"codefi-servers-{Guid.NewGuid():N}");
    private readonly int port = FreePort(2);
    private readonly Lazy<Task<string>> undisturbed;

    public Servers()
    {
        SyntheticBook.Write(Book, trades: 600, NettingSets, scenarios: 512);
        undisturbed = new(async () =>
        {
            (await Product.CodefiAsync("run", Book, "--out", scratch["undisturbed"])).Expect();
            return scratch["undisturbed"];
        });
    }

    public string Book => scratch["book"];

    internal static string Script => Path.Combine(Product.Root, "scripts", "cluster");

    internal string Redis => $"127.0.0.1:{port + 1},password={Setting("redis_password")}";

    /// <summary>The first of some neighbouring free ports, below the range that the system gives to outgoing connections.</summary>
    public static int FreePort(int count = 1)
    {
        while (true)
        {
            var first = Interlocked.Add(ref lastPort, count) - count + 1;
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    /// <summary>Skips the test where the servers are not installed, except in CI, where it fails.</summary>
    public static async Task RequireInstalledAsync()
    {
        var check = await Product.RunAsync(Product.Command(Script, "available"));
        Assert.False(check.ExitCode != 0 && Environment.GetEnvironmentVariable("CI") == "true", $"CI skips no cluster test. {check.Errors}");
        Assert.SkipWhen(check.ExitCode != 0, check.Errors);
    }

    /// <summary>Fails unless a folder holds exactly the files, byte for byte, of an undisturbed embedded run of <see cref="Book"/>.</summary>
    public async Task AssertUndisturbedAsync(string results) => ResultFiles.AssertSame(await undisturbed.Value, results);

    public async ValueTask DisposeAsync()
    {
        scratch.Dispose();
        if (Directory.Exists(folder))
        {
            await ScriptAsync("destroy");
        }
    }

    /// <summary>A cluster with an empty database, an id of its own and as yet no silo.</summary>
    internal async Task<TestCluster> NewClusterAsync()
    {
        await RequireInstalledAsync();

        // Every time, since a test that failed may have left a server stopped.
        await ScriptAsync("start", "0");
        var id = $"test{Guid.NewGuid():N}";
        await Sql.RunAsync(Postgres("codefi"), $"CREATE DATABASE {id}");
        return new TestCluster(id, Postgres(id), Redis);
    }

    internal async Task ScriptAsync(params string[] arguments) =>
        (await Product.RunAsync(Product.Command(Script, ["--folder", folder, "--port", $"{port}", .. arguments]))).Expect();

    /// <summary>Removes what a stopped Redis has saved.</summary>
    internal void EraseRedis() => Directory.Delete(Path.Combine(folder, "redis"), recursive: true);

    private static bool IsFree(int candidate)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, candidate));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private string Postgres(string database) => $"Host=127.0.0.1;Port={port};Username=codefi;Password={Setting("postgres_password")};Database={database}";

    private string Setting(string name) => File.ReadLines(Path.Combine(folder, "settings")).Select(line => line.Split('=')).Single(pair => pair[0] == name)[1];
}
