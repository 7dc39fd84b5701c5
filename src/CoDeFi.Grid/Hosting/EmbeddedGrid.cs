using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace CoDeFi.Grid;

/// <summary>A grid of one silo inside this process. It opens no socket.</summary>
internal sealed class EmbeddedGrid : IAsyncDisposable
{
    /// <summary>The file in the state folder that holds an unfinished run.</summary>
    public const string StateFile = ".codefi-run.db";

    private readonly SqliteDatabase database;
    private readonly Workshop workshop;
    private readonly Task<IHost> host;
    private readonly string? createdFolder;

    private EmbeddedGrid(string? stateFolder, GridOptions options)
    {
        createdFolder = Directory.Exists(stateFolder) ? null : stateFolder;
        database = new SqliteDatabase(stateFolder is null ? null : Path.GetFullPath(Path.Combine(stateFolder, StateFile)));
        workshop = new Workshop(database, options with { CoordinatorLease = null });
        host = Task.Run(StartSiloAsync);
        Client = new GridClient(new EmbeddedDesk(workshop, GrainsAsync()));
    }

    public GridClient Client { get; }

    /// <summary>Keeps the state of a run that has ended too, so that results which could not be saved need not be computed again.</summary>
    public bool KeepsState { get; set; }

    /// <summary>Completes once the silo has stopped, which disposing of the grid does not wait for.</summary>
    public Task Stopped { get; private set; } = Task.CompletedTask;

    /// <summary>Returns at once: the silo starts while the input is read.</summary>
    /// <param name="stateFolder">Where finished work is kept, so that an interrupted run resumes. Null keeps none.</param>
    public static EmbeddedGrid Start(string? stateFolder, GridOptions options) => new(stateFolder, options);

    /// <summary>Stops all work. The state is deleted unless a run is still unfinished.</summary>
    public async ValueTask DisposeAsync()
    {
        workshop.Scopes.Stop();
        if (!KeepsState && !await HoldsUnfinishedRunAsync())
        {
            database.Delete();
        }

        workshop.Dispose();
        database.Dispose();
        if (Directory.Exists(createdFolder) && !Directory.EnumerateFileSystemEntries(createdFolder).Any())
        {
            Directory.Delete(createdFolder);
        }

        // The silo holds nothing of value, and its orderly stop takes longer than many a run.
        Stopped = Task.Run(StopSiloAsync);
    }

    private async Task<bool> HoldsUnfinishedRunAsync()
    {
        try
        {
            return database.IsOpen && (await workshop.Store.Runs.RunningAsync(CancellationToken.None)).Count > 0;
        }
        catch (StoreException)
        {
            return true;
        }
    }

    private async Task<IHost> StartSiloAsync()
    {
        // An empty builder reads no configuration files or environment, and logs nowhere.
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton(workshop).AddSingleton<IHostLifetime, SilentLifetime>();
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(10))
            .AddGrains()
            .WithoutSockets());
        var started = builder.Build();
        await started.StartAsync();
        return started;
    }

    private async Task<IGrainFactory> GrainsAsync() => (await host).Services.GetRequiredService<IGrainFactory>();

    private async Task StopSiloAsync()
    {
        using var started = await host;
        await started.StopAsync();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the program that embeds the grid.</summary>
    private sealed class SilentLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
