using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>The scenarios in which a contract has not yet ended, and those in which it has just done so.</summary>
internal sealed class LiveScenarios
{
    /// <summary>One bit for each scenario, and so one byte for each vector.</summary>
    private readonly byte[] isLive;
    private readonly int[] leavers;
    private int leaverCount;

    public LiveScenarios(int count)
    {
        (isLive, leavers, Count) = (new byte[count / VectorMath.Lanes], GC.AllocateUninitializedArray<int>(count), count);
        Array.Fill(isLive, byte.MaxValue);
    }

    public int Count { get; private set; }

    /// <summary>The scenarios that the last Stop call ended.</summary>
    public ReadOnlySpan<int> Leavers => leavers.AsSpan(0, leaverCount);

    /// <summary>The leavers' entries of a column; none of an empty one.</summary>
    public double[] OfLeavers(ReadOnlySpan<double> column)
    {
        var chosen = new double[column.IsEmpty ? 0 : leaverCount];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = column[leavers[i]];
        }

        return chosen;
    }

    public void StopAll()
    {
        leaverCount = 0;
        for (int i = 0; i < isLive.Length; i++)
        {
            Stop(i, Vector512<double>.AllBitsSet);
        }
    }

    /// <summary>Ends the scenarios in which a payoff beats the value of going on, by more than a table's rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StopWhereBetter(ReadOnlySpan<double> payoffs, ReadOnlySpan<double> values)
    {
        leaverCount = 0;
        var offered = VectorMath.AsVectors(payoffs);
        var held = VectorMath.AsVectors(values);
        for (int i = 0; i < offered.Length; i++)
        {
            Stop(i, Vector512.GreaterThan(offered[i] - held[i], Vector512.Abs(held[i]) * 1e-6));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StopWherePositive(ReadOnlySpan<double> column)
    {
        leaverCount = 0;
        var given = VectorMath.AsVectors(column);
        for (int i = 0; i < given.Length; i++)
        {
            Stop(i, Vector512.GreaterThan(given[i], Vector512<double>.Zero));
        }
    }

    /// <summary>Ends the scenarios whose state lies in a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StopInside(StateRange range, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals)
    {
        leaverCount = 0;
        var given = VectorMath.AsVectors(states);
        var second = VectorMath.AsVectors(residuals);
        var (low, high) = range;
        for (int i = 0; i < given.Length; i++)
        {
            Stop(i, Vector512.GreaterThan(given[i], low.At(second, i)) & Vector512.LessThan(given[i], high.At(second, i)));
        }
    }

    /// <summary>
    /// Ends the scenarios that cross one end of a range on the way between two states. A Brownian bridge that ends on the same side
    /// does so with probability exp(−2 d₀ d₁ / variance), where the d are its ends' distances from that level.
    /// </summary>
    /// <param name="exponentials">One standard exponential draw for each scenario.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void StopAtTouch(StateRange range, bool atHigh, ReadOnlySpan<double> residuals, ReadOnlySpan<double> before, ReadOnlySpan<double> after, double variance, NarrowColumn exponentials)
    {
        leaverCount = 0;
        var starts = VectorMath.AsVectors(before);
        var ends = VectorMath.AsVectors(after);
        var draws = exponentials.Vectors;
        var second = VectorMath.AsVectors(residuals);
        for (int i = 0; i < starts.Length; i++)
        {
            var (low, high) = (range.Low.At(second, i), range.High.At(second, i));
            var level = atHigh ? high : low;
            Stop(i, Vector512.LessThan(low, high) & Vector512.LessThan((starts[i] - level) * (ends[i] - level), NarrowColumn.Widen(draws[i]) * (0.5 * variance)));
        }
    }

    /// <summary>Sets the entries of ended scenarios to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepLive(Span<double> values)
    {
        var vectors = VectorMath.AsVectors(values);
        var bits = Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] &= Vector512.Equals(Vector512.Create((long)isLive[i]) & bits, bits).AsDouble();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stop(int vector, Vector512<double> condition)
    {
        uint ending = (uint)condition.ExtractMostSignificantBits() & isLive[vector];
        for (isLive[vector] ^= (byte)ending; ending != 0; ending &= ending - 1, Count--)
        {
            leavers[leaverCount++] = (vector * VectorMath.Lanes) + BitOperations.TrailingZeroCount(ending);
        }
    }
}
