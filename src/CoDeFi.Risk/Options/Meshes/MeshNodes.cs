using System.Runtime.CompilerServices;
using CoDeFi.Solver.Laws;

namespace CoDeFi.Risk.Options;

/// <summary>
/// The means of N equally likely cells of the standard normal law, and interpolation between them. They are not rescaled
/// to unit variance: the variance that the means lack is all in the outer cells, and a bi-stochastic martingale matrix on
/// the plain means has the right variance in every other row.
/// </summary>
internal static class MeshNodes
{
    public const int Count = 256;

    /// <summary>A cell that a barrier or a jump may cut is averaged over this many equally likely parts.</summary>
    public const int PartsPerCell = 32;

    private static readonly double[] CellMeans = NormalCells.Of(Count).Means;
    private static readonly Lazy<double[]> PartMeans = new(() => NormalCells.Of(Count * PartsPerCell).Means);
    private static readonly double[] EvenPoints = [.. Enumerable.Range(0, Count).Select(i => double.Lerp(CellMeans[0], CellMeans[^1], i / (Count - 1.0)))];
    private static readonly (int Below, double Weight)[] EvenBrackets = Array.ConvertAll(EvenPoints, Bracket);

    public static ReadOnlySpan<double> Means => CellMeans;

    /// <summary>The means of each cell's parts, cell after cell.</summary>
    public static ReadOnlySpan<double> Parts => PartMeans.Value;

    /// <summary>As many points, evenly spaced from the first mean to the last.</summary>
    public static ReadOnlySpan<double> Even => EvenPoints;

    /// <summary>Adds a column, interpolated linearly, at the even points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddEvenly(ReadOnlySpan<double> values, Span<double> even)
    {
        for (int i = 0; i < even.Length; i++)
        {
            var (below, weight) = EvenBrackets[i];
            even[i] += values[below] + (weight * (values[below + 1] - values[below]));
        }
    }

    /// <summary>The cubic through the four nodes around a point.</summary>
    public static double Cubic(ReadOnlySpan<double> values, double point)
    {
        Span<double> weights = stackalloc double[4];
        return Weigh(values[CubicWeights(point, weights)..], weights);
    }

    /// <summary>Replaces columns, which lie end to end, by their values on a mesh that is narrower by a factor below one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Zoom(Span<double> columns, double factor)
    {
        Span<double> wide = stackalloc double[columns.Length], weights = stackalloc double[4];
        columns.CopyTo(wide);
        for (int i = 0; i < Count; i++)
        {
            int first = CubicWeights(factor * CellMeans[i], weights);
            for (int start = 0; start < columns.Length; start += Count)
            {
                columns[start + i] = Weigh(wide[(start + first)..], weights);
            }
        }
    }

    /// <summary>Writes Lagrange's weights of the four nodes around a point, and returns the first of those nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CubicWeights(double point, Span<double> weights)
    {
        int first = Math.Clamp(Bracket(point).Below - 1, 0, Count - 4);
        var nodes = CellMeans.AsSpan(first, 4);
        for (int i = 0; i < 4; i++)
        {
            var (own, a, b, c) = (nodes[i], nodes[(i + 1) % 4], nodes[(i + 2) % 4], nodes[(i + 3) % 4]);
            weights[i] = (point - a) * (point - b) * (point - c) / ((own - a) * (own - b) * (own - c));
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Weigh(ReadOnlySpan<double> values, ReadOnlySpan<double> weights) =>
        (values[0] * weights[0]) + (values[1] * weights[1]) + (values[2] * weights[2]) + (values[3] * weights[3]);

    private static (int Below, double Weight) Bracket(double point)
    {
        int found = Array.BinarySearch(CellMeans, point);
        int below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Count - 2);
        return (below, (point - CellMeans[below]) / (CellMeans[below + 1] - CellMeans[below]));
    }
}
