using CoDeFi.Solver.Planning;

namespace CoDeFi.Solver.Valuation;

/// <summary>Makes a best estimate and its error from a contract's results on a fine and a coarse grid, and its exact European value.</summary>
internal sealed class Refinement(StateGrid grid, double rate)
{
    /// <summary>An error that falls as the root of the step is this multiple of the change from halving the step.</summary>
    private static readonly double RootRule = 1 / (Math.Sqrt(2) - 1);

    /// <summary>The same for an error of order 3/2, which is what an American's exercise boundary leaves near maturity.</summary>
    private static readonly double SmoothRule = 1 / (Math.Sqrt(8) - 1);

    /// <summary>The same for the order 7/4 that was measured on an even line, whose dates close up near maturity.</summary>
    private static readonly double LineRule = 1 / (Math.Pow(2, 1.75) - 1);

    public Estimate Combine(CheckedContract contract, Rolled fine, Rolled coarse, Estimate? exact)
    {
        // A contract that ends today never reaches the last slice, so the control has nothing to mend.
        Estimate Controlled(Rolled rolled) => Today.Settle(contract, grid.Law, rolled.Held) is (var settled, true) ? settled
            : exact is null ? rolled.Held : rolled.Held.Plus(1, exact).Plus(-1, rolled.European);
        var (best, rough) = (Controlled(fine), Controlled(coarse));
        var change = Math.Abs(best.Value - rough.Value);
        var european = exact ?? fine.European;
        var isBarrier = contract.KnockOut?.Dates.IsContinuous == true || (contract.Exercise.IsContinuous && contract.Payoff.CanJump);
        var hasSummit = contract.Exercise.IsContinuous && grid.SeesBetweenDates && new Barriers(contract, grid.Law.Laws[0]).HasSummit;
        if (contract.IsContinuous && (grid is not MeshGrid || grid.SeesBetweenDates))
        {
            best = best.Plus(grid is EvenLine ? LineRule : hasSummit ? RootRule : !isBarrier ? SmoothRule : grid.SeesBetweenDates ? 1 : RootRule, best.Plus(-1, rough));
        }

        // A payoff that bends within a step's reach acts like one with a summit.
        var mayBeSlower = grid is EvenLine || grid.SeesBetweenDates
            ? hasSummit || (contract.Exercise.IsContinuous && contract.Payoff.IsCurved)
            : contract.IsContinuous && !(isBarrier && grid is ProductGrid);

        // The control mends the last slice, which a contract that ends early feels only in part.
        var error = ((mayBeSlower ? RootRule : 1) * change)
            + european.Error
            + (0.5 * Math.Abs(european.Value - fine.European.Value))
            + Floor(contract, fine, european, Math.Abs(best.Value - european.Value));
        return (contract.KnockOut is null && exact is not null && best.Value < exact.Value ? exact : best) with { Error = error };
    }

    /// <summary>What the two grids may share, or agree on by chance. The shares of the premium over the European value were measured against independent references.</summary>
    private double Floor(CheckedContract contract, Rolled fine, Estimate european, double premium)
    {
        var (size, rank, value) = (grid.Size, grid.Law.Rank, Math.Abs(fine.Held.Value));
        if (grid is EvenLine)
        {
            return (0.6 * premium * Math.Pow(grid.Times.Length, -1.5)) + (5e-6 * value);
        }

        var betweenDates = contract.IsContinuous ? 2 * premium * Math.Pow(LastRootStep(contract.Maturity), 1.5) : 0;
        if (grid is ProductGrid)
        {
            // On a line, where a kink falls between points matters as the square of their spacing. Two lines can agree on that by chance.
            var share = grid.SeesBetweenDates ? 40.0 / size / size : 1e-6;
            return betweenDates + (share * value) + (premium * (contract.KnockOut is null ? 1 : 4) * Math.Pow(size, grid.SeesBetweenDates ? -1.5 : -Math.Min(1, 2.0 / rank)));
        }

        if (rank == 1)
        {
            return betweenDates + (1e-7 * value) + (0.05 * premium / size) + (contract.Exercise.IsEmpty ? 0 : UnseenExercise(contract, fine, european))
                + (grid.Law.Count == 1 ? new Barriers(contract, grid.Law.Laws[0]).TailError(size) : 0);
        }

        var gap = Math.Pow(size, -1.0 / rank);
        return betweenDates + (gap * ((0.3 * premium) + (1.5 * fine.Deviation / Math.Sqrt(size)))) + (rank > Routing.MostJointAssets && !contract.IsEuropean ? 0.15 * value : 0);
    }

    /// <summary>The step that holds a maturity, in √t and as a share of the whole.</summary>
    private double LastRootStep(double maturity)
    {
        var last = Dates.FirstFrom(grid.Times, maturity);
        return last == 0 ? 1 : 1 - Math.Sqrt(grid.Times[last - 1] / grid.Times[last]);
    }

    /// <summary>Exercise inside the outermost cells goes unseen. It earns the carry there, which is a large part of a contract that pays only that far out.</summary>
    private double UnseenExercise(CheckedContract contract, Rolled fine, Estimate european)
    {
        var asset = grid.Law.Assets[0];
        var carry = (Math.Abs(rate) + Math.Abs(rate - asset.Drift)) * contract.Maturity;
        var deviation = Math.Sqrt(grid.Law.Laws[0].Variance(contract.Maturity));
        var carryOverSpread = deviation > 0 ? Math.Min(1, carry * (asset.Model == FactorModel.Normal ? Math.Abs(asset.Spot) + deviation : 1) / deviation) : 0;
        var (outermost, value) = (fine.OutermostPayoff / grid.Size, Math.Abs(european.Value));
        var share = value > 0 ? Math.Min(1, (outermost + Math.Abs(european.Value - fine.European.Value)) / value) : 0;
        return (0.005 * Math.Min(1, carry) * outermost) + (0.3 * carryOverSpread * share * share * value);
    }
}
