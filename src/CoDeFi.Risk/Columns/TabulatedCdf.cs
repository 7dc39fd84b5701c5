using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>The normal distribution function within 1e-8, without the exponential and the division of the exact one.</summary>
internal static unsafe class TabulatedCdf
{
    private static readonly Column Table = Tabulate();

    /// <summary>Fetch this once, outside a loop, for <see cref="Of"/>.</summary>
    public static double* Tails => (double*)Table.Vectors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Of(Vector512<double> x, double* tails)
    {
        var tail = TailTable.At(x, tails);
        return Vector512.ConditionalSelect(Vector512.GreaterThan(x, Vector512<double>.Zero), Vector512<double>.One - tail, tail);
    }

    private static Column Tabulate()
    {
        var table = new Column(TailTable.Length);
        TailTable.Write(Array.ConvertAll(TailTable.Distances.ToArray(), distance => Gaussian.Cdf(-distance)), table.Span);
        return table;
    }
}
