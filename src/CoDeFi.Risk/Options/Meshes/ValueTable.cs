using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>A live contract's deflated value on one date, at evenly spaced states from −Reach to Reach.</summary>
/// <param name="Floor">Zero if the value is never negative, which must hold beyond the table too; otherwise −∞.</param>
/// <param name="Terms">One run of states; or three, to be multiplied by 1, g and g² − 1 for a residual g.</param>
internal sealed record ValueTable(DateOnly Date, double Reach, double Floor, float[] Terms)
{
    private const int Points = MeshNodes.Count, MostTerms = 3, Block = 128;

    /// <param name="terms">On the nodes of a mesh of this width, and without any closed-form European value.</param>
    public static ValueTable Of(MeshContract contract, DateOnly date, double width, ReadOnlySpan<double> terms)
    {
        var table = new float[Math.Min(terms.Length, MostTerms * Points)];
        Span<double> even = stackalloc double[Points], states = stackalloc double[Points];
        if (contract.HasEuropeanValue)
        {
            Elementwise.Multiply(MeshNodes.Even, width, states);
            contract.EuropeanValue(contract.AsOf.YearsTo(date), states, even);
        }

        for (int start = 0; start < table.Length; start += Points)
        {
            MeshNodes.AddEvenly(terms.Slice(start, Points), even);
            NarrowColumn.Round(even, table.AsSpan(start, Points));
            even.Clear();
        }

        bool hasFloor = contract.CanLapse || (!contract.HasEuropeanValue && Elementwise.Smallest(terms[..Points]) >= 0);
        return new ValueTable(date, width * MeshNodes.Even[^1], hasFloor ? 0 : double.NegativeInfinity, table);
    }

    public static ValueTable Read(ByteReader reader) => new(reader.Read<DateOnly>(), reader.Read<double>(), reader.Read<double>(), reader.ReadArray<float>());

    public void Write(ByteWriter writer) => writer.Write(Date).Write(Reach).Write(Floor).WriteArray<float>(Terms);

    /// <summary>Interpolates linearly. The outer slopes continue.</summary>
    /// <param name="states">A multiple of 128 of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, Span<double> values)
    {
        Span<long> cells = stackalloc long[Block];
        Span<double> shares = stackalloc double[Block], first = stackalloc double[Block], second = stackalloc double[Block];
        var floor = Vector512.Create(Floor);
        for (int start = 0; start < states.Length; start += Block)
        {
            var block = values.Slice(start, Block);
            Locate(states.Slice(start, Block), cells, shares);
            Interpolate(0, cells, shares, block);
            if (Terms.Length > Points)
            {
                Interpolate(1, cells, shares, first);
                Interpolate(2, cells, shares, second);
                AddResidual(residuals.Slice(start, Block), first, second, block);
            }

            foreach (ref var value in VectorMath.AsVectors(block))
            {
                value = Vector512.MaxNative(floor, value);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddResidual(ReadOnlySpan<double> residuals, ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> values)
    {
        var sums = VectorMath.AsVectors(values);
        for (int i = 0; i < sums.Length; i++)
        {
            var g = VectorMath.AsVectors(residuals)[i];
            sums[i] += (VectorMath.AsVectors(first)[i] * g) + (VectorMath.AsVectors(second)[i] * ((g * g) - Vector512<double>.One));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(ReadOnlySpan<double> states, Span<long> cells, Span<double> shares)
    {
        var given = VectorMath.AsVectors(states);
        var (perUnit, middle) = (Vector512.Create((Points - 1) / (2 * Reach)), Vector512.Create(0.5 * (Points - 1)));
        for (int i = 0; i < given.Length; i++)
        {
            // Clamped as integers, so that not even a NaN can lead outside the table.
            var place = Vector512.FusedMultiplyAdd(given[i], perUnit, middle);
            var cell = Vector512.Clamp(Vector512.ConvertToInt64Native(place), Vector512<long>.Zero, Vector512.Create(Points - 2L));
            MemoryMarshal.Cast<long, Vector512<long>>(cells)[i] = cell;
            VectorMath.AsVectors(shares)[i] = place - Vector512.ConvertToDouble(cell);
        }
    }

    /// <summary>One load of eight bytes fetches both ends of a cell. Such plain loads measured faster than gather instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Interpolate(int term, ReadOnlySpan<long> cells, ReadOnlySpan<double> shares, Span<double> values)
    {
        var results = VectorMath.AsVectors(values);
        var weights = VectorMath.AsVectors(shares);
        fixed (float* table = Terms.AsSpan(term * Points, Points))
        fixed (long* first = cells[..values.Length])
        {
            for (int i = 0; i < results.Length; i++)
            {
                long* cell = first + (i * VectorMath.Lanes);
                var ends = Vector512.Create(
                    *(long*)(table + cell[0]), *(long*)(table + cell[1]), *(long*)(table + cell[2]), *(long*)(table + cell[3]),
                    *(long*)(table + cell[4]), *(long*)(table + cell[5]), *(long*)(table + cell[6]), *(long*)(table + cell[7]));
                var sorted = Vector512.Narrow(ends, ends >>> 32).AsSingle();
                var low = Vector512.WidenLower(sorted);
                results[i] = Vector512.FusedMultiplyAdd(Vector512.WidenUpper(sorted) - low, weights[i], low);
            }
        }
    }
}
