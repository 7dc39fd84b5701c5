using CoDeFi.Numerics;
using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Calibrating;

/// <summary>
/// Moves the points of one joint slice until averages over them meet constraints on any of its assets. Each Levenberg-Marquardt step is
/// the least move that meets them to first order. Moves are in standard deviations, of the logarithm where an asset is lognormal.
/// </summary>
internal sealed class SliceCalibration(CheckedProblem problem, JointLaw law, double time, double[] states, CheckedConstraint[] constraints)
{
    private const int MostSteps = 100;

    private readonly int points = states.Length / law.Count;

    public static double[] Displace(JointLaw law, double time, double[] states, double[] moves)
    {
        var (moved, size) = (new double[states.Length], states.Length / law.Count);
        double[] deviations = [.. law.Laws.Select(marginal => Math.Sqrt(marginal.Variance(time)))];
        for (var entry = 0; entry < moved.Length; entry++)
        {
            var move = moves[entry] * deviations[entry / size];
            moved[entry] = law.Assets[entry / size].Model == FactorModel.Normal ? states[entry] + move : states[entry] * Math.Exp(move);
        }

        Recentre(law, moved);
        return moved;
    }

    /// <summary>Puts each asset's mean back on its spot.</summary>
    public static void Recentre(JointLaw law, double[] states)
    {
        var size = states.Length / law.Count;
        foreach (var (i, asset) in law.Assets.Index())
        {
            var mean = VectorMath.Sum(states.AsSpan(i * size, size)) / size;
            foreach (ref var state in states.AsSpan(i * size, size))
            {
                state = asset.Model == FactorModel.Normal ? state - mean + asset.Spot : state / mean * asset.Spot;
            }
        }
    }

    /// <summary>The discounted mean of a constraint's payoff over some levels, and its spread there, in which misses are measured.</summary>
    public static (double Price, double Unit) Price(CheckedProblem problem, JointLaw law, CheckedConstraint constraint, double[] levels)
    {
        var values = new double[levels.Length / law.Count];
        constraint.Payoff.Evaluate(levels, values.Length, constraint.Time, values);
        var (mean, discount) = (VectorMath.Sum(values) / values.Length, problem.Discount(constraint.Time));
        var spread = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return (discount * mean, Math.Max(discount * spread, Math.Abs(constraint.Price - (discount * mean))) + (1e-9 * Math.Abs(constraint.Price)) + double.Epsilon);
    }

    /// <summary>The moves that fit best, starting from some.</summary>
    public double[] Solve(double[] moves, CancellationToken cancellation)
    {
        var levels = law.Levels(time, Displace(law, time, states, moves));
        double[] units = [.. constraints.Select(constraint => Price(problem, law, constraint, levels).Unit)];
        if (Array.FindIndex(units, double.IsNaN) is >= 0 and var broken)
        {
            throw new InputException("", $"constraints[{constraints[broken].Index}].payoff", "has no finite value at some points; guard any log, root or division with if(…)");
        }

        var (misses, damping) = (Misses(moves, units), 1e-2);
        for (var step = 0; step < MostSteps && damping < 1e4 && misses.Any(miss => Math.Abs(miss) > 1e-12); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = Step(moves, misses, units, damping);
            var nextMisses = Misses(next, units);
            var improved = VectorMath.Dot(nextMisses, nextMisses) < 0.99 * VectorMath.Dot(misses, misses);
            (moves, misses, damping) = improved ? (next, nextMisses, Math.Max(1e-12, damping / 10)) : (moves, misses, damping * 10);
        }

        return moves;
    }

    private double[] Misses(double[] moves, double[] units)
    {
        var levels = law.Levels(time, Displace(law, time, states, moves));
        return [.. constraints.Select((constraint, k) => (Price(problem, law, constraint, levels).Price - constraint.Price) / units[k])];
    }

    /// <summary>J Jᵀ is summed asset by asset over the constraints that read it, since most read only one or two.</summary>
    private double[] Step(double[] moves, double[] misses, double[] units, double damping)
    {
        var (count, levels) = (constraints.Length, law.Levels(time, Displace(law, time, states, moves)));
        var blocks = Enumerable.Range(0, law.Count).Select(asset => Slopes(asset, levels, units)).ToArray();
        var gram = new double[count * count];
        foreach (var (readers, slopes) in blocks)
        {
            var view = new MatrixView(slopes, readers.Length, points);
            var products = new double[readers.Length * readers.Length];
            MatrixProduct.Multiply(view, view.Transposed, products, readers.Length, scale: 1.0 / points);
            for (var entry = 0; entry < products.Length; entry++)
            {
                gram[(readers[entry / readers.Length] * count) + readers[entry % readers.Length]] += products[entry];
            }
        }

        for (var k = 0; k < count; k++)
        {
            gram[k * (count + 1)] += damping;
        }

        var (next, multipliers) = (moves.ToArray(), misses.ToArray());
        if (Cholesky.TryFactor(gram, count))
        {
            Cholesky.Solve(gram, count, multipliers);
            foreach (var (asset, (readers, slopes)) in blocks.Index())
            {
                for (var k = 0; k < readers.Length; k++)
                {
                    VectorMath.AddScaled(slopes.AsSpan(k * points, points), -multipliers[readers[k]], next.AsSpan(asset * points, points));
                }
            }
        }

        return next;
    }

    /// <summary>For each constraint that reads an asset, its slope in that asset's move at each point, less what recentring takes back.</summary>
    private (int[] Readers, double[] Slopes) Slopes(int asset, double[] levels, double[] units)
    {
        int[] readers = [.. Enumerable.Range(0, constraints.Length).Where(k => constraints[k].Payoff.Columns.Contains(asset))];
        var (slopes, lower, own) = (new double[readers.Length * points], new double[points], levels[(asset * points)..((asset + 1) * points)]);
        var (deviation, growth) = (Math.Sqrt(law.Laws[asset].Variance(time)), law.Assets[asset].Growth(time));
        double[] speeds = [.. own.Select(level => deviation * (law.Assets[asset].Model == FactorModel.Normal ? growth : level))];
        foreach (var (row, k) in readers.Index())
        {
            // A jump has no slope, so its difference must be wide enough to catch some points.
            var width = constraints[k].Payoff.CanJump ? 0.1 : 1e-5;
            var slope = slopes.AsSpan(row * points, points);
            foreach (var (shift, values) in new[] { (-width, lower.AsMemory()), (width, slopes.AsMemory(row * points, points)) })
            {
                VectorMath.AddScaled(speeds, shift, levels.AsSpan(asset * points, points));
                constraints[k].Payoff.Evaluate(levels, points, time, values.Span);
                own.CopyTo(levels, asset * points);
            }

            VectorMath.AddScaled(lower, -1, slope);
            Elementwise.Multiply(slope, problem.Discount(time) / (2 * width * units[k]), slope);
            VectorMath.AddScaled(speeds, deviation > 0 ? -VectorMath.Sum(slope) / VectorMath.Sum(speeds) : 0, slope);
        }

        return (readers, slopes);
    }
}
