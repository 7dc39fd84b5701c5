using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Polynomials on sixteen equal intervals. One coefficient of all the intervals fills two vectors, so AVX-512 looks it up
/// for eight scenarios in one instruction, where a longer table would need a slow gather.
/// </summary>
internal static unsafe class PiecewisePolynomial
{
    public const int Intervals = 16;

    /// <summary>Adding 1.5 × 2^52 rounds to a whole number, which then stands in the low bits.</summary>
    private const double Rounder = 6755399441055744.0;

    /// <summary>Interval i is centred on position i. The offset from that centre lies in [−½, ½] inside the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Locate(Vector512<double> position, out Vector512<double> offset)
    {
        var held = Vector512.MinNative(Vector512.MaxNative(position, Vector512<double>.Zero), Vector512.Create(Intervals - 1.0));
        var rounded = held + Vector512.Create(Rounder);
        offset = position - (rounded - Vector512.Create(Rounder));
        return rounded.AsInt64();
    }

    /// <summary>Reads sixteen numbers by the low four bits of each index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LookUp(double* table, Vector512<long> index)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.PermuteVar8x64x2(Vector512.Load(table), index, Vector512.Load(table + VectorMath.Lanes));
        }

        index &= Vector512.Create(Intervals - 1L);
        return Vector512.Create(
            table[index[0]], table[index[1]], table[index[2]], table[index[3]], table[index[4]], table[index[5]], table[index[6]], table[index[7]]);
    }

    /// <summary>Writes a table's coefficients, power after power, from a function's values, node after node.</summary>
    /// <param name="interpolation">From <see cref="Interpolation"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fit(double[][] interpolation, ReadOnlySpan<double> nodeValues, Span<double> table)
    {
        var values = VectorMath.AsVectors(nodeValues);
        var coefficients = VectorMath.AsVectors(table);
        for (int power = 0; power < interpolation.Length; power++)
        {
            Vector512<double> lower = default, upper = default;
            for (int node = 0; node < interpolation.Length; node++)
            {
                var weight = Vector512.Create(interpolation[power][node]);
                (lower, upper) = (ColumnMath.Fma(values[2 * node], weight, lower), ColumnMath.Fma(values[(2 * node) + 1], weight, upper));
            }

            (coefficients[2 * power], coefficients[(2 * power) + 1]) = (lower, upper);
        }
    }

    /// <summary>The Chebyshev points of [−½, ½].</summary>
    public static double[] Nodes(int count) => [.. Enumerable.Range(0, count).Select(j => -0.5 * Math.Cos(Math.PI * (j + 0.5) / count))];

    /// <summary>Row k holds the weights that give the coefficient of offset^k from the values at <see cref="Nodes"/>.</summary>
    public static double[][] Interpolation(int count)
    {
        double[] nodes = Nodes(count);
        return MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(count, count, (j, k) => Math.Pow(nodes[j], k)).Inverse().ToRowArrays();
    }
}
