using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Laws;

namespace CoDeFi.Solver.Valuation;

/// <summary>
/// The levels at which a contract on one asset ends abruptly: where it is knocked out, or its exercise value peaks.
/// Equally likely cells are too wide to place one that lies in the tails, as every barrier does at early times.
/// </summary>
internal sealed class Barriers
{
    /// <summary>A barrier that is less likely than this to be passed at maturity lies among a mesh's widest cells.</summary>
    private const double FarChance = 0.05;

    private readonly bool isContinuous;

    /// <summary>The chance of ending beyond each, and the jump in what is paid there.</summary>
    private readonly (double Chance, double Jump)[] found = [];

    public Barriers(CheckedContract contract, MarginalLaw law)
    {
        isContinuous = contract.IsContinuous;
        if (!contract.IsEuropean && !(contract.KnockOut is null && IsCallOrPut(contract.Payoff.Root)))
        {
            var paid = contract.KnockOut is { } terms ? terms.Instead(contract.Payoff) : contract.Payoff;
            var curve = new PayoffCurve(paid.Substitute(_ => new Variable(0)), contract.Maturity, law.QuantilesAt(contract.Maturity), law.Asset.Growth(contract.Maturity));
            var peaks = curve.Peaks();
            found = [.. peaks.Select(peak => (Gaussian.Cdf(-Math.Abs(peak.Z)), peak.Jump))];
            HasSummit = contract is { Exercise.IsContinuous: true, KnockOut: null } && peaks.Any(peak => peak.IsSummit);
        }

        NeedTails = contract.KnockOut?.Dates.IsContinuous == true || found.Any(barrier => isContinuous || barrier.Chance < FarChance);
    }

    public bool NeedTails { get; }

    /// <summary>Whether an American's payoff has a top like a butterfly's. A path that steps over it misses it, so the error falls only as the root of the step.</summary>
    public bool HasSummit { get; }

    /// <summary>The size of the error that a mesh's outermost cells leave.</summary>
    public double TailError(int points) =>
        found.Sum(barrier => barrier.Jump * 2 * Math.Min(1.0 / points, 2 * barrier.Chance) / (isContinuous ? 1 : 1 + (points * barrier.Chance)));

    /// <summary>Spares the commonest payoffs the search.</summary>
    private static bool IsCallOrPut(Node root) => root is Operation(Operator.Max, [Operation(Operator.Subtract, [not Operation, not Operation]), Constant]);
}
