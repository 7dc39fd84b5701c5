using System.Diagnostics;
using CoDeFi.Grid;
using Microsoft.Extensions.Logging.Abstractions;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>One test's silo processes, on a database of their own.</summary>
internal sealed class TestCluster(string id, string database, string membership) : IAsyncDisposable
{
    private readonly List<SiloProcess> silos = [];

    public string Id => id;

    public string Database => database;

    public string Membership => membership;

    /// <summary>The silos that are running.</summary>
    public IReadOnlyList<SiloProcess> Silos => [.. silos.Where(silo => !silo.HasExited)];

    /// <summary>Starts a silo with one compute thread and does not wait for it. Its settings are environment variables.</summary>
    public SiloProcess Launch(Action<ProcessStartInfo>? adjust = null, int? port = null)
    {
        var first = port ?? Servers.FreePort(3);
        var command = Product.Command(Product.Silo);
        var settings = command.Environment;
        (settings["CODEFI_DATABASE"], settings["CODEFI_MEMBERSHIP"], settings["CODEFI_CLUSTER_ID"], settings["CODEFI_THREADS"]) = (database, membership, id, "1");
        (settings["CODEFI_PORT"], settings["CODEFI_GATEWAY_PORT"], settings["CODEFI_HTTP_PORT"]) = ($"{first}", $"{first + 1}", $"{first + 2}");
        adjust?.Invoke(command);
        silos.Add(new SiloProcess(command, first));
        return silos[^1];
    }

    /// <summary>Starts silos all at once and waits until they are ready.</summary>
    public async Task<SiloProcess[]> StartAsync(int count, Action<ProcessStartInfo>? adjust = null)
    {
        SiloProcess[] started = [.. Enumerable.Range(0, count).Select(_ => Launch(adjust))];
        await Task.WhenAll(started.Select(silo => silo.ReadyAsync()));
        return started;
    }

    /// <summary>A <c>codefi</c> command pointed at the running silos.</summary>
    public ProcessStartInfo Codefi(params string[] arguments) =>
        Product.Command(Product.Client, [.. arguments, "--cluster", string.Join(',', Silos.Select(silo => silo.Gateway)), "--cluster-id", id]);

    public Task<Outcome> CodefiAsync(params string[] arguments) => Product.RunAsync(Codefi(arguments));

    /// <summary>The database as a silo opens it. Its first use migrates it.</summary>
    public PostgresDatabase OpenStore() => new(database, NullLogger<PostgresDatabase>.Instance);

    public async Task<T?> QueryAsync<T>(string sql) => await Sql.RunAsync(database, sql) is T value ? value : default;

    public async ValueTask DisposeAsync()
    {
        foreach (var silo in silos)
        {
            await silo.DisposeAsync();
        }
    }
}
