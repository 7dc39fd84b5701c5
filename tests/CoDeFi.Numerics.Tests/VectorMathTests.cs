using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CoDeFi.Numerics.Tests;

public class VectorMathTests
{
    [Fact]
    public void Exp_agrees_with_MathNet_and_every_width_gives_the_same_bits()
    {
        var random = new Random(1);
        for (var length = 1; length < 150; length++)
        {
            var x = Vector<double>.Build.Random(length, new ContinuousUniform(-708, 709.7, random)) / (length % 2 == 0 ? 1 : 200);
            var first = new double[length];
            var sum = VectorMath.ExpSum(x.ToArray(), first);
            var expected = x.PointwiseExp();
            Assert.All(expected.Zip(first), pair => Assert.Equal(1, pair.Second / pair.First, 4.5e-16));
            Assert.Equal(1, sum / expected.Sum(), 1e-14);
            foreach (var width in Enum.GetValues<VectorWidth>())
            {
                var other = x.ToArray();
                VectorMath.Exp(other, other, width: width);
                Assert.Equal(first, other);
            }
        }
    }

    [Fact]
    public void Exp_handles_the_ends_of_its_range()
    {
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            double[] x = [double.NegativeInfinity, -1e300, -709, 0, 709.9, 1e300, double.PositiveInfinity, double.NaN];
            VectorMath.Exp(x, x, width: width);
            Assert.Equal([0, 0, 0, 1, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.NaN], x);
        }
    }

    [Fact]
    public void Log_is_within_its_stated_error()
    {
        for (var x = 1e-12; x < 1e12; x *= 1.013)
        {
            Assert.Equal(Math.Log(x), VectorMath.Log(Vector512.Create(x))[0], 1e-15 * Math.Max(1, Math.Abs(Math.Log(x))));
        }
    }

    [Fact]
    public void Log_handles_the_ends_of_its_range()
    {
        double[] x = [0, -1, double.NaN, double.PositiveInfinity, 1, 1e-320, 1e308];
        VectorMath.Log(x, x);
        Assert.Equal([double.NegativeInfinity, double.NaN, double.NaN, double.PositiveInfinity, 0], x[..5]);
        Assert.Equal(Math.Log(1e-320), x[5], 1e-12);
        Assert.Equal(Math.Log(1e308), x[6], 1e-12);
    }

    [Fact]
    public void Column_passes_agree_with_MathNet_at_any_length()
    {
        var law = new ContinuousUniform(0.1, 2, new Random(2));
        for (var length = 1; length < 70; length++)
        {
            var (x, y) = (Vector<double>.Build.Random(length, law), Vector<double>.Build.Random(length, law));
            Assert.Equal(x.DotProduct(y), VectorMath.Dot(x.ToArray(), y.ToArray()), 1e-12);

            var actual = new double[length];
            VectorMath.Log(y.ToArray(), actual);
            VectorMath.AddScaled(x.ToArray(), 3, actual);
            Assert.Equal(0, (y.PointwiseLog() + (3 * x) - Vector<double>.Build.Dense(actual)).InfinityNorm(), 1e-14);
        }
    }

    [Fact]
    public void The_normal_distribution_function_agrees_with_MathNet()
    {
        double[] x = [double.NegativeInfinity, double.PositiveInfinity, .. Enumerable.Range(-1000, 2001).Select(i => i / 77.0)];
        var actual = new double[x.Length];
        Gaussian.Cdf(x, actual);
        Assert.All(x.Zip(actual), pair => Assert.Equal(Normal.CDF(0, 1, pair.First), pair.Second, 1e-15));
    }

    [Fact]
    public void The_normal_quantile_agrees_with_MathNet()
    {
        double[] p = [.. Enumerable.Range(1, 999).Select(i => i / 1000.0), .. Enumerable.Range(1, 300).Select(i => Math.Pow(0.8, i))];
        var actual = new double[p.Length];
        Gaussian.Quantile(p, actual);
        Assert.All(p.Zip(actual), pair => Assert.Equal(Normal.InvCDF(0, 1, pair.First), pair.Second, 1e-13));
    }

    [Fact]
    public void Selection_agrees_with_sorting_with_and_without_ties()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 600; trial++)
        {
            var distinct = trial % 3 == 0 ? 4 : 1_000_000;
            var values = Enumerable.Range(0, random.Next(1, 2000)).Select(_ => (double)random.Next(distinct) - 2).ToArray();
            var sorted = values.Order().ToArray();
            var rank = trial % 10 == 0 ? values.Length - 1 : random.Next(values.Length);
            Assert.Equal((sorted[rank], sorted[Math.Min(rank + 1, values.Length - 1)]), OrderStatistics.SelectPair(values, rank, new double[values.Length]));
        }
    }

    [Fact]
    public void A_quantile_takes_values_to_stand_in_the_middle_of_their_cells() =>
        Assert.Equal(0.9, OrderStatistics.Quantile([0.95, 0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85], 0.9, new double[10]), 1e-15);
}
