using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static CoDeFi.Risk.ColumnMath;
using static CoDeFi.Risk.PiecewisePolynomial;

namespace CoDeFi.Risk;

/// <summary>A function of a distance in deviations that dies away like the normal tail: piecewise quintics up to six, and zero beyond.</summary>
internal static unsafe class TailTable
{
    public const int Length = Coefficients * Intervals;

    /// <summary>The normal tail beyond this is under 1e-9.</summary>
    public const double Reach = 6;

    private const int Coefficients = 6;
    private const double IntervalWidth = Reach / Intervals;

    private static readonly double[][] ToCoefficients = Interpolation(Coefficients);
    private static readonly double[] NodeDistances =
        [.. Nodes(Coefficients).SelectMany(offset => Enumerable.Range(0, Intervals).Select(interval => (interval + 0.5 + offset) * IntervalWidth))];

    /// <summary>Where <see cref="Write"/> needs the function's values.</summary>
    public static ReadOnlySpan<double> Distances => NodeDistances;

    public static void Write(ReadOnlySpan<double> values, Span<double> table) => Fit(ToCoefficients, values, table);

    /// <summary>The function at |x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(Vector512<double> x, double* table)
    {
        var position = Fma(Vector512.Abs(x), Vector512.Create(1 / IntervalWidth), Vector512.Create(-0.5));
        var index = Locate(position, out var offset);
        var tail = Fma(LookUp(table + (5 * Intervals), index), offset, LookUp(table + (4 * Intervals), index));
        tail = Fma(tail, offset, LookUp(table + (3 * Intervals), index));
        tail = Fma(tail, offset, LookUp(table + (2 * Intervals), index));
        tail = Fma(tail, offset, LookUp(table + Intervals, index));
        return Fma(tail, offset, LookUp(table, index)) & Vector512.LessThan(position, Vector512.Create(Intervals - 0.5));
    }
}
