using CoDeFi.Solver.Calibrating;
using CoDeFi.Solver.Expressions;

namespace CoDeFi.Solver.Projection;

/// <summary>Says why quotes were missed. A weighted sum of factors has a known forward, so the tests for arbitrage on one asset apply to it too.</summary>
internal static class QuoteDiagnosis
{
    /// <summary>Only sets the range of strikes that is searched.</summary>
    private const double RoughDeviation = 0.3;

    /// <param name="problem">The constraints' problem.</param>
    /// <param name="model">Its model, with all its assets.</param>
    /// <param name="results">The fit to every constraint.</param>
    /// <param name="token">Stops the work.</param>
    public static Arbitrage[] Of(CheckedProblem problem, PathModel model, QuoteResult[] results, CancellationToken token)
    {
        var missed = results.Where(result => !result.IsMatched).Select(result => result.Constraint.Index).ToHashSet();
        if (missed.Count == 0)
        {
            return [];
        }

        Arbitrage[] found = [.. problem.Constraints.Select(constraint => PathQuote.Of(constraint, model))
            .Where(quote => quote is { Underlying: WeightedSum, Shape: not null })
            .GroupBy(quote => quote.Underlying.Key)
            .Where(quotes => quotes.Any(quote => missed.Contains(quote.Constraint.Index)))
            .SelectMany(quotes => AsOneAsset(problem, model, [.. quotes], token))];
        return found.Length > 0 ? found : [new Arbitrage(
            ArbitrageKind.Other,
            [.. missed.Order()],
            "No local volatility and local correlation were found that give these prices. They may contradict each other, or the volatilities of a basket's members.")];
    }

    private static IEnumerable<Arbitrage> AsOneAsset(CheckedProblem problem, PathModel model, PathQuote[] quotes, CancellationToken token)
    {
        var (basket, last) = ((WeightedSum)quotes[0].Underlying, quotes.Max(quote => quote.Constraint.Time));
        var members = basket.Factors.Select(factor => problem.Assets[factor]).ToArray();
        var (name, spot, drift) = (basket.Name(factor => problem.Assets[factor].Name), basket.Forward(model, 0)!.Value, members[0].Drift);
        var asset = basket.IsLongOnly && members.All(member => member.Model != FactorModel.Normal)
            ? new Asset(name, FactorModel.Lognormal, spot, drift, RoughDeviation / Math.Sqrt(last))
            : new Asset(name, FactorModel.Normal, spot, drift, basket.Loadings(model).Sum(Math.Abs) + 1e-9);

        // Members with unequal yields give the basket a forward that one drift cannot, and no order between its times.
        CheckedConstraint Restated(PathQuote quote)
        {
            var (forward, own) = (basket.Forward(model, quote.Constraint.Time)!.Value, spot * asset.Growth(quote.Constraint.Time));
            var level = asset.Model == FactorModel.Normal
                ? new Operation(Operator.Sum, new Variable(0), new Constant(forward - own))
                : new Operation(Operator.Multiply, new Variable(0), new Constant(forward / own));
            return quote.Constraint with { Payoff = quote.Shape!.Substitute(_ => level) };
        }

        var hasOneDrift = members.All(member => member.Drift == drift);
        return SmileCalibration.Fit(asset, [.. quotes.Select(Restated)], problem.Rate, token).Arbitrage
            .Where(arbitrage => arbitrage.Kind != ArbitrageKind.Other && (hasOneDrift || arbitrage.Kind != ArbitrageKind.Calendar));
    }
}
