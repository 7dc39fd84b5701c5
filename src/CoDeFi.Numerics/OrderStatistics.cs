using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CoDeFi.Numerics;

/// <summary>Quantiles by selection, in linear time. Values must not be NaN.</summary>
internal static class OrderStatistics
{
    private const int SortedOutright = 24;

    /// <summary>The quantile that takes the i-th smallest of n values to stand at (i − ½) / n, linear in between. Scratch is as long as the values.</summary>
    public static double Quantile(ReadOnlySpan<double> values, double level, Span<double> scratch)
    {
        var position = Math.Clamp((level * values.Length) - 0.5, 0, values.Length - 1);
        var rank = (int)position;
        var (lower, upper) = SelectPair(values, rank, scratch);
        return position == rank ? lower : lower + ((position - rank) * (upper - lower));
    }

    /// <summary>The value at <paramref name="rank"/> (from 0) in ascending order. Scratch is as long as the values.</summary>
    public static double Select(ReadOnlySpan<double> values, int rank, Span<double> scratch) => SelectPair(values, rank, scratch).Value;

    /// <summary>The value at a rank and the next one; at the last rank, that value twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Value, double Next) SelectPair(ReadOnlySpan<double> values, int rank, Span<double> scratch)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)rank, (uint)values.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(scratch.Length, values.Length);

        // The smallest value discarded from above is the next one when the rank ends up last.
        double? above = null;
        while (values.Length > SortedOutright)
        {
            var pivot = Pivot(values, rank);
            var (less, greater) = Count(values, pivot);
            var firstGreater = values.Length - greater;
            if (rank < less)
            {
                values = scratch[..Keep(values, pivot, 1, scratch)];
                above = pivot;
            }
            else if (rank >= firstGreater)
            {
                values = scratch[..Keep(values, pivot, -1, scratch)];
                rank -= firstGreater;
            }
            else
            {
                var next = rank + 1 < firstGreater ? pivot
                    : greater == 0 ? above ?? pivot
                    : Elementwise.Smallest(scratch[..Keep(values, pivot, -1, scratch)]);
                return (pivot, next);
            }
        }

        var rest = scratch[..values.Length];
        values.CopyTo(rest);
        rest.Sort();
        return (rest[rank], rank + 1 < rest.Length ? rest[rank + 1] : above ?? rest[rank]);
    }

    /// <summary>A sample's value a little nearer the middle than the rank, so that the side kept is usually the small one.</summary>
    private static double Pivot(ReadOnlySpan<double> values, int rank)
    {
        Span<double> sample = stackalloc double[values.Length > 512 ? 15 : 5];
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = values[(int)Math.BigMul((ulong)(i + 1) * StableHash.Step, (ulong)values.Length, out _)];
        }

        sample.Sort();
        var place = (int)((long)rank * sample.Length / values.Length);
        return sample[place + Math.Sign((sample.Length / 2) - place)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Less, int Greater) Count(ReadOnlySpan<double> values, double pivot)
    {
        var (less, greater) = (0, 0);
        var pivots = Vector512.Create(pivot);
        foreach (var vector in VectorMath.AsVectors(values))
        {
            less += BitOperations.PopCount(Vector512.LessThan(vector, pivots).ExtractMostSignificantBits());
            greater += BitOperations.PopCount(Vector512.GreaterThan(vector, pivots).ExtractMostSignificantBits());
        }

        foreach (var value in values[(values.Length & -VectorMath.Lanes)..])
        {
            less += value < pivot ? 1 : 0;
            greater += value > pivot ? 1 : 0;
        }

        return (less, greater);
    }

    /// <summary>Gathers the values with sign × value &lt; sign × pivot. Writing never overtakes reading, so it may work in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Keep(ReadOnlySpan<double> values, double pivot, double sign, Span<double> kept)
    {
        var count = 0;
        var bound = sign * pivot;
        if (Avx512F.IsSupported)
        {
            foreach (var vector in VectorMath.AsVectors(values))
            {
                var mask = Vector512.LessThan(vector * sign, Vector512.Create(bound));
                Avx512F.Compress(Vector512<double>.Zero, mask, vector).CopyTo(kept[count..]);
                count += BitOperations.PopCount(mask.ExtractMostSignificantBits());
            }

            values = values[(values.Length & -VectorMath.Lanes)..];
        }

        foreach (var value in values)
        {
            kept[count] = value;
            count += sign * value < bound ? 1 : 0;
        }

        return count;
    }
}
