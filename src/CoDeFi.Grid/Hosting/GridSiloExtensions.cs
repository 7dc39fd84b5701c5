using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace CoDeFi.Grid;

internal static class GridSiloExtensions
{
    /// <summary>Ten times Orleans' default: one part of a netting set holds a value for every date and scenario.</summary>
    private const int MaxMessageBytes = 1 << 30;

    /// <summary>Orleans' default of a million takes time to allocate, and few grains are called twice.</summary>
    private const int CachedAddresses = 4096;

    private static readonly TimeSpan MembershipPeriod = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Makes a silo part of the grid: grains, compute threads, the PostgreSQL store (migrated at start), failure detection
    /// and draining. Registers <see cref="GridClient"/> and <see cref="GridHealth"/>. Membership and endpoints are the host's.
    /// </summary>
    /// <param name="database">An Npgsql connection string or a <c>postgres://</c> URL.</param>
    public static ISiloBuilder AddGrid(this ISiloBuilder silo, string database, GridOptions options)
    {
        silo.Services.AddSingleton<Database>(services => new PostgresDatabase(database, services.GetRequiredService<ILogger<PostgresDatabase>>()));
        return silo.AddGrid(options);
    }

    /// <summary>The same on whichever <see cref="Database"/> is registered, which all silos must share.</summary>
    public static ISiloBuilder AddGrid(this ISiloBuilder silo, GridOptions options)
    {
        silo.Services
            .AddSingleton(services => new Workshop(services.GetRequiredService<Database>(), options))
            .AddSingleton<ClusterDesk>()
            .AddSingleton(services => new GridClient(services.GetRequiredService<ClusterDesk>()) { Patience = TimeSpan.FromSeconds(10) })
            .AddSingleton<GridHealth>()
            .AddHostedService<SiloLifetime>()
            .AddHostedService<RunWatcher>()
            .AddHostedService(services => services.GetRequiredService<LoadMonitor>())
            .Configure<HostOptions>(host => host.ShutdownTimeout = options.DrainTimeout + TimeSpan.FromSeconds(20));
        return silo.AddGrains().Configure<ClusterMembershipOptions>(membership =>
        {
            // With Orleans' defaults, work would wait over a minute for a frozen silo to be declared dead.
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.MaxProbeTimeout = MembershipPeriod;
            membership.TableRefreshTimeout = MembershipPeriod;
            membership.IAmAliveTablePublishTimeout = MembershipPeriod;
        });
    }

    /// <summary>Sets the time-outs with which an Orleans client notices a lost silo soon.</summary>
    public static IClientBuilder AddGridClient(this IClientBuilder client) =>
        client
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = MembershipPeriod);

    /// <summary>What the grains need besides a <see cref="Workshop"/>, embedded or in a cluster.</summary>
    public static ISiloBuilder AddGrains(this ISiloBuilder silo)
    {
        silo.Services
            .AddSingleton(services => services.GetRequiredService<Workshop>().Workload)
            .AddSingleton(services => services.GetRequiredService<Workshop>().Metrics)
            .AddSingleton(services => new SiloSeats(services.GetRequiredService<ILocalSiloDetails>().SiloAddress, services.GetRequiredService<Workshop>().Threads.Count))
            .AddSingleton<LoadMonitor>()
            .AddSingleton<Dispatcher>()
            .AddSingleton<RunCoordinator>()
            .AddSingleton<WorkSite>()
            .AddSingleton<Transitions>()
            .AddSingleton<SliceBudget>();
        return silo
            .AddSiloBoundGrains()
            .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = CachedAddresses)
            .Configure<GrainCollectionOptions>(collection => collection.CollectionAge = TimeSpan.FromMinutes(2))
            .Configure<SiloMessagingOptions>(messaging =>
            {
                messaging.MaxMessageBodySize = MaxMessageBytes;
                messaging.RequestProcessingWarningTime = WorkerGrain.LongestCall * 2;
            });
    }
}
