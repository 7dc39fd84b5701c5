using CoDeFi.Solver.Laws;

namespace CoDeFi.Solver.Calibrating;

/// <summary>An asset's law, calibrated to constraints on that asset alone.</summary>
/// <param name="Fitted">The law's price for each constraint, in their order.</param>
/// <param name="Arbitrage">Why constraints were missed, by their <see cref="CheckedConstraint.Index"/>; empty when all were met.</param>
internal sealed record SmileCalibration(MarginalLaw Law, double[] Fitted, Arbitrage[] Arbitrage)
{
    /// <summary>A quote is met when it is missed by less than this share of its <see cref="Quote.Unit"/>.</summary>
    public const double MatchTolerance = 1e-6;

    /// <summary>Pillars further apart in time than this ratio get others between them, since interpolation is good only between similar laws.</summary>
    private const double WidestPillarRatio = 1.45;

    public bool Matched => Arbitrage.Length == 0;

    /// <param name="asset">Lognormal or normal, with a positive volatility.</param>
    /// <param name="rate">Discounts the constraints' prices.</param>
    public static SmileCalibration Fit(Asset asset, IReadOnlyList<CheckedConstraint> constraints, double rate, CancellationToken cancellation)
    {
        if (!(asset.Volatility > 0))
        {
            throw new InputException("", $"constraints[{constraints[0].Index}]", $"{asset.Name} has no volatility, so it has no law to calibrate; give it one near that of its quotes");
        }

        Quote[] quotes = [.. constraints.Select(constraint => new Quote(constraint, asset, rate))];
        var displacement = new Displacement(asset, Pillars(quotes));
        var start = Level(displacement, quotes);
        var targets = new SmileTargets(displacement, quotes, start);
        var search = new SmileSearch(targets, start, cancellation);
        var (found, gaps) = ArbitrageFinder.Find(asset, targets);
        var calm = search.Calm([.. found.SelectMany(arbitrage => arbitrage.Constraints)]);
        return found.Length == 0 && Report(targets, search.Exact(calm), found, gaps) is { Matched: true } exact ? exact : Report(targets, calm, found, gaps);
    }

    private static double[] Pillars(Quote[] quotes)
    {
        var quoted = Dates.Merge(quotes.Select(quote => quote.Time));
        return [.. quoted.Zip(quoted.Skip(1)).SelectMany(pair =>
        {
            var ratio = pair.Second / pair.First;
            var parts = (int)Math.Ceiling(Math.Log(ratio) / Math.Log(WidestPillarRatio));
            return Enumerable.Range(0, parts).Select(part => pair.First * Math.Pow(ratio, (double)part / parts));
        }), quoted[^1]];
    }

    /// <summary>The one stretch of all gaps that fits best. Starting there, the result hardly depends on the prior's volatility.</summary>
    private static double[] Level(Displacement displacement, Quote[] quotes)
    {
        double[] Everywhere(double stretch) => [.. Enumerable.Repeat(stretch, displacement.Pillars.Length * Displacement.Gaps)];
        var sample = quotes.Where((_, index) => index % ((quotes.Length / 64) + 1) == 0).ToArray();
        var targets = new SmileTargets(displacement, sample, Everywhere(0));
        var asset = displacement.Asset;
        var highest = asset.Model == FactorModel.Normal ? double.MaxValue : Math.Log(Limits.TotalVolatility / Math.Sqrt(asset.Variance(displacement.Pillars[^1])));
        double Misfit(double stretch) => stretch > Math.Max(0, highest) ? double.NaN : new SmileState(targets, Everywhere(stretch), []).Misses.Sum(Math.Abs);

        // The prior keeps its place unless another level is clearly better, as it must when quotes say nothing about the level.
        var (best, least) = (0.0, (0.5 * Misfit(0)) - MatchTolerance);
        foreach (var stretch in Enumerable.Range(1, 10).SelectMany(k => new[] { -0.4 * k, 0.4 * k }))
        {
            (best, least) = Misfit(stretch) is var misfit && misfit < least ? (stretch, (0.9 * misfit) - MatchTolerance) : (best, least);
        }

        return Everywhere(best);
    }

    private static SmileCalibration Report(SmileTargets targets, SmileState state, Arbitrage[] found, Arbitrage[] gaps)
    {
        var (asset, quotes) = (targets.Displacement.Asset, targets.Quotes);
        var tables = ConvexOrder.Enforce(asset, state.Tables);
        double[] means = [.. quotes.Select((quote, index) => new Quadrature(quote.Curve(tables[targets.PillarOf[index]])).Mean)];
        double[] fitted = [.. means.Zip(quotes, (mean, quote) => mean * quote.Discount)];
        double[] misses = [.. quotes.Select((quote, index) => Math.Abs(means[index] - quote.Target) / targets.Units[index])];
        if (found.Length == 0 && misses.Max() is var worst && !(worst <= MatchTolerance))
        {
            int[] missed = [.. Enumerable.Range(0, quotes.Length).Where(index => !(misses[index] < worst / 10))];
            found = [.. gaps.Where(gap => missed.Any(index => gap.Constraints.Contains(quotes[index].Constraint.Index)))];
            if (missed.Any(index => !found.Any(gap => gap.Constraints.Contains(quotes[index].Constraint.Index))))
            {
                found = [.. found, ArbitrageFinder.Unexplained([.. missed.Select(index => (quotes[index].Constraint, fitted[index]))])];
            }
        }

        return new SmileCalibration(new MarginalLaw(asset, targets.Displacement.Pillars, tables), fitted, found);
    }
}
