using CoDeFi.Grid.Contracts;
using CoDeFi.Risk.Options;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Rolls one batch of a netting set's options back through the slices, and returns their surfaces.</summary>
[Reentrant]
internal sealed class ValuationGrain(WorkSite site, Transitions transitions) : WorkerGrain(site, "valuation"), IValuationGrain
{
    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var (isStressed, batch) = input.Open(ValuationOrder.FromBytes);
        var model = (await BookWork.OfAsync(Site, scope)).Model.Market(isStressed).Model;
        var steps = await transitions.GetAsync(scope.Run, batch.TransitionProblems, cancellation);
        var surfaces = await Workshop.ComputeAsync("roll back", Urgency.Continuation, () => batch.RollBack(model, steps, cancellation), cancellation);
        return Parcel.Of(surfaces, each => each.ToBytes());
    }
}

internal sealed record ValuationOrder(bool IsStressed, MeshBatch Batch)
{
    public static ValuationOrder FromBytes(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        return new ValuationOrder(reader.Read<bool>(), MeshBatch.FromBytes(reader.ReadArray<byte>()));
    }

    public Parcel ToParcel() => Parcel.Of(this, order => new ByteWriter().Write(order.IsStressed).WriteArray<byte>(order.Batch.ToBytes()).ToArray());
}
