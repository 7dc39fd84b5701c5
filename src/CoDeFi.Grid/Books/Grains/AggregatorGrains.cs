using CoDeFi.Grid.Contracts;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Sums recorded results a page at a time, so that its memory does not grow with their number.</summary>
internal abstract class AggregatorGrain(WorkSite site, string kind) : WorkerGrain(site, kind)
{
    protected override bool IsNewWork => true;

    protected async Task<Totals> SumAsync(string run, SumOrder order, ISum sum, CancellationToken cancellation)
    {
        await foreach (var page in Workshop.Store.Work.ReadPagesAsync(run, order.Units, cancellation))
        {
            await Workshop.ComputeAsync("aggregation", Urgency.Coordination, () => Array.ForEach(page, sum.Add), cancellation);
        }

        return await Workshop.ComputeAsync("aggregation", Urgency.Coordination, sum.Total, cancellation);
    }
}

/// <summary>Finds the XVA, VaR and RWA of a few counterparties from their netting sets, and records them.</summary>
[Reentrant]
internal sealed class CounterpartyGrain(WorkSite site) : AggregatorGrain(site, "counterparty"), ICounterpartyGrain
{
    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var order = input.Open(SumOrder.FromBytes);
        var sum = new CounterpartySums((await BookWork.OfAsync(Site, scope)).Model.Capital);
        await Site.RecordAsync(scope.Run, order.Key, (await SumAsync(scope.Run, order, sum, cancellation)).ToBytes(), cancellation);
        return Parcel.Empty;
    }
}

/// <summary>Finds the bank's XVA, VaR and RWA from its counterparties.</summary>
[Reentrant]
internal sealed class BankGrain(WorkSite site) : AggregatorGrain(site, "bank"), IBankGrain
{
    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var sum = new BankSum((await BookWork.OfAsync(Site, scope)).Model.Capital);
        return Parcel.Of(await SumAsync(scope.Run, input.Open(SumOrder.FromBytes), sum, cancellation), bank => bank.ToBytes());
    }
}
