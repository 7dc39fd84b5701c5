using CoDeFi.Numerics;

namespace CoDeFi.Solver.Projection;

/// <summary>A constraint's price in a calibrated model, and the deviation of its payoff, by which a miss is judged.</summary>
internal sealed record QuoteResult(CheckedConstraint Constraint, double Fitted, double Deviation)
{
    /// <summary>About the sampling error of the paths that the fit runs on.</summary>
    private const double Tolerance = 1e-3;

    public double Miss => Math.Abs(Fitted - Constraint.Price);

    public bool IsMatched => Miss <= (Tolerance * Deviation) + (1e-9 * Math.Abs(Constraint.Price));
}

/// <summary>
/// Finds the local curves under which a model prices its quotes, by Levenberg and Marquardt's method on fixed paths.
/// Steps are damped towards smooth, small changes, so that quotes which cannot all be met get a stable best fit.
/// </summary>
internal sealed class CurveFit
{
    private const int Batches = 128;
    private const int SlopeBatches = 32;
    private const int MostTrials = 40;
    private const double Goal = 1e-8;
    private const double Nudge = 0.02;
    private const double LongestStep = 0.7;

    /// <summary>A curve multiplies by at most e to this power, or divides by it.</summary>
    private const double LargestLog = 2.5;

    private readonly PathQuote[] quotes;
    private readonly QuoteSampler sampler;
    private readonly CurveShapes shapes;
    private readonly Func<(Statistic, LocalCurve)[], PathModel> apply;
    private readonly double[] scales;

    private CurveFit(PathModel prior, PathQuote[] quotes, Func<(Statistic, LocalCurve)[], PathModel> apply, ulong seed, Workers workers)
    {
        (this.quotes, this.apply, sampler) = (quotes, apply, new QuoteSampler(quotes, seed, workers));
        shapes = new CurveShapes(quotes, sampler.Underlyings(prior));
        scales = [.. sampler.Prices([prior], SlopeBatches)[0].Zip(quotes, (sums, quote) =>
            Math.Max(Math.Sqrt(sums.Variance), 1e-100 + Math.Abs(quote.Constraint.Price - sums.Mean())))];
    }

    /// <param name="prior">The model without the curves.</param>
    /// <param name="constraints">Their payoffs read the prior's factors.</param>
    /// <param name="apply">Puts curves into the prior.</param>
    /// <param name="seed">Seeds the paths.</param>
    /// <param name="workers">Share the paths.</param>
    public static (PathModel Model, QuoteResult[] Results) Fit(
        PathModel prior, CheckedConstraint[] constraints, Func<(Statistic Underlying, LocalCurve Curve)[], PathModel> apply, ulong seed, Workers workers)
    {
        var fit = new CurveFit(prior, [.. constraints.Select(constraint => PathQuote.Of(constraint, prior))], apply, seed, workers);
        var (logs, prices) = fit.Solve();
        return (fit.ModelAt(logs), [.. constraints.Zip(prices, (constraint, sums) => new QuoteResult(constraint, sums.Mean(sums.Slopes()), Math.Sqrt(sums.Variance)))]);
    }

    private PathModel ModelAt(double[] logs) => apply(shapes.Curves(logs));

    private double[] Misses(CrossSums[] prices) => [.. prices.Select((sums, i) => (sums.Mean(sums.Slopes()) - quotes[i].Constraint.Price) / scales[i])];

    private (double[] Logs, CrossSums[] Prices) Solve()
    {
        var logs = new double[shapes.Unknowns];
        var prices = sampler.Prices([ModelAt(logs)], Batches)[0];
        var (misses, damping, stalls) = (Misses(prices), 1e-3, 0);
        double[][]? slopes = null;
        for (var trial = 0; trial < MostTrials && stalls < 4 && logs.Length > 0 && misses.Max(Math.Abs) > Goal; trial++)
        {
            slopes ??= Slopes(logs);
            var next = Step(logs, slopes, misses, damping);
            var nextPrices = sampler.Prices([ModelAt(next)], Batches)[0];
            var nextMisses = Misses(nextPrices);
            var ratio = VectorMath.Dot(nextMisses, nextMisses) / VectorMath.Dot(misses, misses);
            (damping, stalls) = (ratio < 1 ? Math.Max(damping / 10, 1e-9) : damping * 30, ratio < 0.9 ? 0 : stalls + 1);
            if (ratio < 1)
            {
                Correct(slopes, [.. next.Zip(logs, (after, before) => after - before)], misses, nextMisses);
                (logs, prices, misses, slopes) = (next, nextPrices, nextMisses, ratio < 0.25 ? slopes : null);
            }
        }

        return (logs, prices);
    }

    /// <summary>By unknown, the change in every miss, from a share of the paths.</summary>
    private double[][] Slopes(double[] logs)
    {
        var misses = sampler.Prices(
            [ModelAt(logs), .. logs.Select((_, nudged) => ModelAt([.. logs.Select((log, i) => i == nudged ? log + Nudge : log)]))], SlopeBatches).Select(Misses).ToArray();
        return [.. misses.Skip(1).Select(nudged => nudged.Zip(misses[0], (after, before) => (after - before) / Nudge).ToArray())];
    }

    /// <summary>Broyden's update: the least change to the slopes that explains the last step.</summary>
    private static void Correct(double[][] slopes, double[] step, double[] before, double[] after)
    {
        double[] surprise = [.. after.Select((miss, quote) => miss - before[quote] - step.Select((change, i) => change * slopes[i][quote]).Sum())];
        for (var i = 0; i < step.Length; i++)
        {
            VectorMath.AddScaled(surprise, step[i] / VectorMath.Dot(step, step), slopes[i]);
        }
    }

    private double[] Step(double[] logs, double[][] slopes, double[] misses, double damping)
    {
        var size = logs.Length;
        var matrix = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[(i * size) + j] = VectorMath.Dot(slopes[i], slopes[j]) + (i == j ? 0.05 * damping : 0);
            }

            if (shapes.HasNeighbour[i])
            {
                matrix[(i * size) + i] += damping;
                matrix[((i - 1) * size) + i - 1] += damping;
                matrix[(i * size) + i - 1] -= damping;
            }
        }

        double[] step = [.. slopes.Select(slope => -VectorMath.Dot(slope, misses))];
        if (!Cholesky.TryFactor(matrix, size))
        {
            return logs;
        }

        Cholesky.Solve(matrix, size, step);
        var share = Math.Min(1, LongestStep / step.Max(Math.Abs));
        return [.. logs.Zip(step, (log, change) => Math.Clamp(log + (share * change), -LargestLog, LargestLog))];
    }
}
