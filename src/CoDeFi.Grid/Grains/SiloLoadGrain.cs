using CoDeFi.Grid.Contracts;
using Orleans.GrainDirectory;

namespace CoDeFi.Grid;

[SiloBoundPlacement, GrainDirectory(SiloBound.Directory)]
internal sealed class SiloLoadGrain(Workload workload) : Grain, ISiloLoadGrain
{
    public Task<SiloLoad> ReportAsync() => Task.FromResult(workload.Report());
}
