using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using CoDeFi.Solver.Transitions;

namespace CoDeFi.Solver.Valuation;

/// <summary>
/// Evenly spaced values of a Brownian motion over its own deviation, and its steps between dates. A sampled Gaussian that spans a
/// spacing or more sums smooth values almost exactly, so the steps are written down and need no solving. For one thread at a time.
/// </summary>
internal sealed class EvenAxis
{
    /// <summary>Fine points to a spacing.</summary>
    private const int Parts = VectorMath.Lanes;

    /// <summary>A row ends this many of its deviations from its centre.</summary>
    private const double Reach = 6;

    /// <summary>Spacings to the deviation of the shortest step. With fewer, where the edge of exercise falls between points is the largest error.</summary>
    private const double Sharpness = 2.4;

    /// <summary>Dates are at the shares u² (1 + Bend (1 − u)) of a maturity, for even u: close near today, and near maturity, where the edge of exercise moves fastest.</summary>
    private const double Bend = 1.3;

    /// <summary>The weights of cubic interpolation, over two spacings each way. They keep a quadratic as it is.</summary>
    private static readonly double[] Cubic = CubicWeights();

    private readonly double[] timeShares;

    /// <summary>Room for one strip of a step's matrix.</summary>
    private readonly double[] strip;

    /// <param name="halfWidth">The least that the points reach each way, in deviations.</param>
    public EvenAxis(int steps, double halfWidth)
    {
        timeShares = new double[steps];
        for (var step = 0; step < steps; step++)
        {
            var share = (step + 1.0) / steps;
            timeShares[step] = share * share * (1 + (Bend * (1 - share)));
        }

        Spacing = Math.Sqrt(1 - timeShares[^2]) / Sharpness;
        var size = (int)Math.Ceiling(2 * halfWidth / Spacing / PackedMatrix.StripRows) * PackedMatrix.StripRows;
        (Points, Weights, strip) = (new double[size], new double[size], new double[size * PackedMatrix.StripRows]);
        for (var point = 0; point < size; point++)
        {
            Points[point] = (point - ((size - 1) / 2.0)) * Spacing;
            Weights[point] = Gaussian.Density(Points[point]) * Spacing;
        }
    }

    public double Spacing { get; }

    public double[] Points { get; }

    public double[] Weights { get; }

    /// <summary>The fine points of <see cref="Gather"/> go two spacings past each end.</summary>
    public int FineCount => (Points.Length + 3) * Parts;

    public double FirstFine => Points[0] - (2 * Spacing);

    public double FineSpacing => Spacing / Parts;

    /// <summary>From values at the fine points, those at the points that have the same sum against any smooth weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<double> fine, Span<double> values)
    {
        var runs = VectorMath.AsVectors(fine);
        var weights = VectorMath.AsVectors(Cubic.AsSpan());
        for (var point = 0; point < values.Length; point++)
        {
            values[point] = VectorMath.Sum((runs[point] * weights[0]) + (runs[point + 1] * weights[1]) + (runs[point + 2] * weights[2]) + (runs[point + 3] * weights[3]));
        }
    }

    public double[] TimesUpTo(double maturity)
    {
        var times = new double[timeShares.Length];
        VectorMath.AddScaled(timeShares, maturity, times);
        return times;
    }

    /// <summary>Given z, the next date's is normal with mean z √ratio and variance 1 − ratio. Each column is a run of as many numbers as there are points.</summary>
    public void Expect(int step, ReadOnlySpan<double> later, Span<double> earlier)
    {
        var (size, ratio) = (Points.Length, timeShares[step] / timeShares[step + 1]);
        var (shrink, deviation) = (Math.Sqrt(ratio), Math.Sqrt(1 - ratio));
        int EvenColumn(int row, double deviations) => 2 * (int)Math.Clamp(Math.Round(((Points[row] * shrink) + (deviations * deviation) - Points[0]) / Spacing / 2), 0, size / 2);
        for (var top = 0; top < size; top += PackedMatrix.StripRows)
        {
            var first = EvenColumn(top, -Reach);
            var weights = strip.AsSpan(0, (EvenColumn(top + PackedMatrix.StripRows - 1, Reach) - first) * PackedMatrix.StripRows);
            FillStrip(top, first, shrink, deviation, VectorMath.AsVectors(weights));
            PackedMatrix.ExpectStrip(weights, top, first, size, later, earlier);
        }
    }

    private static double[] CubicWeights()
    {
        var weights = new double[4 * Parts];
        for (var k = 0; k < weights.Length; k++)
        {
            var x = Math.Abs(((double)k / Parts) - 2);
            weights[k] = (x < 1 ? (x + 1) / 2 : (3 - x) / 6) * (x - 1) * (x - 2) / Parts;
        }

        return weights;
    }

    /// <summary>Each column is two vectors of rows. Rows are scaled to sum to one, since the outermost reach past the points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStrip(int top, int first, double shrink, double deviation, Span<Vector512<double>> weights)
    {
        var decay = -0.5 / (deviation * deviation);
        for (var half = 0; half < 2; half++)
        {
            var centres = Vector512.Create(Points, top + (half * VectorMath.Lanes)) * shrink;
            var sums = Vector512<double>.Zero;
            for (var i = half; i < weights.Length; i += 2)
            {
                var moves = Vector512.Create(Points[first + (i / 2)]) - centres;
                sums += weights[i] = VectorMath.Exp(moves * moves * decay);
            }

            var scales = Vector512<double>.One / sums;
            for (var i = half; i < weights.Length; i += 2)
            {
                weights[i] *= scales;
            }
        }
    }
}
