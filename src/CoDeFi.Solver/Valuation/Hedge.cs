using CoDeFi.Numerics;
using CoDeFi.Solver.Meshes;
using MathNet.Numerics.LinearAlgebra;

namespace CoDeFi.Solver.Valuation;

/// <summary>
/// Reads deltas off values on weighted points: the holdings of the assets whose covariance with every driving normal is that of the values.
/// By Stein's identity that is the surface's mean gradient, and it is exact for a payoff that is linear in the assets.
/// </summary>
internal sealed class Hedge
{
    /// <summary>One run for each asset, whose dot product with the values is that asset's delta. Empty for a degenerate law.</summary>
    private readonly double[] readers = [];
    private readonly int assets;

    public Hedge(JointLaw law, Slice slice, double[] coordinates, double[] weights)
    {
        assets = law.Count;
        if (law.IsDegenerate)
        {
            return;
        }

        var (size, scores) = (slice.Size, new double[coordinates.Length]);
        for (var start = 0; start < scores.Length; start += size)
        {
            var normal = coordinates.AsSpan(start, size);
            var score = scores.AsSpan(start, size);
            Elementwise.Subtract(normal, VectorMath.Dot(normal, weights) / VectorMath.Sum(weights), score);
            Elementwise.Multiply(score, weights, score);
        }

        readers = new double[scores.Length];
        if (assets == 1)
        {
            VectorMath.AddScaled(scores, law.Assets[0].Growth(slice.Time) / VectorMath.Dot(scores, slice.Levels), readers);
            return;
        }

        MatrixProduct.Multiply(InverseCovariances(law, slice, scores), scores, readers, assets, assets, size);
    }

    public double[] Deltas(ReadOnlySpan<double> values)
    {
        var deltas = new double[assets];
        for (var asset = 0; asset < assets && readers.Length > 0; asset++)
        {
            deltas[asset] = VectorMath.Dot(readers.AsSpan(asset * values.Length, values.Length), values);
        }

        return deltas;
    }

    /// <summary>Of the normals with the driftless states; row-major.</summary>
    private double[] InverseCovariances(JointLaw law, Slice slice, double[] scores)
    {
        var covariances = new double[assets * assets];
        MatrixProduct.Multiply(new MatrixView(scores, assets, slice.Size), new MatrixView(slice.Levels, assets, slice.Size).Transposed, covariances, assets);
        return CreateMatrix.Dense(assets, assets, (normal, asset) => covariances[(normal * assets) + asset] / law.Assets[asset].Growth(slice.Time)).Inverse().ToRowMajorArray();
    }
}
