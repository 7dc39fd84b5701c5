using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>A column and what to multiply it by.</summary>
internal readonly record struct Weighted(Column Column, double Weight);

/// <summary>Passes over columns, whose lengths are multiples of four vectors.</summary>
internal static unsafe class ColumnMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.FusedMultiplyAdd(a, b, c);

    /// <summary>Whether <see cref="Exp"/> may use its short series for all of constant + slope × x over a range of x.</summary>
    public static bool IsSmall(double constant, double slope, (double Low, double High) range) =>
        Math.Max(Math.Abs(constant + (slope * range.Low)), Math.Abs(constant + (slope * range.High))) < 0.25;

    /// <summary>exp(z). Short bonds need only a few terms of its series, which are then good to 2e-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> z, bool isSmall)
    {
        if (!isSmall)
        {
            return VectorMath.Exp(z);
        }

        var series = Fma(Fma(z, Vector512.Create(1.0 / 720), Vector512.Create(1.0 / 120)), z, Vector512.Create(1.0 / 24));
        series = Fma(Fma(series, z, Vector512.Create(1.0 / 6)), z, Vector512.Create(0.5));
        return Fma(Fma(series, z, Vector512<double>.One), z, Vector512<double>.One);
    }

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

    /// <summary>destination += factor × Σ columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProductOfSum(ReadOnlySpan<Column> columns, Column factor, Column destination)
    {
        for (int i = 0, count = destination.VectorCount; i < count; i += 4)
        {
            Vector512<double> a = default, b = default, c = default, d = default;
            foreach (var column in columns)
            {
                var x = column.Vectors + i;
                (a, b, c, d) = (a + x[0], b + x[1], c + x[2], d + x[3]);
            }

            Vector512<double>* y = factor.Vectors + i, z = destination.Vectors + i;
            (z[0], z[1], z[2], z[3]) = (Fma(a, y[0], z[0]), Fma(b, y[1], z[1]), Fma(c, y[2], z[2]), Fma(d, y[3], z[3]));
        }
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
                var x = term.Column.Vectors + i;
                (a, b, c, d) = (Fma(x[0], weight, a), Fma(x[1], weight, b), Fma(x[2], weight, c), Fma(x[3], weight, d));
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

    /// <summary>destination = first × second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Column first, Column second, Column destination)
    {
        Vector512<double>* x = first.Vectors, y = second.Vectors, z = destination.Vectors;
        for (int i = 0, count = destination.VectorCount; i < count; i++)
        {
            z[i] = x[i] * y[i];
        }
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
