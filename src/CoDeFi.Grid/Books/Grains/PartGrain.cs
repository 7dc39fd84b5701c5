using System.Runtime.InteropServices;
using CoDeFi.Grid.Contracts;
using CoDeFi.Risk;
using CoDeFi.Risk.Sensitivities;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Takes one step on a netting set that is too large for one thread.</summary>
[Reentrant]
internal sealed class PartGrain(WorkSite site) : WorkerGrain(site, "part"), IPartGrain
{
    public static double[] Numbers(Parcel result) => MemoryMarshal.Cast<byte, double>(result.Bytes).ToArray();

    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var order = input.Open(PartOrder.FromBytes);
        var book = await BookWork.OfAsync(Site, scope);
        if (order.Step == PartStep.Shift)
        {
            return new Parcel { Bytes = await ShiftAsync(book, scope.Run, order, cancellation) };
        }

        var market = book.Model.Market(order.IsStressed);
        var plan = await book.SharedPlanAsync(order.Set, market);
        var (valuers, warnings) = await book.KeptValuersAsync(order, market, plan, cancellation);
        if (order.Step == PartStep.Value)
        {
            var values = await Workshop.ComputeAsync("exposure", Urgency.Continuation, () => RiskStages.Value(plan, order.Index, valuers, cancellation), cancellation);
            return Parcel.Of(new ValuedPart(values, warnings, Site.Address.ToParsableString()), part => part.ToBytes());
        }

        var shares = await Workshop.ComputeAsync("allocation", Urgency.Continuation, () => RiskStages.Allocate(plan, order.Index, valuers, order.Netted!, cancellation), cancellation);
        return new Parcel { Bytes = Bytes(shares) };
    }

    private static byte[] Bytes(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    /// <summary>Shifted CVAs are slow to get and small to keep, so they are recorded.</summary>
    private async Task<byte[]> ShiftAsync(BookWork book, string run, PartOrder order, CancellationToken cancellation)
    {
        if (await Workshop.Store.Work.FindAsync(run, order.Key, cancellation) is { } recorded)
        {
            return recorded;
        }

        var plan = await book.SharedPlanAsync(order.Set, book.Model.Current);
        var shifted = Bytes(await Workshop.ComputeAsync(
            "sensitivities", Urgency.Continuation, () => book.Model.Sensitivities!.ShiftedCva(plan, CvaSensitivities.Batches(plan)[order.Index], cancellation), cancellation));
        await Site.RecordAsync(run, order.Key, shifted, cancellation);
        return shifted;
    }
}
