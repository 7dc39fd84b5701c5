using CoDeFi.Numerics;

namespace CoDeFi.Solver.Projection;

/// <summary>The correlation of the factors' shocks. One number for every pair costs D operations a path to apply, a matrix D².</summary>
internal sealed class ShockCorrelation
{
    private readonly double[] entries;
    private readonly Lazy<double[]> root;

    public ShockCorrelation(int size, Func<int, int, double> entry)
    {
        Size = size;
        entries = new double[size * size];
        var common = size > 1 ? entry(1, 0) : 0;
        var uniform = true;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                entries[(i * size) + j] = i == j ? 1 : entry(i, j);
                uniform &= i == j || entries[(i * size) + j] == common;
            }
        }

        Common = uniform ? common : null;
        root = new Lazy<double[]>(() => Cholesky.FactorSemiDefinite(size, (i, j) => Row(i)[j]));
    }

    public int Size { get; }

    /// <summary>The correlation of every pair, when they all share one.</summary>
    public double? Common { get; }

    public ReadOnlySpan<double> Row(int factor) => entries.AsSpan(factor * Size, Size);

    public ShockCorrelation Restrict(int[] factors) => new(factors.Length, (i, j) => Row(factors[i])[factors[j]]);

    /// <summary>Turns independent normals (factor × path) into correlated ones.</summary>
    public void Mix(ReadOnlySpan<double> independent, Span<double> mixed)
    {
        var paths = independent.Length / Size;
        if (Common is not { } common)
        {
            MatrixProduct.Multiply(root.Value, independent, mixed, Size, Size, paths);
            return;
        }

        if (common == 0)
        {
            independent.CopyTo(mixed);
            return;
        }

        // The symmetric root of the matrix is own × I + shared × (all ones).
        var own = Math.Sqrt(1 - common);
        var shared = (Math.Sqrt(Math.Max(0, 1 + ((Size - 1) * common))) - own) / Size;
        Span<double> sum = stackalloc double[paths];
        for (var i = 0; i < Size; i++)
        {
            VectorMath.AddScaled(independent.Slice(i * paths, paths), shared, sum);
        }

        for (var i = 0; i < Size; i++)
        {
            sum.CopyTo(mixed.Slice(i * paths, paths));
            VectorMath.AddScaled(independent.Slice(i * paths, paths), own, mixed.Slice(i * paths, paths));
        }
    }

    /// <summary>The weights on the independent normals that make up a weighted sum of the correlated ones.</summary>
    public double[] OnIndependent(double[] weights)
    {
        var result = new double[Size];
        if (Common is null)
        {
            MatrixProduct.Multiply(weights, root.Value, result, 1, Size, Size);
        }
        else
        {
            Mix(weights, result);
        }

        return result;
    }

    /// <summary>Scales the weights so that their sum of shocks has unit variance, or to zero if it has none.</summary>
    public ShockDirection Direction(double[] weights)
    {
        var covariances = Enumerable.Range(0, Size).Select(i => VectorMath.Dot(Row(i), weights)).ToArray();
        var variance = VectorMath.Dot(covariances, weights);
        var scale = variance > 1e-12 * VectorMath.Dot(weights, weights) ? 1 / Math.Sqrt(variance) : 0;
        return new ShockDirection([.. weights.Select(weight => weight * scale)], [.. covariances.Select(covariance => covariance * scale)]);
    }
}

/// <summary>A standard normal that is a weighted sum of the factors' shocks, and its correlation with each of them.</summary>
internal sealed record ShockDirection(double[] Weights, double[] Correlations)
{
    public void Evaluate(ReadOnlySpan<double> shocks, Span<double> destination)
    {
        destination.Clear();
        for (var i = 0; i < Weights.Length; i++)
        {
            if (Weights[i] != 0)
            {
                VectorMath.AddScaled(shocks.Slice(i * destination.Length, destination.Length), Weights[i], destination);
            }
        }
    }
}
