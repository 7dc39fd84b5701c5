using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Laws;
using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Valuation;

/// <summary>The value of each contract's final payoff, far more accurately than a mesh gives it. It is a European's result, and the others' control variate.</summary>
internal static class EuropeanValues
{
    public const int Replicates = 8;

    /// <summary>For one asset.</summary>
    public static Estimate[] ByQuadrature(JointLaw law, CheckedContract[] contracts, double rate)
    {
        var (asset, time, table, spread) = (law.Assets[0], double.NaN, default(QuantileTable), 0.0);
        var state = new Expression(new Variable(0));
        return [.. contracts.Select(contract =>
        {
            if (contract.Maturity != time)
            {
                (time, table) = (contract.Maturity, law.Laws[0].QuantilesAt(contract.Maturity));
                spread = new Quadrature(new PayoffCurve(state, time, table, 1)).Covariance;
            }

            var (payoff, discount) = (new Quadrature(new PayoffCurve(contract.FinalPayoff, time, table!, asset.Growth(time))), Math.Exp(-rate * time));
            if (payoff.NotFiniteAt is { } level)
            {
                throw contract.NotFinite(contract.FinalPayoff, time, $"{asset.Name} = {level:G6}");
            }

            // A lognormal's table is linear between knots. That misplaces a jump by up to this much in z, and a kink costs far less.
            var misplaced = asset.Model == FactorModel.Normal ? 0 : Math.Sqrt(law.Laws[0].Variance(time)) * Knots.Spacing * Knots.Spacing / 8;
            var error = payoff.Truncation + (1e-11 * spread) + (misplaced * payoff.JumpDensity) + ((Math.Abs(payoff.Mean) + Math.Abs(payoff.Covariance)) * (1e-8 + (misplaced / 50)));
            return new Estimate(discount * payoff.Mean, discount * error, [law.IsDegenerate ? 0 : discount * payoff.Covariance / spread]);
        })];
    }

    /// <summary>For contracts of one maturity on several assets, from independently scrambled Sobol samples of <paramref name="size"/> points.</summary>
    public static Estimate[] BySampling(JointLaw law, CheckedContract[] contracts, double rate, int size, int seed, CancellationToken cancellation)
    {
        var (time, values) = (contracts[0].Maturity, new double[size]);
        List<Estimate>[] replicates = [.. contracts.Select(_ => new List<Estimate>())];
        for (var replicate = 0; replicate < Replicates; replicate++)
        {
            var (normals, weights) = Draw(law, time, size, StableHash.Combine((ulong)seed, replicate));
            var states = new double[law.Count * size];
            law.Correlate(time, normals, states);
            law.ToStates(time, states);
            var slice = new Slice(time, law.Levels(time, states), size);
            var hedge = new Hedge(law, slice, normals, weights);
            foreach (var (index, contract) in contracts.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                contract.FinalPayoff.Evaluate(slice.Levels, size, time, values);
                var mean = VectorMath.Dot(values, weights);
                replicates[index].Add(double.IsFinite(mean)
                    ? new Estimate(mean, 0, hedge.Deltas(values))
                    : throw contract.NotFinite(contract.FinalPayoff, time, law.Describe(slice.Levels, Math.Max(0, Array.FindIndex(values, value => !double.IsFinite(value))))));
            }
        }

        var discount = Math.Exp(-rate * time);
        return [.. replicates.Select(all =>
        {
            var mean = all.Average(one => one.Value);
            var standardError = Math.Sqrt(all.Sum(one => (one.Value - mean) * (one.Value - mean)) / (Replicates * (Replicates - 1)));
            return all.Aggregate(new Estimate(0, discount * ((4 * standardError) + (1e-7 * Math.Abs(mean))), new double[law.Count]), (sum, one) => sum.Plus(discount / Replicates, one));
        })];
    }

    /// <summary>Drawn wider than the law and weighted back. The weights damp the payoff's growth in the tails, which is what limits Sobol points.</summary>
    private static (double[] Normals, double[] Weights) Draw(JointLaw law, double time, int size, ulong seed)
    {
        var widest = law.Laws.Max(marginal => marginal.Asset.Model == FactorModel.Normal ? 0 : Math.Sqrt(marginal.Variance(time)));
        var widening = 1 + ((0.5 + (0.5 * widest)) / law.Rank);
        var (normals, weights, squares) = (new double[law.Rank * size], new double[size], new double[size]);
        for (var dimension = 0; dimension < law.Rank; dimension++)
        {
            var column = normals.AsSpan(dimension * size, size);
            SobolSequence.Normals(dimension, seed, 0, column);
            Elementwise.Multiply(column, column, squares);
            VectorMath.AddScaled(squares, (1 - (widening * widening)) / 2, weights);
            Elementwise.Multiply(column, widening, column);
        }

        Elementwise.Divide(weights, VectorMath.ExpSum(weights, weights), weights);
        return (normals, weights);
    }
}
