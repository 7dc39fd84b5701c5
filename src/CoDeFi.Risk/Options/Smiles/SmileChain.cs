using CoDeFi.Numerics;
using CoDeFi.Solver.Transitions;

namespace CoDeFi.Risk.Options;

/// <summary>The chain of an equity calibrated to quotes. Its slices are the law itself, so today's value is a plain mean.</summary>
/// <param name="transitions">The solved steps of the ladder, from its first rung to the contract's maturity at least.</param>
internal sealed class SmileChain(SmileLadder ladder, IReadOnlyList<Transition> transitions, MeshContract contract) : Chain
{
    public override bool IsSmooth => false;

    public override double Width(double time) => Math.Sqrt(contract.Variance(time));

    public override void States(double time, Span<double> states) => Elementwise.Multiply(ladder.NodesAt(time), Width(time), states);

    public override double Position(double time) => Math.Sqrt(time);

    /// <summary>Part of the way between two rungs is that part of their matrix, and the rest of the identity.</summary>
    public override IEnumerable<ChainStep> Steps(double from, double to, bool afterKink)
    {
        for (int rung = ladder.RungBefore(from); rung >= 0 && from > to; rung--)
        {
            var (start, end) = (ladder.Times[rung], ladder.Times[rung + 1]);
            double reached = Math.Max(start, to);
            yield return new ChainStep(transitions[rung], Math.Min(1, (Position(from) - Position(reached)) / (Position(end) - Position(start))), Position(reached));
            from = reached;
        }
    }

    public override double RungBefore(double time) => ladder.RungBefore(time) is >= 0 and var rung ? ladder.Times[rung] : 0;

    public override double Today(ReadOnlySpan<double> values) => VectorMath.Sum(values) / values.Length;
}
