using System.Numerics;
using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>Prices a fitted exercise rule, from just after today's events, on paths that the fit has never seen. No rule beats the best, so this is a lower bound.</summary>
internal sealed class RulePricer(PathProblem problem, DateFit[] fits, Effort effort, ulong seed, Workers workers)
{
    private const int FirstBatches = 64;
    private const int MostBatches = 16_384;
    private const int DeltaBatches = 512;
    private const int Columns = 3;

    /// <summary>Spots move by at most this share of their deviation at maturity: wide enough to see a jump, and biased by about 0.2%.</summary>
    private const double Bump = 0.1;

    private int Affordable => (int)Math.Clamp(effort.Draws / (problem.PathCost * Width), FirstBatches, MostBatches);

    /// <summary>The controls are the hedge, and the hedged European payoff if its value is given.</summary>
    /// <param name="enough">A standard error that will do, even if the effort asks for less.</param>
    public SampledValue Price(SampledValue? european, bool withDeltas, double enough = 0)
    {
        var pathwise = withDeltas && PathwiseDelta.Applies(problem.Model, problem.Projection.Original);
        (CrossSums Sums, double[] Deltas)[] Run(int first, int end) => workers.Map(
            end - first,
            () => (Walk: new RuleWalk(problem, fits), Delta: pathwise ? new PathwiseDelta(problem.Model) : null, Samples: new double[Columns * Width]),
            (workspace, batch) => Sample(workspace.Walk, workspace.Delta, workspace.Samples, european, first + batch));

        var results = Run(0, FirstBatches);
        var trial = CrossSums.Total(results.Select(result => result.Sums), Columns);
        var needed = Needed(trial, enough);

        // Where exercise adds nothing that shows, the European deltas are the sharper ones, and save most of the paths.
        var known = pathwise && needed <= FirstBatches && trial.Mean(trial.Slopes()) - european?.Value <= effort.Precision * Math.Abs(european?.Value ?? 0)
            ? european?.Deltas
            : null;
        results = [.. results, .. Run(FirstBatches, (int)Math.Min(Affordable, Math.Max(needed, pathwise && known is null ? DeltaBatches : FirstBatches)))];

        var total = CrossSums.Total(results.Select(result => result.Sums), Columns);
        var slopes = total.Slopes();
        var error = Math.Sqrt((total.Unexplained(slopes) / total.Count) + Math.Pow(slopes[1] * (european?.StandardError ?? 0), 2));
        var deltas = pathwise ? [.. Enumerable.Range(0, problem.Model.Count).Select(i => results.Sum(result => result.Deltas[i]) / total.Count)]
            : withDeltas ? BumpedDeltas() : null;
        return new SampledValue(total.Mean(slopes), error, total.Count, known ?? deltas);
    }

    /// <summary>Moves all spots at once, up or down by patterns that are orthogonal between factors, and then the opposite way on the same paths.</summary>
    public double[] BumpedDeltas()
    {
        var factors = problem.Model.Factors;
        var scale = Bump * Math.Sqrt(problem.Timeline.Times[^1] / Math.Sqrt(factors.Length));
        double[] bumps = [.. factors.Select(factor => factor.IsNormal
            ? Math.Max(scale * factor.Volatility, 1e-4 * Math.Max(Math.Abs(factor.Spot), 1e-6))
            : factor.Spot * Math.Clamp(scale * factor.Volatility, 1e-4, Bump))];

        // The patterns repeat within 1,024 paths, so whole fours of batches keep them orthogonal.
        var sums = workers.Map(
            Math.Min(DeltaBatches, Affordable / 8 * 4),
            () => (Walk: new RuleWalk(problem, fits), Signs: new double[factors.Length * Width]),
            (workspace, batch) => SampleBumps(workspace.Walk, workspace.Signs, bumps, batch));
        return [.. bumps.Select((bump, i) => sums.Sum(sum => sum[i]) / (2 * bump * sums.Length * Width))];
    }

    private double Needed(CrossSums trial, double enough)
    {
        var slopes = trial.Slopes();
        var goal = Math.Max(enough, effort.Precision * Math.Max(Math.Abs(trial.Mean(slopes)), Math.Sqrt(trial.Variance) / 4));
        return goal > 0 ? Math.Ceiling(trial.Unexplained(slopes) / (goal * goal * Width)) : DeltaBatches;
    }

    private (CrossSums Sums, double[] Deltas) Sample(RuleWalk walk, PathwiseDelta? delta, double[] samples, SampledValue? european, int batch)
    {
        var deltas = new double[delta is null ? 0 : problem.Model.Count];
        walk.Paths.Begin(seed, batch);
        walk.Run(0, date =>
        {
            if (delta is not null && walk.JustPaid.AsSpan().Contains(1))
            {
                delta.Add(problem.Projection, walk.Paths.Batch.Prices, walk.Reader.Statistics, problem.Timeline.Times[date], walk.JustPaid, deltas);
            }
        });
        walk.Payments.CopyTo(Column(samples, 0));
        walk.Hedges.CopyTo(Column(samples, 1));
        if (european is not null)
        {
            Column(samples, 2).Fill(-european.Value);
            VectorMath.AddScaled(walk.Reader.Payoffs, 1, Column(samples, 2));
            VectorMath.AddScaled(walk.HedgesToMaturity, -1, Column(samples, 2));
        }

        return (new CrossSums(Columns).Add(samples), deltas);
    }

    private double[] SampleBumps(RuleWalk walk, double[] signs, double[] bumps, int batch)
    {
        for (var at = 0; at < signs.Length; at++)
        {
            signs[at] = 1 - (2 * (BitOperations.PopCount((uint)(((at / Width) + 1) & ((batch * Width) + (at % Width)))) & 1));
        }

        var change = new double[Width];
        foreach (var direction in (ReadOnlySpan<int>)[1, -1])
        {
            walk.Paths.Begin(seed, batch);
            for (var i = 0; i < bumps.Length; i++)
            {
                VectorMath.AddScaled(Column(signs, i), direction * bumps[i], Column(walk.Paths.Batch.Levels, i));
            }

            walk.Run(0);
            VectorMath.AddScaled(walk.Payments, direction, change);
            VectorMath.AddScaled(walk.Hedges, -direction, change);
        }

        return [.. bumps.Select((_, i) => VectorMath.Dot(Column(signs, i), change))];
    }
}
