using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using CoDeFi.Solver.Laws;
using MathNet.Numerics.Random;

namespace CoDeFi.Solver.Meshes;

/// <summary>Equally likely points that stand for independent standard normals: one run of numbers for each dimension.</summary>
internal static class PointSet
{
    private const int DescentSteps = 100;
    private const double Momentum = 0.9;
    private const int DecorrelationPasses = 12;

    public static double[] Create(MeshKind kind, int dimensions, int points, int seed, CancellationToken cancellation)
    {
        var set = new double[dimensions * points];
        if (kind == MeshKind.Random)
        {
            var twister = new MersenneTwister(seed, threadSafe: false);
            return [.. set.Select(_ => Gaussian.Quantile(Math.Max(twister.NextDouble(), 1e-10)))];
        }

        for (var dimension = 0; dimension < dimensions; dimension++)
        {
            SobolSequence.Normals(dimension, (ulong)seed, 0, set.AsSpan(dimension * points, points));
        }

        if (kind == MeshKind.Optimal)
        {
            MinimiseEnergy(set, dimensions, points, cancellation);
            for (var pass = 0; pass < DecorrelationPasses; pass++)
            {
                Decorrelate(set, dimensions, points);
                for (var start = 0; start < set.Length; start += points)
                {
                    ReplaceByRank(set.AsSpan(start, points), NormalCells.Of(points).Means);
                }
            }
        }

        return set;
    }

    /// <summary>Gives the k-th smallest value the k-th of the ascending replacements.</summary>
    public static void ReplaceByRank(Span<double> values, ReadOnlySpan<double> ascending)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        values.Sort(order.AsSpan());
        for (var rank = 0; rank < order.Length; rank++)
        {
            values[order[rank]] = ascending[rank];
        }
    }

    /// <summary>
    /// Lowers the energy distance to the normal law, 2 E|y − Z| − E|y − y′|, by gradient steps with momentum:
    /// the law pulls each point inwards, and the points push each other apart.
    /// </summary>
    private static void MinimiseEnergy(double[] set, int dimensions, int points, CancellationToken cancellation)
    {
        var (velocity, before, closeness) = (new double[set.Length], new double[set.Length], new double[points]);
        var angles = PullAngles(dimensions);

        // One dimension is settled by its cells alone. The largest sets get fewer steps, to stay within seconds.
        var steps = dimensions == 1 ? 0 : Math.Clamp(4e9 / points / set.Length, 1, DescentSteps);
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            set.CopyTo(before, 0);
            for (var point = 0; point < points; point++)
            {
                var squaredRadius = InverseDistances(before, point, closeness);
                var pull = 0.0;
                foreach (var (weight, decay) in angles)
                {
                    pull += weight * Math.Exp(-squaredRadius * decay);
                }

                var push = VectorMath.Sum(closeness) / points;
                for (var start = 0; start < set.Length; start += points)
                {
                    var force = ((push - pull) * before[start + point]) - (VectorMath.Dot(closeness, before.AsSpan(start, points)) / points);
                    set[start + point] += velocity[start + point] = (Momentum * velocity[start + point]) + (force / pull);
                }
            }
        }
    }

    /// <summary>The gradient of E|y − Z| is y √(2/π) ∫ cosᴰθ exp(−|y|² sin²θ / 2) dθ over a quarter turn. This is its midpoint rule.</summary>
    private static (double Weight, double Decay)[] PullAngles(int dimensions)
    {
        const int Nodes = 12;
        var width = Math.Min(Math.PI / 2, 5 / Math.Sqrt(dimensions)) / Nodes;
        return [.. Enumerable.Range(0, Nodes).Select(node => Math.SinCos((node + 0.5) * width))
            .Select(angle => (Math.Sqrt(2 / Math.PI) * width * Math.Pow(angle.Cos, dimensions), angle.Sin * angle.Sin / 2))];
    }

    /// <summary>From one point to all others, and zero for itself. Returns the point's squared radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double InverseDistances(double[] set, int point, Span<double> results)
    {
        const double Softening = 1e-6;
        var lanes = VectorMath.AsVectors(results);
        var (whole, squaredRadius) = (lanes.Length * VectorMath.Lanes, 0.0);
        results.Fill(Softening);
        for (var start = 0; start < set.Length; start += results.Length)
        {
            var own = set[start + point];
            var others = VectorMath.AsVectors(set.AsSpan(start, results.Length));
            squaredRadius += own * own;
            for (var i = 0; i < lanes.Length; i++)
            {
                lanes[i] += (others[i] - Vector512.Create(own)) * (others[i] - Vector512.Create(own));
            }

            for (var i = whole; i < results.Length; i++)
            {
                results[i] += (set[start + i] - own) * (set[start + i] - own);
            }
        }

        VectorMath.Map<InverseRoot>(results, results);
        results[point] = 0;
        return squaredRadius;
    }

    /// <summary>Gram-Schmidt, which needs more points than dimensions.</summary>
    private static void Decorrelate(double[] set, int dimensions, int points)
    {
        for (var dimension = 1; dimension < dimensions && 2 * dimensions <= points; dimension++)
        {
            var column = set.AsSpan(dimension * points, points);
            for (var start = 0; start < dimension * points; start += points)
            {
                var earlier = set.AsSpan(start, points);
                VectorMath.AddScaled(earlier, -VectorMath.Dot(earlier, column) / VectorMath.Dot(earlier, earlier), column);
            }
        }
    }

    private readonly struct InverseRoot : ILaneFunction
    {
        public static Vector512<double> Of(Vector512<double> x) => Vector512<double>.One / Vector512.Sqrt(x);
    }
}
