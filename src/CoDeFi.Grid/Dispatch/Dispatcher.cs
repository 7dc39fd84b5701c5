using System.Diagnostics;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>A unit of work before it is sent.</summary>
/// <param name="Key">Names the unit within its run.</param>
/// <param name="Label">Names it to the user.</param>
internal sealed record WorkItem(string Key, string Label, Parcel Input);

/// <summary>Sends work to grains and sends it again, a bounded number of times, when it fails or its silo is lost.</summary>
internal sealed class Dispatcher(IGrainFactory grains, SiloSeats seats, GridMetrics metrics)
{
    /// <summary>Tries for work that throws.</summary>
    private const int MaxFailures = 3;

    /// <summary>Tries for work that gets no answer. With the pauses, they outlast the detection of a dead silo many times over.</summary>
    private const int MaxLosses = 40;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    /// <summary>Sends one item to a grain of its own, on a silo with a free seat.</summary>
    public async Task<Parcel> SendAsync<TGrain>(string run, Lane lane, WorkItem item, CancellationToken cancellation) where TGrain : IWorkerGrain =>
        await SendSeatedAsync<TGrain>(run, lane, await seats.TakeAsync(lane, cancellation), item, cancellation);

    /// <summary>Sends one item to the grain that all runs share for its key.</summary>
    public Task<Parcel> SendSharedAsync<TGrain>(string run, WorkItem item, CancellationToken cancellation) where TGrain : IWorkerGrain =>
        InsistAsync<TGrain>(item.Key, run, item, () => Task.FromResult(new Seat(seats.HomeOf(item.Key))), cancellation);

    /// <summary>Sends one item to a silo that holds data for it, and to any other if that fails.</summary>
    public Task<Parcel> SendToAsync<TGrain>(string run, SiloAddress silo, WorkItem item, CancellationToken cancellation) where TGrain : IWorkerGrain =>
        SendSeatedAsync<TGrain>(run, Lane.Parts, new Seat(silo), item, cancellation);

    /// <summary>Sends the pieces of a unit and returns their results in order.</summary>
    public async Task<Parcel[]> SendPiecesAsync<TGrain>(string run, Lane lane, int count, Func<int, WorkItem> item, CancellationToken cancellation) where TGrain : IWorkerGrain
    {
        var results = new Parcel[count];
        await SendEachAsync<TGrain>(run, lane, Enumerable.Range(0, count), item, (index, result) => results[index] = result, cancellation);
        return results;
    }

    /// <summary>
    /// Sends items in order, each as soon as a seat is free. An item is made only then, and a caller holds one place in the queue
    /// for seats, so runs take turns. The first failure stops the rest.
    /// </summary>
    public async Task SendEachAsync<TGrain>(
        string run, Lane lane, IEnumerable<int> indices, Func<int, WorkItem> item, Action<int, Parcel> onDone, CancellationToken cancellation)
        where TGrain : IWorkerGrain
    {
        using var group = new TaskGroup(cancellation);
        group.Start(async () =>
        {
            foreach (var index in indices)
            {
                var seat = await seats.TakeAsync(lane, group.Cancellation);
                group.Start(async () =>
                {
                    using var held = seat;
                    onDone(index, await SendSeatedAsync<TGrain>(run, lane, seat, item(index), group.Cancellation));
                });
            }
        });
        await group.JoinAsync();
    }

    private Task<Parcel> SendSeatedAsync<TGrain>(string run, Lane lane, Seat first, WorkItem item, CancellationToken cancellation) where TGrain : IWorkerGrain
    {
        var tries = 0;
        return InsistAsync<TGrain>($"{run}/{item.Key}", run, item, () => tries++ == 0 ? Task.FromResult(first) : seats.TakeAsync(lane, cancellation), cancellation);
    }

    private async Task<Parcel> InsistAsync<TGrain>(string name, string run, WorkItem item, Func<Task<Seat>> takeSeat, CancellationToken cancellation)
        where TGrain : IWorkerGrain
    {
        var order = new WorkOrder(run, item.Label, item.Input, Activity.Current?.Id);
        var (failures, losses) = (0, 0);
        for (var pause = FirstPause; ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            var seat = await takeSeat();
            var reply = await TryAsync(grains.GetGrainOn<TGrain>(seat.Silo, name), order, seat, cancellation);
            switch (reply.Outcome)
            {
                case WorkOutcome.Done:
                    return reply.Output!;
                case WorkOutcome.Rejected:
                    throw new InputException([.. reply.Problems!.Select(RunProblems.ToInput)]);
                case WorkOutcome.Abandoned:
                    throw new WorkFailedException($"{item.Label}: {reply.Failure}");
                case WorkOutcome.Failed when ++failures == MaxFailures:
                    throw new WorkFailedException($"{item.Label} failed {MaxFailures} times: {reply.Failure}");
                case WorkOutcome.Declined when ++losses == MaxLosses:
                    throw new WorkFailedException($"{item.Label} was sent {MaxLosses} times and no silo finished it: {reply.Failure}");
                default:
                    metrics.Retried(reply.Outcome == WorkOutcome.Failed ? "failed" : "lost");
                    await Task.Delay(pause, cancellation);
                    break;
            }
        }
    }

    private static async Task<WorkReply> TryAsync(IWorkerGrain grain, WorkOrder order, Seat seat, CancellationToken cancellation)
    {
        using var held = seat;
        try
        {
            WorkReply reply;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                reply = await grain.WorkAsync(order).WaitAsync(cancellation);
            }
            while (reply.Outcome == WorkOutcome.Pending);
            return reply;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // A grain reports its work's faults in its reply, so whatever the call throws is a fault in getting there.
            return new WorkReply(WorkOutcome.Declined, Failure: error.Message);
        }
    }
}
