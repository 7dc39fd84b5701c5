using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Valuation;

/// <summary>The points of a grid at one time.</summary>
/// <param name="Levels">What payoffs read: one run for each asset.</param>
internal record Slice(double Time, double[] Levels, int Size)
{
    /// <summary>An expression's value for each point.</summary>
    /// <param name="reach">For something that can happen at any moment: how far, in the slice's standard deviations, a path strays unseen between dates.</param>
    /// <param name="floor">For a payoff that may be declined: what a part of each cell gets instead.</param>
    public virtual void Sample(Expression expression, double reach, Func<int, double>? floor, Span<double> values) => expression.Evaluate(Levels, Size, Time, values);
}

/// <summary>What a backward valuation needs: weighted points at some times, and the expectation from each time to the one before.</summary>
internal abstract class StateGrid(JointLaw law, double[] times, int size)
{
    public JointLaw Law { get; } = law;

    /// <summary>Ascending, after today.</summary>
    public double[] Times { get; } = times;

    public int Size { get; } = size;

    /// <summary>Each point's probability, the same at every time.</summary>
    public abstract double[] Weights { get; }

    /// <summary>The independent normals behind the points.</summary>
    public abstract double[] Coordinates { get; }

    /// <summary>Whether <see cref="Slice.Sample"/> allows for its reach.</summary>
    public virtual bool SeesBetweenDates => false;

    /// <summary>The dates and slices for contracts of one maturity. The weights and the expectations stay this grid's.</summary>
    public virtual StateGrid Until(double maturity) => this;

    public abstract Slice SliceAt(int step);

    /// <summary>From the values at step + 1, which it may spoil, to their expectations at <paramref name="step"/>. Each column is one run of <see cref="Size"/>.</summary>
    public abstract void Expect(int step, Span<double> later, Span<double> earlier, int columns);

    public double Mean(ReadOnlySpan<double> values) => VectorMath.Dot(values, Weights);
}
