using CoDeFi.Grid.Contracts;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Takes one netting set from its terms to its exposure and capital, records the outcome and returns it.</summary>
[Reentrant]
internal sealed class PortfolioGrain(WorkSite site) : WorkerGrain(site, "portfolio"), IPortfolioGrain
{
    protected override bool IsNewWork => true;

    protected override async Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation)
    {
        var book = await BookWork.OfAsync(Site, scope);
        var terms = input.Open(SetTerms.FromBytes);
        var (outcome, bytes) = await new PortfolioValuation(Site, book, scope.Run, terms, cancellation).RunAsync();
        await Site.RecordAsync(scope.Run, terms.Key, bytes, cancellation);
        Workshop.Metrics.Valued(terms.Trades.Length);
        return Parcel.Of(outcome, _ => bytes);
    }
}
