using CoDeFi.Grid.Contracts;
using CoDeFi.Risk;
using CoDeFi.Risk.Options;
using CoDeFi.Risk.Sensitivities;

namespace CoDeFi.Grid;

/// <summary>The course of one portfolio grain's work. How a set is split depends on the set alone, never on the cluster.</summary>
internal sealed class PortfolioValuation(WorkSite site, BookWork book, string run, SetTerms terms, CancellationToken cancellation)
{
    private readonly SortedSet<string> smiles = new(StringComparer.Ordinal);
    private readonly List<InputProblem> warnings = [];

    private BookModel Model => book.Model;

    /// <summary>The set's outcome, and its byte form.</summary>
    public async Task<(SetOutcome Outcome, byte[] Bytes)> RunAsync()
    {
        var plan = await PlanAsync(Model.Current, Urgency.NewWork);
        var result = await ValueAsync(Model.Current, plan);
        var stressed = Model.Stressed is { } market ? await ValueAsync(market, await PlanAsync(market, Urgency.Continuation)) : null;
        var sensitivities = Model.Sensitivities is { } shifts ? await SensitivitiesAsync(shifts, plan, result) : [];
        return await ComputeAsync("capital", () =>
        {
            var capital = Model.Capital.IsWanted ? Model.Capital.ForNettingSet(plan, result, stressed) with { Sensitivities = sensitivities } : null;
            var outcome = new SetOutcome(result, capital, [.. smiles], [.. warnings.Distinct()]);
            return (outcome, outcome.ToBytes());
        });
    }

    private Task<NettingSetPlan> PlanAsync(MarketModel market, Urgency urgency) => site.Workshop.ComputeAsync(
        "plan",
        urgency,
        () =>
        {
            var plan = terms.Plan(market, cancellation);
            var pieces = Enumerable.Range(0, plan.PartCount).SelectMany(plan.MeshPieces);
            smiles.UnionWith(pieces.SelectMany(piece => MeshPieces.Smiles(market.Model.Market, piece.Piece)).Distinct().Select(equity => BookWork.SmileKey(market, equity)));
            return plan;
        },
        cancellation);

    private async Task<NettingSetResult> ValueAsync(MarketModel market, NettingSetPlan plan)
    {
        if (plan.PartCount > 1)
        {
            return await book.ShareAsync(terms, market, plan, () => ValueInPartsAsync(market, plan), cancellation);
        }

        var (valuers, doubts) = await book.ValuersAsync(terms.Key, market, plan, 0, cancellation);
        warnings.AddRange(doubts);
        return await ComputeAsync("exposure", () => RiskStages.Run(plan, valuers, cancellation));
    }

    private async Task<NettingSetResult> ValueInPartsAsync(MarketModel market, NettingSetPlan plan)
    {
        var replies = await site.Dispatcher.SendPiecesAsync<IPartGrain>(
            run, Lane.Parts, plan.PartCount, part => Item(new(terms.Key, market.IsStressed, PartStep.Value, part)), cancellation);
        var (netted, silos) = await ComputeAsync("netting", () =>
        {
            var parts = Array.ConvertAll(replies, reply => reply.Open(ValuedPart.FromBytes));
            Array.Clear(replies);
            warnings.AddRange(parts.SelectMany(part => part.Warnings));
            return (RiskStages.Net(plan, parts.Select(part => part.Values), cancellation), Array.ConvertAll(parts, part => SiloAddress.FromParsableString(part.Silo)));
        });
        var shares = await Task.WhenAll(silos.Select((silo, part) =>
            site.Dispatcher.SendToAsync<IPartGrain>(run, silo, Item(new(terms.Key, market.IsStressed, PartStep.Allocate, part, netted)), cancellation)));
        return await ComputeAsync("netting", () => RiskStages.Assemble(netted, shares.Select(PartGrain.Numbers)));
    }

    private async Task<CvaSensitivity[]> SensitivitiesAsync(CvaSensitivities shifts, NettingSetPlan plan, NettingSetResult result)
    {
        var batches = CvaSensitivities.Batches(plan);
        if (batches.Length <= 1)
        {
            return await ComputeAsync("sensitivities", () => shifts.Combine(result, batches, batches.Select(batch => shifts.ShiftedCva(plan, batch, cancellation))));
        }

        var shifted = await book.ShareAsync(terms, Model.Current, plan, ShiftAsync, cancellation);
        return await ComputeAsync("sensitivities", () => shifts.Combine(result, batches, shifted.Select(PartGrain.Numbers)));

        Task<Parcel[]> ShiftAsync() => site.Dispatcher.SendPiecesAsync<IPartGrain>(
            run, Lane.Parts, batches.Length, batch => Item(new(terms.Key, false, PartStep.Shift, batch)), cancellation);
    }

    private static WorkItem Item(PartOrder order) =>
        new(order.Key, $"{(order.Step == PartStep.Shift ? "batch of shifts" : "part")} {order.Index + 1}", Parcel.Of(order, each => each.ToBytes()));

    private Task<T> ComputeAsync<T>(string stage, Func<T> work) => site.Workshop.ComputeAsync(stage, Urgency.Continuation, work, cancellation);
}
