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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Cubic(ReadOnlySpan<double> values, double point)
    {
        int first = Math.Clamp(Bracket(point).Below - 1, 0, Count - 4);
        Span<double> neville = [.. values.Slice(first, 4)];
        for (int order = 1; order < 4; order++)
        {
            for (int i = 0; i < 4 - order; i++)
            {
                neville[i] += (neville[i + 1] - neville[i]) * (point - CellMeans[first + i]) / (CellMeans[first + i + order] - CellMeans[first + i]);
            }
        }

        return neville[0];
    }

    /// <summary>Replaces a column by its values on a mesh that is narrower by a factor below one.</summary>
    public static void Zoom(Span<double> values, double factor)
    {
        Span<double> wide = stackalloc double[Count];
        values.CopyTo(wide);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Cubic(wide, factor * CellMeans[i]);
        }
    }

    private static (int Below, double Weight) Bracket(double point)
    {
        int found = Array.BinarySearch(CellMeans, point);
        int below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Count - 2);
        return (below, (point - CellMeans[below]) / (CellMeans[below + 1] - CellMeans[below]));
    }
}
