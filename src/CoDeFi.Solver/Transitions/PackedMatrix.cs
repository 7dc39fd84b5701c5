using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;

namespace CoDeFi.Solver.Transitions;

/// <summary>
/// Π laid out for stepping a few columns very many times, where the blocked product would spend its time on packing. Each
/// strip of 16 rows is stored column by column over its own band. Safe to share between threads.
/// </summary>
internal sealed class PackedMatrix
{
    public const int StripRows = 2 * VectorMath.Lanes;

    private const int Together = 5;

    /// <summary>Entries below this are left out, which changes a row's sum by far less than its solution misses one.</summary>
    private const double Negligible = 1e-15;

    private readonly int points;
    private readonly (int First, int Width, int Offset)[] strips;

    /// <summary>Pinned, so that the entries stay on the cache line where they start.</summary>
    private readonly double[] entries;

    private unsafe PackedMatrix(TransitionMatrix matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Points % StripRows, 0);
        points = matrix.Points;
        var bands = Enumerable.Range(0, points / StripRows).Select(strip => BandOf(matrix, strip)).ToArray();
        entries = GC.AllocateArray<double>((bands.Sum(band => band.Width) * StripRows) + VectorMath.Lanes, pinned: true);
        strips = new (int, int, int)[bands.Length];
        var offset = (int)(-(long)Unsafe.AsPointer(ref entries[0]) / sizeof(double) & (VectorMath.Lanes - 1));
        for (var strip = 0; strip < strips.Length; offset += bands[strip++].Width * StripRows)
        {
            strips[strip] = (bands[strip].First, bands[strip].Width, offset);
            Pack(matrix, strip);
        }
    }

    /// <param name="transition">Of a multiple of 16 points.</param>
    public static PackedMatrix Of(Transition transition)
    {
        using var matrix = transition.BuildMatrix(pooled: true);
        return new PackedMatrix(matrix);
    }

    /// <summary>earlier = Π later, for columns that are each a run of as many numbers as there are points.</summary>
    public void Expect(ReadOnlySpan<double> later, Span<double> earlier)
    {
        for (var strip = 0; strip < strips.Length; strip++)
        {
            var (first, width, offset) = strips[strip];
            ExpectStrip(entries.AsSpan(offset, width * StripRows), strip * StripRows, first, points, later, earlier);
        }
    }

    /// <summary>The rows from <paramref name="top"/> of <see cref="Expect"/>, for a strip over an even number of columns from <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExpectStrip(ReadOnlySpan<double> strip, int top, int first, int points, ReadOnlySpan<double> later, Span<double> earlier)
    {
        var (width, start) = (strip.Length / StripRows, 0);
        ArgumentOutOfRangeException.ThrowIfNotEqual(earlier.Length, later.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(later.Length % points, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(first + width, top + StripRows), points);
        var weights = VectorMath.AsVectors(strip);
        for (; start + (Together * points) <= later.Length; start += Together * points)
        {
            FiveColumns(weights, in later[start + first], ref earlier[start + top], points);
        }

        for (; start < later.Length; start += points)
        {
            OneColumn(weights, later.Slice(start + first, width), earlier.Slice(start + top, StripRows));
        }
    }

    /// <summary>An even number of columns that holds every entry of a strip that matters.</summary>
    private static Band BandOf(TransitionMatrix matrix, int strip)
    {
        var (low, high) = (matrix.Points, 0);
        for (var row = strip * StripRows; row < (strip + 1) * StripRows; row++)
        {
            var weights = matrix.Row(row, out var first);
            var (from, to) = (0, weights.Length);
            while (weights[from] < Negligible)
            {
                from++;
            }

            while (weights[to - 1] < Negligible)
            {
                to--;
            }

            (low, high) = (Math.Min(low, first + from), Math.Max(high, first + to));
        }

        return new Band(low & -2, ((high + 1) & -2) - (low & -2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OneColumn(ReadOnlySpan<Vector512<double>> weights, ReadOnlySpan<double> values, Span<double> result)
    {
        ref var weight = ref MemoryMarshal.GetReference(weights);
        Vector512<double> evenTop = default, evenBottom = default, oddTop = default, oddBottom = default;
        for (var i = 0; i < values.Length - 1; i += 2, weight = ref Unsafe.Add(ref weight, 4))
        {
            Add(weight, Unsafe.Add(ref weight, 1), values[i], ref evenTop, ref evenBottom);
            Add(Unsafe.Add(ref weight, 2), Unsafe.Add(ref weight, 3), values[i + 1], ref oddTop, ref oddBottom);
        }

        Store(evenTop + oddTop, evenBottom + oddBottom, ref result[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FiveColumns(ReadOnlySpan<Vector512<double>> weights, in double values, ref double result, nint stride)
    {
        ref var value = ref Unsafe.AsRef(in values);
        Vector512<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default, e0 = default, e1 = default;
        for (var i = 0; i < weights.Length - 1; i += 2, value = ref Unsafe.Add(ref value, 1))
        {
            var (top, bottom) = (weights[i], weights[i + 1]);
            Add(top, bottom, value, ref a0, ref a1);
            Add(top, bottom, Unsafe.Add(ref value, stride), ref b0, ref b1);
            Add(top, bottom, Unsafe.Add(ref value, 2 * stride), ref c0, ref c1);
            Add(top, bottom, Unsafe.Add(ref value, 3 * stride), ref d0, ref d1);
            Add(top, bottom, Unsafe.Add(ref value, 4 * stride), ref e0, ref e1);
        }

        Store(a0, a1, ref result);
        Store(b0, b1, ref Unsafe.Add(ref result, stride));
        Store(c0, c1, ref Unsafe.Add(ref result, 2 * stride));
        Store(d0, d1, ref Unsafe.Add(ref result, 3 * stride));
        Store(e0, e1, ref Unsafe.Add(ref result, 4 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector512<double> top, Vector512<double> bottom, double value, ref Vector512<double> topSum, ref Vector512<double> bottomSum)
    {
        var spread = Vector512.Create(value);
        topSum = Vector512.FusedMultiplyAdd(top, spread, topSum);
        bottomSum = Vector512.FusedMultiplyAdd(bottom, spread, bottomSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<double> top, Vector512<double> bottom, ref double result)
    {
        top.StoreUnsafe(ref result);
        bottom.StoreUnsafe(ref result, VectorMath.Lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(TransitionMatrix matrix, int strip)
    {
        var (start, width, offset) = strips[strip];
        for (var row = 0; row < StripRows; row++)
        {
            var weights = matrix.Row((strip * StripRows) + row, out var first);
            for (var column = Math.Max(start, first); column < Math.Min(start + width, first + weights.Length); column++)
            {
                entries[offset + ((column - start) * StripRows) + row] = weights[column - first];
            }
        }
    }
}
