using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace CoDeFi.Numerics;

/// <summary>
/// Arithmetic entry by entry. A destination may be a source, and may be longer. TensorPrimitives gives the same bits, but runs
/// unoptimised, and many times slower, until the runtime has recompiled it, which is most of a short job.
/// </summary>
internal static class Elementwise
{
    private interface IOperation
    {
        static abstract Lanes Of(Lanes left, Lanes right);

        static abstract double Of(double left, double right);
    }

    public static void Multiply(ReadOnlySpan<double> left, double right, Span<double> destination) => Apply<Product>(left, right, destination);

    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination) => Apply<Product>(left, right, destination);

    public static void Divide(ReadOnlySpan<double> left, double right, Span<double> destination) => Apply<Quotient>(left, right, destination);

    public static void Divide(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination) => Apply<Quotient>(left, right, destination);

    public static void Subtract(ReadOnlySpan<double> left, double right, Span<double> destination) => Apply<Difference>(left, right, destination);

    public static void Subtract(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination) => Apply<Difference>(left, right, destination);

    /// <summary>Raises every entry below the floor to it. NaN stays.</summary>
    public static void AtLeast(ReadOnlySpan<double> values, double floor, Span<double> destination) => Apply<Larger>(values, floor, destination);

    /// <summary>Ignores NaN; minus infinity if nothing else is there.</summary>
    public static double Largest(ReadOnlySpan<double> values) => Fold<Larger>(values, double.NegativeInfinity);

    /// <summary>Ignores NaN; infinity if nothing else is there.</summary>
    public static double Smallest(ReadOnlySpan<double> values) => Fold<Smaller>(values, double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<TOperation>(ReadOnlySpan<double> left, double right, Span<double> destination) where TOperation : struct, IOperation
    {
        var x = VectorMath.AsVectors(left);
        var results = VectorMath.AsVectors(destination[..left.Length]);
        var y = Vector512.Create(right);
        for (var i = 0; i < x.Length; i++)
        {
            results[i] = TOperation.Of(x[i], y);
        }

        for (var i = x.Length * VectorMath.Lanes; i < left.Length; i++)
        {
            destination[i] = TOperation.Of(left[i], right);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<TOperation>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination) where TOperation : struct, IOperation
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        var x = VectorMath.AsVectors(left);
        var y = VectorMath.AsVectors(right);
        var results = VectorMath.AsVectors(destination[..left.Length]);
        for (var i = 0; i < x.Length; i++)
        {
            results[i] = TOperation.Of(x[i], y[i]);
        }

        for (var i = x.Length * VectorMath.Lanes; i < left.Length; i++)
        {
            destination[i] = TOperation.Of(left[i], right[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Fold<TOperation>(ReadOnlySpan<double> values, double start) where TOperation : struct, IOperation
    {
        var (lanes, result) = (Vector512.Create(start), start);
        foreach (var next in VectorMath.AsVectors(values))
        {
            lanes = TOperation.Of(lanes, next);
        }

        for (var lane = 0; lane < VectorMath.Lanes; lane++)
        {
            result = TOperation.Of(result, lanes[lane]);
        }

        foreach (var next in values[(values.Length & -VectorMath.Lanes)..])
        {
            result = TOperation.Of(result, next);
        }

        return result;
    }

    private readonly struct Product : IOperation
    {
        public static Lanes Of(Lanes left, Lanes right) => left * right;

        public static double Of(double left, double right) => left * right;
    }

    private readonly struct Quotient : IOperation
    {
        public static Lanes Of(Lanes left, Lanes right) => left / right;

        public static double Of(double left, double right) => left / right;
    }

    private readonly struct Difference : IOperation
    {
        public static Lanes Of(Lanes left, Lanes right) => left - right;

        public static double Of(double left, double right) => left - right;
    }

    private readonly struct Larger : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(Lanes left, Lanes right) => Vector512.ConditionalSelect(Vector512.GreaterThan(right, left), right, left);

        public static double Of(double left, double right) => right > left ? right : left;
    }

    private readonly struct Smaller : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(Lanes left, Lanes right) => Vector512.ConditionalSelect(Vector512.LessThan(right, left), right, left);

        public static double Of(double left, double right) => right < left ? right : left;
    }
}
