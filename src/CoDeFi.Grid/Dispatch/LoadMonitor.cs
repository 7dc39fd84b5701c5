using System.Collections.Concurrent;
using CoDeFi.Grid.Contracts;
using Microsoft.Extensions.Hosting;

namespace CoDeFi.Grid;

/// <summary>Keeps <see cref="SiloSeats"/> informed of which silos there are and how busy they are.</summary>
internal sealed class LoadMonitor(IClusterMembershipService membership, ILocalSiloDetails local, IGrainFactory grains, SiloSeats seats, Workload workload)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>A silo that takes longer to answer gets no new work until it does, well before it can be declared dead.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<SiloAddress, Task> asking = new();

    /// <summary>Asks every silo that has no question outstanding, and waits for the answers.</summary>
    public Task RefreshAsync()
    {
        var active = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).ToHashSet();
        seats.Retain(active);
        seats.Update(local.SiloAddress, workload.Report());
        foreach (var answered in asking.Where(question => question.Value.IsCompleted))
        {
            asking.TryRemove(answered);
        }

        return Task.WhenAll(active.Where(silo => !silo.Equals(local.SiloAddress)).Select(silo => asking.GetOrAdd(silo, AskAsync)));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            _ = RefreshAsync();
        }
    }

    private async Task AskAsync(SiloAddress silo)
    {
        SiloLoad? load = null;
        try
        {
            load = await grains.GetGrainOn<ISiloLoadGrain>(silo, "load").ReportAsync().WaitAsync(Patience);
        }
        catch (Exception)
        {
            // No answer, or one from another release that cannot be read, is the answer: the silo gets no work.
        }

        seats.Update(silo, load);
    }
}
