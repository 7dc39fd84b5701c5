using CoDeFi.Solver.Transitions;

namespace CoDeFi.Risk.Options;

/// <summary>
/// The chain of a driftless Gaussian factor with variance v(t). Its mesh has variance offset + v(t), so it is wider than
/// the factor's law, and today's value is read at its centre. A Gaussian matrix depends only on the ratio of two variances,
/// so one ladder of matrices, for the ratios 2^(2^k / 1024), serves every contract of every book.
/// </summary>
internal sealed class GaussianChain : Chain
{
    private const int Levels = 7, UnitsPerDoubling = 1024;

    /// <summary>What is left of a span after this many units is rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>An American contract has this many rungs, and then a finer few in the part of its life nearest to today.</summary>
    private const int Rungs = 128, EarlyRungs = 32;

    /// <summary>The cost of waiting grows with a rung's length, so up to this many years half the rungs do as well.</summary>
    private const double ShortLife = 2;

    /// <summary>A mesh is narrowed once the variance has fallen by this factor, or by the second for an American contract.</summary>
    private const double Shrinkage = 4, AmericanShrinkage = 14;

    private readonly IReadOnlyList<Transition> ladder;
    private readonly MeshContract contract;
    private double offset, narrowBelow, rungUnits;

    /// <param name="ladder">The solutions of <see cref="Ladder"/>, in that order.</param>
    public GaussianChain(IReadOnlyList<Transition> ladder, MeshContract contract)
    {
        (this.ladder, this.contract) = (ladder, contract);
        double variance = contract.Variance(contract.Maturity);
        Restart(variance, contract.Maturity <= ShortLife && !contract.CanJump ? Rungs / 2 : Rungs);
        narrowBelow = variance / (contract.IsAmerican ? AmericanShrinkage : Shrinkage);
    }

    /// <summary>Level k spans 2^k units.</summary>
    public static IReadOnlyList<TransitionProblem> Ladder { get; } =
        [.. Enumerable.Range(0, Levels).Select(level => TransitionProblem.Gaussian(MeshNodes.Count, Math.Pow(2, -(1 << level) / (double)UnitsPerDoubling)))];

    public override bool IsSmooth => true;

    public override double Width(double time) => Math.Sqrt(offset + contract.Variance(time));

    public override double Position(double time) => Width(time);

    public override IEnumerable<ChainStep> Steps(double from, double to, bool afterKink)
    {
        double width = Width(from), end = Width(to);
        double left = 2 * UnitsPerDoubling * Math.Log2(width / end), covered = 0;
        while (left > 1 - Rounding)
        {
            double longest = afterKink ? Math.Min(left, Math.Max(2, covered / 2)) : left;
            int level = Math.Min(Math.ILogB(longest + Rounding), Levels - 1);
            (left, covered, width) = (left - (1 << level), covered + (1 << level), width * Contraction(1 << level));
            yield return new ChainStep(ladder[level], 1, width);
        }

        if (left > Rounding)
        {
            // This weight makes the mixture a martingale between the two slices.
            yield return new ChainStep(ladder[0], (1 - (end / width)) / (1 - Contraction(1)), end);
        }
    }

    public override double RungBefore(double time)
    {
        double variance = ((offset + contract.Variance(time)) * Math.Pow(2, -rungUnits / UnitsPerDoubling)) - offset;
        return variance > offset * 1e-9 ? contract.TimeAt(variance) : 0;
    }

    public override double Today(ReadOnlySpan<double> values) => MeshNodes.Cubic(values, 0);

    public override void Narrow(double time, ValueColumns columns)
    {
        double variance = contract.Variance(time);
        if (time == 0 || variance >= narrowBelow)
        {
            return;
        }

        double before = Width(time);
        Restart(variance, EarlyRungs);
        narrowBelow = contract.IsAmerican ? 0 : variance / Shrinkage;
        MeshNodes.Zoom(columns.All, Width(time) / before);
    }

    private static double Contraction(int units) => Math.Pow(2, -0.5 * units / UnitsPerDoubling);

    private void Restart(double variance, int rungs)
    {
        // The outer points lie near 3, so the mesh reaches 3√2 deviations, and further by what the payoff's growth asks for.
        double reach = Math.Sqrt(2) + (contract.GrowthRate * Math.Sqrt(variance) / 3);
        offset = variance * ((reach * reach) - 1);
        double units = UnitsPerDoubling * Math.Log2(1 + (variance / offset));
        rungUnits = Math.Pow(2, Math.Max(0, Math.Round(Math.Log2(units / rungs))));
    }
}
