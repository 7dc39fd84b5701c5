using Orleans.GrainDirectory;
using Orleans.Placement;
using Orleans.Runtime.Hosting;
using Orleans.Runtime.Placement;

namespace CoDeFi.Grid;

/// <summary>
/// Grains whose key starts with the address of their silo. Orleans' placement hints would not do: it ignores a hint to a silo
/// that has only just joined, and then caches the wrong place. Nor do such grains need the directory's three round trips each.
/// </summary>
internal static class SiloBound
{
    public const string Directory = "silo-bound";

    private const char Separator = ' ';

    /// <summary>The grain of that name on that silo. Calls to it fail once the silo is gone.</summary>
    public static TGrain GetGrainOn<TGrain>(this IGrainFactory grains, SiloAddress silo, string name) where TGrain : IGrainWithStringKey =>
        grains.GetGrain<TGrain>($"{silo.ToParsableString()}{Separator}{name}");

    public static ISiloBuilder AddSiloBoundGrains(this ISiloBuilder silo) =>
        silo.AddPlacementDirector<SiloBoundPlacement, Director>().AddGrainDirectory(Directory, (_, _) => new EmptyDirectory());

    private sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
            Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString().Split(Separator, 2)[0]));
    }

    /// <summary>Orleans asks a directory before it places a grain, even one that it never registers.</summary>
    private sealed class EmptyDirectory : IGrainDirectory
    {
        public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

        public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

        public Task Unregister(GrainAddress address) => Task.CompletedTask;

        public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
    }
}

[GenerateSerializer, Immutable]
internal sealed class SiloBoundPlacement : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class SiloBoundPlacementAttribute() : PlacementAttribute(new SiloBoundPlacement());
