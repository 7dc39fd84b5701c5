using CoDeFi.Grid.Contracts;
using Orleans.Placement;

namespace CoDeFi.Grid;

/// <summary>
/// Gives a run one coordinator in the cluster. Coordination outlives the activation, which Orleans also ends when the silo that
/// lists it in the directory dies. The store's lease then keeps a second activation out, and its epochs fence off a replaced one.
/// </summary>
[RandomPlacement]
internal sealed class RunGrain(RunCoordinator coordinator, Workload workload) : Grain, IRunGrain
{
    private Task? coordinating;

    public Task EnsureRunningAsync()
    {
        if (coordinating is null && workload.IsDraining)
        {
            DeactivateOnIdle();
        }
        else
        {
            coordinating ??= CoordinateAsync();
        }

        return Task.CompletedTask;
    }

    private async Task CoordinateAsync()
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        await coordinator.JoinAsync(this.GetPrimaryKeyString());
        DeactivateOnIdle();
    }
}
