using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Valuation;

/// <summary>
/// Evenly spaced, weighted points of one uncalibrated lognormal asset, for Americans without barriers. Each contract gets dates of its own,
/// at the same shares of its maturity. The steps between them are then the same for every maturity, so all columns take them together.
/// </summary>
internal sealed class EvenLine : StateGrid
{
    private readonly EvenAxis axis;

    // Shared by all maturities, so a slice lasts only until the next one is made.
    private readonly double[] levels;
    private readonly double[] fineLevels;
    private readonly double[] finePayoffs;

    private EvenLine(JointLaw law, EvenAxis axis, double maturity, EvenLine? other)
        : base(law, axis.TimesUpTo(maturity), axis.Points.Length)
    {
        this.axis = axis;
        levels = other?.levels ?? new double[Size];
        fineLevels = other?.fineLevels ?? new double[axis.FineCount];
        finePayoffs = other?.finePayoffs ?? new double[axis.FineCount];
    }

    public override double[] Weights => axis.Weights;

    public override double[] Coordinates => axis.Points;

    /// <summary>It reaches five deviations beyond where the mean of a call at the horizon comes from.</summary>
    /// <param name="horizon">The latest maturity.</param>
    public static EvenLine Of(JointLaw law, double horizon, int steps) => new(law, new EvenAxis(steps, 5 + Math.Sqrt(law.Assets[0].Variance(horizon))), horizon, null);

    public override StateGrid Until(double maturity) => maturity == Times[^1] ? this : new EvenLine(Law, axis, maturity, this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Slice SliceAt(int step)
    {
        var time = Times[step];
        FillLevels(time, axis.Points[0], axis.Spacing, levels);
        if (step < Times.Length - 1)
        {
            return new Slice(time, levels, Size);
        }

        FillLevels(time, axis.FirstFine, axis.FineSpacing, fineLevels);
        return new LastSlice(time, levels, fineLevels, finePayoffs);
    }

    public override void Expect(int step, Span<double> later, Span<double> earlier, int columns) => axis.Expect(step, later[..(columns * Size)], earlier[..(columns * Size)]);

    /// <summary>At even steps of the standard normal, levels are a geometric series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillLevels(double time, double first, double spacing, Span<double> destination)
    {
        var asset = Law.Assets[0];
        var deviation = asset.Volatility * Math.Sqrt(time);
        var lowest = (asset.Drift * time) + (deviation * (first - (deviation / 2)));
        var run = VectorMath.Exp((Vector512<double>.Indices * (deviation * spacing)) + Vector512.Create(lowest)) * asset.Spot;
        var ratio = Math.Exp(deviation * spacing * VectorMath.Lanes);
        foreach (ref var lanes in VectorMath.AsVectors(destination))
        {
            lanes = run;
            run *= ratio;
        }
    }

    /// <summary>The final payoff is read between the points too, so that it matters little where its kinks fall.</summary>
    private sealed record LastSlice(double Time, double[] Levels, double[] FineLevels, double[] FinePayoffs) : Slice(Time, Levels, Levels.Length)
    {
        public override void Sample(Expression expression, double reach, Func<int, double>? floor, Span<double> values)
        {
            expression.Evaluate(FineLevels, FineLevels.Length, Time, FinePayoffs);
            EvenAxis.Gather(FinePayoffs, values);
        }
    }
}
