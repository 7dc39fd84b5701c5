using System.Runtime.CompilerServices;
using CoDeFi.Numerics;
using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Valuation;

/// <summary>
/// The product of up to three evenly spaced, weighted lines of independent normals. Its transition is one small matrix along each axis,
/// so it affords hundreds of times the points of a joint mesh. It needs an uncalibrated law whose assets share a clock.
/// </summary>
internal sealed class ProductGrid : StateGrid
{
    /// <summary>Below this many spacings, a sampled Gaussian loses its variance, and three points with the right moments do better.</summary>
    private const double NarrowestGaussian = 0.85;

    private readonly double[] axis;
    private readonly double[] axisMatrix;

    /// <summary>Each asset's own standard normal at each point.</summary>
    private readonly double[] normals;

    /// <param name="turn">In radians. Turning the axes away from the assets' keeps kinks and barriers from running along rows of points, so their errors average out.</param>
    public ProductGrid(JointLaw law, double[] times, int side, double turn)
        : base(law, times, (int)Math.Pow(side, law.Rank))
    {
        var widest = law.Assets.Max(asset => asset.Model == FactorModel.Normal ? 0 : Math.Sqrt(asset.Variance(times[^1])));
        axis = [.. Enumerable.Range(0, side).Select(k => (5 + widest) * (2.0 * k - side + 1) / (side - 1))];
        axisMatrix = new double[side * side];
        var total = axis.Sum(Gaussian.Density);
        double[] masses = [.. axis.Select(z => Gaussian.Density(z) / total)];
        (Weights, Coordinates, normals) = (new double[Size], new double[law.Rank * Size], new double[law.Count * Size]);
        Array.Fill(Weights, 1);
        for (int dimension = 0, repeat = Size / side; dimension < law.Rank; dimension++, repeat /= side)
        {
            for (int point = 0, k = 0; point < Size; point += repeat, k = k + 1 == side ? 0 : k + 1)
            {
                Coordinates.AsSpan((dimension * Size) + point, repeat).Fill(axis[k]);
                Elementwise.Multiply(Weights.AsSpan(point, repeat), masses[k], Weights.AsSpan(point));
            }
        }

        Turn(turn);
        law.Correlate(times[^1], Coordinates, normals);
    }

    public override double[] Weights { get; }

    public override double[] Coordinates { get; }

    public override bool SeesBetweenDates => Law.Count == 1;

    public override Slice SliceAt(int step)
    {
        var (time, levels) = (Times[step], GC.AllocateUninitializedArray<double>(normals.Length));
        foreach (var (i, asset) in Law.Assets.Index())
        {
            var (variance, forward) = (asset.Variance(time), asset.Spot * asset.Growth(time));
            var own = levels.AsSpan(i * Size, Size);
            var isNormal = asset.Model == FactorModel.Normal;
            own.Fill(isNormal ? forward : -variance / 2);
            VectorMath.AddScaled(normals.AsSpan(i * Size, Size), Math.Sqrt(variance) * (isNormal ? asset.Growth(time) : 1), own);
            if (!isNormal)
            {
                VectorMath.Exp(own, own);
                Elementwise.Multiply(own, forward, own);
            }
        }

        return SeesBetweenDates
            ? new LineSlice(time, levels, Law.Laws[0], axis, [double.NegativeInfinity, .. axis.Zip(axis.Skip(1), (low, high) => (low + high) / 2), double.PositiveInfinity])
            : new Slice(time, levels, Size);
    }

    public override void Expect(int step, Span<double> later, Span<double> earlier, int columns)
    {
        var (side, length) = (axis.Length, columns * Size);
        var matrix = new MatrixView(AxisMatrix(Law.VarianceRatio(Times[step], Times[step + 1])), side, side);
        if (length == side)
        {
            // For one column, transposing the matrix would cost more than the product.
            MatrixProduct.Multiply(matrix, new MatrixView(later, side, 1), earlier, 1);
            return;
        }

        MatrixProduct.Multiply(new MatrixView(later, length / side, side), matrix.Transposed, earlier, side);
        for (var inner = side; inner < Size; inner *= side)
        {
            earlier[..length].CopyTo(later);
            for (var start = 0; start < length; start += side * inner)
            {
                MatrixProduct.Multiply(matrix, new MatrixView(later[start..], side, inner), earlier[start..], inner);
            }
        }
    }

    /// <summary>Given z, the next standardised coordinate is normal with mean z √ratio and variance 1 − ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AxisMatrix(double ratio)
    {
        var (side, spacing) = (axis.Length, axis[1] - axis[0]);
        var (matrix, variance) = (axisMatrix, (1 - ratio) / (spacing * spacing));
        Array.Clear(matrix);
        for (var from = 0; from < side; from++)
        {
            var row = matrix.AsSpan(from * side, side);
            var centre = ((axis[from] * Math.Sqrt(ratio)) - axis[0]) / spacing;
            if (variance >= NarrowestGaussian * NarrowestGaussian)
            {
                var (first, end) = ((int)Math.Max(0, centre - (9 * Math.Sqrt(variance))), (int)Math.Min(side, centre + (9 * Math.Sqrt(variance)) + 1));
                for (var to = first; to < end; to++)
                {
                    row[to] = -(to - centre) * (to - centre) / (2 * variance);
                }

                VectorMath.Exp(row[first..end], row[first..end]);
            }
            else
            {
                var nearest = (int)Math.Round(centre);
                var (offset, square) = (centre - nearest, variance + ((centre - nearest) * (centre - nearest)));
                row[nearest] = 1 - square;
                row[Math.Max(0, nearest - 1)] += Math.Max(0, square - offset) / 2;
                row[Math.Min(side - 1, nearest + 1)] += Math.Max(0, square + offset) / 2;
            }

            Elementwise.Divide(row, VectorMath.Sum(row), row);
        }

        return matrix;
    }

    /// <summary>Rotates every pair of coordinates, each by a different angle.</summary>
    private void Turn(double angle)
    {
        for (var first = 0; first < Coordinates.Length; first += Size)
        {
            for (var second = first + Size; second < Coordinates.Length; second += Size, angle *= Math.Sqrt(2))
            {
                var (sine, cosine) = Math.SinCos(angle);
                for (var point = 0; point < Size; point++)
                {
                    var (x, y) = (Coordinates[first + point], Coordinates[second + point]);
                    (Coordinates[first + point], Coordinates[second + point]) = ((cosine * x) - (sine * y), (sine * x) + (cosine * y));
                }
            }
        }
    }
}
