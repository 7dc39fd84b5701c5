using CoDeFi.Grid.Contracts;
using CoDeFi.Solver.Transitions;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Solves one transition and keeps the N × (D + 2) numbers that fix its matrix, until nobody has asked for a while.</summary>
[Reentrant]
internal sealed class SliceGrain(WorkSite site, SliceBudget budget) : WorkerGrain(site, "slice"), ISliceGrain
{
    private long reserved;

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        budget.Release(reserved);
        return base.OnDeactivateAsync(reason, cancellationToken);
    }

    protected override Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation) =>
        Workshop.ComputeAsync(
            "transition", Urgency.Continuation, () => new Parcel { Bytes = input.Open(bytes => TransitionProblem.Read(bytes)).Solve(cancellation).ToBytes() }, cancellation);

    protected override bool Keeps(Parcel result)
    {
        reserved = reserved > 0 ? reserved : budget.Reserve(result.Bytes.Length);
        return reserved > 0;
    }
}

/// <summary>Bounds the memory that a silo's slice grains hold. Past it they answer and forget.</summary>
internal sealed class SliceBudget
{
    private const long Capacity = 256L << 20;
    private const int BytesPerActivation = 4096;

    private long used;

    /// <summary>The amount reserved for a result of this size, or zero if there is no room.</summary>
    public long Reserve(long bytes)
    {
        var amount = bytes + BytesPerActivation;
        if (Interlocked.Add(ref used, amount) <= Capacity)
        {
            return amount;
        }

        Release(amount);
        return 0;
    }

    public void Release(long amount) => Interlocked.Add(ref used, -amount);
}
