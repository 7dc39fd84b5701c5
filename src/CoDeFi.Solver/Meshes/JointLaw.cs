using CoDeFi.Numerics;
using CoDeFi.Solver.Laws;

namespace CoDeFi.Solver.Meshes;

/// <summary>Some of a problem's assets: their own laws, joined by the prior's Gaussian dependence.</summary>
internal sealed class JointLaw
{
    private readonly CheckedProblem problem;

    /// <summary>The assets that bring a Brownian motion of their own. Perfect correlation and zero volatility leave fewer of these than assets.</summary>
    private readonly int[] drivers;

    public JointLaw(CheckedProblem problem, MarginalLaw[] allLaws, int[] indices)
    {
        (this.problem, Indices) = (problem, indices);
        Laws = [.. indices.Select(index => allLaws[index])];
        Assets = [.. Laws.Select(law => law.Asset)];
        var factor = Factor(time: 1);
        drivers = [.. Enumerable.Range(0, Count).Where(i => factor[i * (Count + 1)] > 0).DefaultIfEmpty(0)];
        var leastVolatility = Count == 1 ? 1e-5 : 0.01;
        IsDegenerate = Assets.Where((asset, i) => factor[i * (Count + 1)] < 0.1 || (asset.Model != FactorModel.Normal && asset.Volatility < leastVolatility)).Any();
    }

    /// <summary>Of the assets, in the problem.</summary>
    public int[] Indices { get; }

    public MarginalLaw[] Laws { get; }

    public Asset[] Assets { get; }

    public int Count => Indices.Length;

    /// <summary>How many independent normals drive the assets; at least one.</summary>
    public int Rank => drivers.Length;

    public bool IsCalibrated => Laws.Any(law => law.IsCalibrated);

    /// <summary>Whether some asset hardly moves on its own, so that a surface cannot show its delta.</summary>
    public bool IsDegenerate { get; }

    /// <summary>Whether all variances grow in proportion, so that the same normals drive the assets in the same way at all times.</summary>
    public bool SharesClock => Assets.Where(asset => asset.Volatility > 0).Select(asset => asset.ClockRate).Distinct().Count() <= 1;

    public double Correlation(int i, int j) => problem.Correlation[(Indices[i] * problem.Assets.Length) + Indices[j]];

    public double VarianceRatio(double from, double to) =>
        Laws.Where(law => law.Asset.Volatility > 0).Select(law => law.VarianceRatio(from, to)).DefaultIfEmpty(from / to).Average();

    /// <summary>Turns independent normals (<see cref="Rank"/> runs) into each asset's own standard normal (<see cref="Count"/> runs).</summary>
    public void Correlate(double time, ReadOnlySpan<double> independent, Span<double> correlated)
    {
        var factor = Factor(time);
        double[] loadings = [.. Enumerable.Range(0, Count).SelectMany(i => drivers.Select(driver => factor[(i * Count) + driver]))];
        MatrixProduct.Multiply(loadings, independent, correlated, Count, Rank, independent.Length / Rank);
    }

    /// <summary>Replaces each asset's standard normals by its driftless states.</summary>
    public void ToStates(double time, Span<double> normals)
    {
        var size = normals.Length / Count;
        foreach (var (i, law) in Laws.Index())
        {
            law.QuantilesAt(time).At(normals.Slice(i * size, size), 1, normals.Slice(i * size, size));
        }
    }

    /// <summary>The levels that payoffs read, from driftless states.</summary>
    public double[] Levels(double time, ReadOnlySpan<double> states)
    {
        var (levels, size) = (GC.AllocateUninitializedArray<double>(states.Length), states.Length / Count);
        foreach (var (i, asset) in Assets.Index())
        {
            Elementwise.Multiply(states.Slice(i * size, size), asset.Growth(time), levels.AsSpan(i * size));
        }

        return levels;
    }

    /// <summary>Words for one point of some levels.</summary>
    public string Describe(ReadOnlySpan<double> levels, int point)
    {
        var (size, words) = (levels.Length / Count, new List<string>());
        for (var i = 0; i < Math.Min(Count, 8); i++)
        {
            words.Add($"{Assets[i].Name} = {levels[(i * size) + point]:G6}");
        }

        return string.Join(", ", words);
    }

    /// <summary>Cholesky's factor of the states' correlations at a time, with a zero column wherever an asset adds nothing new.</summary>
    private double[] Factor(double time) => Cholesky.FactorSemiDefinite(Count, (i, j) =>
    {
        var (own, other) = (Assets[i].ClockRate, Assets[j].ClockRate);
        var overlap = own == other ? 1 : Asset.Clock(time, own + other) / Math.Sqrt(Asset.Clock(time, 2 * own) * Asset.Clock(time, 2 * other));
        return Assets[i].Volatility > 0 ? Correlation(i, j) * overlap : 0;
    });
}
