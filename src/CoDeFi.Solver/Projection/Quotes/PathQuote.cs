using CoDeFi.Solver.Expressions;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>A constraint, and the statistic whose volatility it tells about.</summary>
/// <param name="Constraint">Its payoff reads the factors of the model being fitted.</param>
/// <param name="Underlying">One factor, or a basket of some kind.</param>
/// <param name="Shape">The payoff as a function of the underlying alone, if it is one.</param>
internal sealed record PathQuote(CheckedConstraint Constraint, Statistic Underlying, Expression? Shape)
{
    /// <summary>A node is found to within 1/128 of a deviation, within 12 deviations of the mean.</summary>
    public const double Resolution = 1.0 / 128;

    private const int HalfRange = 12 * 128;

    public static PathQuote Of(CheckedConstraint constraint, PathModel model)
    {
        var finder = new StatisticFinder();
        var shape = finder.Reduce(constraint.Payoff);
        var factors = constraint.Payoff.Columns;
        if (finder.Statistics is [var only])
        {
            return new PathQuote(constraint, only, shape);
        }

        // A payoff of several statistics, such as a product of two factors, tells about how all its factors move together.
        var unit = Math.Abs(model.Factors[factors[0]].Spread) + 1e-100;
        return new PathQuote(constraint, new WeightedSum(factors, [.. factors.Select(i => unit / (Math.Abs(model.Factors[i].Spread) + (1e-3 * unit)))]), null);
    }

    /// <summary>Writes a constraint's discounted payoff on a batch, less an offset.</summary>
    public static void Sample(CheckedConstraint constraint, PathBatch batch, double offset, Span<double> destination)
    {
        if (!TryEvaluate(constraint.Payoff, batch.Prices, constraint.Time, batch.Model.Discount.At(constraint.Time), offset, destination))
        {
            throw new InputException("", $"constraints[{constraint.Index}].payoff", "has no finite value on some paths; guard any log, root or division with if(…)");
        }
    }

    /// <summary>The level around which the payoff bends, and so where volatility moves its price: an option's strike. Null for a linear payoff.</summary>
    /// <param name="mean">Of the underlying at the quote's time.</param>
    /// <param name="deviation">Likewise.</param>
    public double? Node(double mean, double deviation)
    {
        if (Shape is null)
        {
            return mean;
        }

        double[] levels = [.. Enumerable.Range(-HalfRange, (2 * HalfRange) + 1).Select(i => mean + (i * Resolution * deviation))];
        var payoffs = new double[levels.Length];
        Shape.Evaluate(levels, levels.Length, Constraint.Time, payoffs);
        var (total, moment) = (0.0, 0.0);
        for (var i = 1; i < levels.Length - 1; i++)
        {
            var bend = Math.Abs(payoffs[i - 1] - (2 * payoffs[i]) + payoffs[i + 1]);
            var rounding = 1e-12 * (Math.Abs(payoffs[i]) + (Math.Abs(payoffs[i + 1] - payoffs[i - 1]) * (Math.Abs(levels[i]) + deviation) / (Resolution * deviation)));
            if (bend > rounding && double.IsFinite(bend))
            {
                var weight = bend * Math.Exp(-0.5 * Math.Pow((i - HalfRange) * Resolution, 2));
                (total, moment) = (total + weight, moment + (weight * levels[i]));
            }
        }

        return total > 0 ? moment / total : null;
    }
}
