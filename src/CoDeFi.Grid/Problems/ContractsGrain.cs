using CoDeFi.Grid.Contracts;
using CoDeFi.Solver;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Values one batch of a problem's contracts and records the result.</summary>
[Reentrant]
internal sealed class ContractsGrain(WorkSite site, Transitions transitions) : WorkerGrain(site, "valuation"), IContractsGrain
{
    protected override bool IsNewWork => true;

    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var batch = BitConverter.ToInt32(input.Bytes);
        var plan = (await SolveJob.OfAsync(Workshop, scope)).Plan;
        var problems = await Workshop.ComputeAsync("plan", Urgency.NewWork, () => plan.TransitionsOf(batch), cancellation);
        var steps = await transitions.GetAsync(scope.Run, problems, cancellation);

        // A problem with fewer batches than this silo has threads lends the idle ones to the batches that can use them.
        var threads = plan.IsParallel(batch) ? Math.Max(1, Workshop.Threads.Count / plan.BatchCount) : 1;
        var result = await Workshop.ComputeAsync("roll back", Urgency.Continuation, () => plan.Value(batch, steps, threads, cancellation).ToBytes(), cancellation);
        await Site.RecordAsync(scope.Run, SolveJob.BatchKey(batch), result, cancellation);
        return Parcel.Empty;
    }
}
