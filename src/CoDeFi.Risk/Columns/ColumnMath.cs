using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CoDeFi.Numerics;
using static CoDeFi.Risk.NarrowColumn;

namespace CoDeFi.Risk;

/// <summary>A column of either width, and what to multiply it by.</summary>
internal readonly struct Weighted
{
    public Weighted(Column column, double weight) => (Wide, Weight) = (column, weight);

    public Weighted(NarrowColumn column, double weight) => (Narrow, Weight) = (column, weight);

    public Column? Wide { get; }

    public NarrowColumn? Narrow { get; }

    public double Weight { get; }
}

/// <summary>Passes over columns, whose lengths are multiples of four vectors.</summary>
internal static unsafe class ColumnMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.FusedMultiplyAdd(a, b, c);

    /// <summary>Whether the short series will do for exp(constant + slope × x) over a range of x.</summary>
    public static bool IsSmall(double constant, double slope, (double Low, double High) range) =>
        Math.Max(Math.Abs(constant + (slope * range.Low)), Math.Abs(constant + (slope * range.High))) < 0.25;

    /// <summary>
    /// exp(z) within 1e-11 of itself, for z held between −700 and 709: 2ⁿ × the series of the rest to its ninth power. The even
    /// and odd terms are summed side by side, since a kernel's time goes in waiting for one long chain of multiply-adds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> z)
    {
        // Adding 1.5 × 2^52 rounds to a whole n in the low bits, and 1023 more makes them the exponent of 2ⁿ.
        const double Rounder = 6755399441055744.0 + 1023, Log2 = 0.6931471805599453;
        z = Vector512.MinNative(Vector512.Create(709.0), Vector512.MaxNative(Vector512.Create(-700.0), z));
        var rounded = Fma(z, Vector512.Create(1 / Log2), Vector512.Create(Rounder));
        var rest = Fma(rounded - Vector512.Create(Rounder), Vector512.Create(-Log2), z);
        var (square, one) = (rest * rest, Vector512<double>.One);
        var even = Fma(Fma(square, Vector512.Create(1.0 / 40320), Vector512.Create(1.0 / 720)), square, Vector512.Create(1.0 / 24));
        var odd = Fma(Fma(square, Vector512.Create(1.0 / 362880), Vector512.Create(1.0 / 5040)), square, Vector512.Create(1.0 / 120));
        (even, odd) = (Fma(Fma(even, square, Vector512.Create(0.5)), square, one), Fma(Fma(odd, square, Vector512.Create(1.0 / 6)), square, one));
        return Fma(odd, rest, even) * (rounded.AsInt64() << 52).AsDouble();
    }

    /// <summary>exp(z). Short bonds need only a few terms of its series, which are then good to 2e-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> z, bool isSmall)
    {
        if (!isSmall)
        {
            return Exp(z);
        }

        var series = Fma(Fma(z, Vector512.Create(1.0 / 720), Vector512.Create(1.0 / 120)), z, Vector512.Create(1.0 / 24));
        series = Fma(Fma(series, z, Vector512.Create(1.0 / 6)), z, Vector512.Create(0.5));
        return Fma(Fma(series, z, Vector512<double>.One), z, Vector512<double>.One);
    }

    /// <summary>destination = exp(source + shift), possibly in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Column source, double shift, Column destination)
    {
        Vector512<double>* x = source.Vectors, y = destination.Vectors;
        for (int i = 0, count = destination.VectorCount; i < count; i++)
        {
            y[i] = Exp(x[i] + Vector512.Create(shift));
        }
    }

    /// <summary>
    /// For a loop that reads four vectors at a time, asks for those of its sixth turn from now. Paths are too large for the
    /// processor's caches, and it does not fetch far enough ahead by itself. An address past the column's end does no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchAhead<TVector>(TVector* vectors) where TVector : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(vectors + 24);
            Sse.Prefetch0(vectors + 26);
            if (sizeof(TVector) == Vector512<byte>.Count)
            {
                Sse.Prefetch0(vectors + 25);
                Sse.Prefetch0(vectors + 27);
            }
        }
    }

    /// <summary>The first cache line in a buffer that is one vector longer than needed. A vector across two lines takes two loads.</summary>
    public static double* Aligned(double* buffer) => (double*)(((nint)buffer + Vector512<byte>.Count - 1) & -Vector512<byte>.Count);

    /// <summary>destination = constant + log(numerator / denominator).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LogRatio(double constant, Column numerator, Column denominator, Column destination)
    {
        Vector512<double>* x = numerator.Vectors, y = denominator.Vectors, z = destination.Vectors;
        for (int i = 0, count = destination.VectorCount; i < count; i++)
        {
            z[i] = VectorMath.Log(x[i] / y[i]) + Vector512.Create(constant);
        }
    }

    /// <summary>The smallest and the largest entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Low, double High) Range(Column column)
    {
        Vector512<double> lows = column.Vectors[0], highs = lows;
        for (int i = 1; i < column.VectorCount; i++)
        {
            (lows, highs) = (Vector512.MinNative(lows, column.Vectors[i]), Vector512.MaxNative(highs, column.Vectors[i]));
        }

        var (low, high) = (lows[0], highs[0]);
        for (int lane = 1; lane < VectorMath.Lanes; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        return (low, high);
    }

    /// <summary>destination = constant + Σ weight × column. The destination may be one of the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double constant, ReadOnlySpan<Weighted> terms, Span<double> destination)
    {
        var output = VectorMath.AsVectors(destination);
        for (int i = 0; i < output.Length; i += 4)
        {
            Vector512<double> a = Vector512.Create(constant), b = a, c = a, d = a;
            foreach (ref readonly var term in terms)
            {
                var weight = Vector512.Create(term.Weight);
                if (term.Narrow is { } narrow)
                {
                    var x = narrow.Vectors + i;
                    FetchAhead(x);
                    (a, b, c, d) = (Fma(Widen(x[0]), weight, a), Fma(Widen(x[1]), weight, b), Fma(Widen(x[2]), weight, c), Fma(Widen(x[3]), weight, d));
                }
                else
                {
                    var x = term.Wide!.Vectors + i;
                    (a, b, c, d) = (Fma(x[0], weight, a), Fma(x[1], weight, b), Fma(x[2], weight, c), Fma(x[3], weight, d));
                }
            }

            (output[i], output[i + 1], output[i + 2], output[i + 3]) = (a, b, c, d);
        }
    }

    public static double[] Sum(double[] first, double[] second)
    {
        double[] sum = [.. first];
        VectorMath.AddScaled(second, 1, sum);
        return sum;
    }

    /// <summary>destination += scale × first × second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ReadOnlySpan<double> first, Column second, double scale, Column destination)
    {
        var x = VectorMath.AsVectors(first[..destination.Length]);
        Vector512<double>* y = second.Vectors, z = destination.Vectors;
        for (int i = 0; i < x.Length; i++)
        {
            z[i] = Fma(x[i] * scale, y[i], z[i]);
        }
    }

    /// <summary>Σ first × second × third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, Column second, Column third)
    {
        var x = VectorMath.AsVectors(first[..second.Length]);
        Vector512<double>* y = second.Vectors, z = third.Vectors;
        Vector512<double> even = default, odd = default;
        for (int i = 0; i < x.Length; i += 2)
        {
            even = Fma(x[i] * y[i], z[i], even);
            odd = Fma(x[i + 1] * y[i + 1], z[i + 1], odd);
        }

        return VectorMath.Sum(even + odd);
    }

    /// <summary>The mean of the entries and of their absolute values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double MeanSize) Means(Column column)
    {
        Vector512<double> sum = default, size = default;
        var x = column.Vectors;
        for (int i = 0, count = column.VectorCount; i < count; i += 2)
        {
            sum += x[i] + x[i + 1];
            size += Vector512.Abs(x[i]) + Vector512.Abs(x[i + 1]);
        }

        return (VectorMath.Sum(sum) / column.Length, VectorMath.Sum(size) / column.Length);
    }
}
