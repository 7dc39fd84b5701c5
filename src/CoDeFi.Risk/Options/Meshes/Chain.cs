using CoDeFi.Numerics;
using CoDeFi.Solver.Transitions;

namespace CoDeFi.Risk.Options;

/// <summary>
/// One move back in time by (1 − Weight) I + Weight Π, which is bi-stochastic like Π. It ends at Position.
/// </summary>
internal readonly record struct ChainStep(Transition Transition, double Weight, double Position);

/// <summary>
/// The slices and transition matrices of one Gaussian factor, walked from a contract's last date back to today. The
/// cells of a slice are those of a normal law whose deviation is its width.
/// </summary>
internal abstract class Chain
{
    /// <summary>Whether prices are smooth functions of the state, which calibration to quotes does not leave them.</summary>
    public abstract bool IsSmooth { get; }

    public abstract double Width(double time);

    /// <summary>The state that stands for each cell.</summary>
    public virtual void States(double time, Span<double> states) => Elementwise.Multiply(MeshNodes.Means, Width(time), states);

    /// <summary>A coordinate that rises with time, and in which the slices are linear between two steps.</summary>
    public abstract double Position(double time);

    /// <summary>The steps from a time back to an earlier one.</summary>
    /// <param name="afterKink">Whether the values have just gained a kink, and so change quickly at first.</param>
    public abstract IEnumerable<ChainStep> Steps(double from, double to, bool afterKink);

    /// <summary>The last earlier time at which an American contract can be exercised on this chain, which may be today.</summary>
    public abstract double RungBefore(double time);

    /// <summary>Today's value of a column that has been rolled back to today.</summary>
    public abstract double Today(ReadOnlySpan<double> values);

    /// <summary>Moves columns to a narrower mesh, if theirs has become too coarse for the variance left before this time.</summary>
    public virtual void Narrow(double time, ValueColumns columns)
    {
    }
}
