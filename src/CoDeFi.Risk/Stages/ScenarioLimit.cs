using CoDeFi.Finance;

namespace CoDeFi.Risk;

/// <summary>Finds, before anything is simulated, the netting sets whose scenarios a run would refuse as too large.</summary>
internal static class ScenarioLimit
{
    /// <summary>The refusal of the first such set, if there is one. Trades are resolved only where cheaper bounds do not rule it out.</summary>
    /// <param name="book">Has passed validation.</param>
    public static InputProblem? Check(CalibratedModel model, Book book)
    {
        var context = new RiskContext(model, book.Settings);
        var everything = FactorSet.All(model.Market, model.Today.LastDate);
        var longestGrids = book.NettingSets.DistinctBy(MarginDays).ToDictionary(MarginDays, set => new ExposureDates(context, set, everything.LastDate, everything.LastDate).Grid);
        bool MayExceed(NettingSet set, FactorSet factors) => context.Oversize(longestGrids[MarginDays(set)], factors) is not null;
        if (!context.WantsExposure || !book.NettingSets.Any(set => MayExceed(set, everything)))
        {
            return null;
        }

        var (trades, resolver) = (book.Trades.ToLookup(trade => trade.NettingSet), new TradeResolver(model.Today));
        return book.NettingSets
            .Where(set => MayExceed(set, everything with { Equities = [.. trades[set.Id].SelectMany(trade => trade.Underlying ?? []).Distinct()] }))
            .Select(set => new NettingSetPlan(context, set, trades[set.Id].Select(resolver.Resolve)))
            .Where(plan => plan.Trades.Any(trade => !trade.IsMatured))
            .Select(plan => context.Oversize(plan.Dates.Grid, plan.Factors) is { } problem ? problem with { Message = $"netting set '{plan.Set.Id}': {problem.Message}" } : null)
            .FirstOrDefault(problem => problem is not null);
    }

    private static int MarginDays(NettingSet set) => set.Margined ? set.MarginPeriodDays : 0;
}
