namespace CoDeFi.Solver.Projection;

/// <summary>Values contracts on many factors, or on Heston factors, through the few statistics that drive each payoff.</summary>
internal static class ProjectedSolver
{
    /// <summary>
    /// The contracts' results in their order, and the fit to all the problem's constraints. A contract's results depend neither on the others
    /// nor on the threads. Counted transitions are bi-stochastic by construction, so there are no diagnostics.
    /// </summary>
    /// <exception cref="InputException">A payoff is not finite on some path, or there are too many constraints.</exception>
    public static Solution Solve(CheckedProblem problem, IReadOnlyList<CheckedContract> contracts, SurfaceDetail surface, int threads, CancellationToken token) =>
        Solve(problem, contracts, surface, Effort.Pricing, threads, token);

    public static Solution Solve(CheckedProblem problem, IReadOnlyList<CheckedContract> contracts, SurfaceDetail surface, Effort effort, int threads, CancellationToken token)
    {
        var (workers, seed) = (new Workers(threads, token), (ulong)problem.Mesh.Seed);
        var calibrated = new CalibratedPaths(problem, StableHash.Combine(seed, "calibration"), workers);
        var results = new ContractValue[contracts.Count];
        foreach (var sameAssets in contracts.Index().GroupBy(entry => string.Join(',', entry.Item.Assets)))
        {
            var law = calibrated.For(sameAssets.First().Item.Assets);
            var renumber = CalibratedPaths.Renumber(law.Assets);
            var projections = sameAssets.Select(entry => PayoffProjection.Of(entry.Item.Substitute(renumber))).ToArray();
            var europeans = PriceEuropeans(law, projections, effort, StableHash.Combine(seed, "european"), workers);
            foreach (var (entry, projection, european) in sameAssets.Zip(projections, europeans))
            {
                results[entry.Index] = new ContractValuation(problem, law, projection, effort, seed, workers).Value(european, surface);
            }
        }

        return new Solution(results, calibrated.Report(problem, token), Diagnostics.None);
    }

    /// <summary>The value without early exercise, of each contract that has no knock-out. Those with equal statistics and maturity share their paths.</summary>
    private static SampledValue?[] PriceEuropeans(ContractModel law, PayoffProjection[] projections, Effort effort, ulong seed, Workers workers)
    {
        // A quote that was missed is a control at the model's own price.
        var quotes = law.Quotes.Select(quote => quote.IsMatched ? quote.Constraint : quote.Constraint with { Price = quote.Fitted });
        var estimates = new SampledValue?[projections.Length];
        var groups = projections.Index().Where(entry => entry.Item.Original.KnockOut is null)
            .GroupBy(entry => (entry.Item.Original.Maturity, string.Concat(entry.Item.Statistics.Select(statistic => statistic.Key))));
        foreach (var group in groups)
        {
            var payoffs = group.GroupBy(entry => entry.Item.Original.Payoff.Root).ToArray();
            var priced = new EuropeanPricer(law.Model, [.. payoffs.Select(alike => alike.First().Item)], quotes).Price(effort, seed, workers);
            foreach (var (index, estimate) in payoffs.Zip(priced).SelectMany(pair => pair.First.Select(entry => (entry.Index, pair.Second))))
            {
                estimates[index] = estimate;
            }
        }

        return estimates;
    }
}
