namespace CoDeFi.Risk;

/// <summary>A step of the grid, as a Brownian bridge draws it.</summary>
/// <param name="Gain">How much of the exposure's variance the draw settles, in arbitrary units.</param>
internal sealed record BridgeDraw(int Step, double Gain);

/// <summary>
/// The order in which a bridge draws the steps. Each draw is the one that settles most of the paths where credit
/// exposure usually lies, which is the first ten years and not the grid's end.
/// </summary>
internal static class BridgeOrder
{
    /// <summary>Trades run off and counterparties default, so a date's weight in CVA fades over about this many years.</summary>
    private const double FadingYears = 8;

    public static BridgeDraw[] Of(TimeGrid grid)
    {
        double[] weights = [.. grid.Times.Select((time, step) => step == 0 ? 0 : (time - grid.Times[step - 1]) * Math.Exp(-time / FadingYears) / Math.Sqrt(time))];
        var draws = new List<BridgeDraw>();
        var gaps = new PriorityQueue<Gap, BridgeDraw>(Comparer<BridgeDraw>.Create(Compare));
        Offer(0, -1);
        while (gaps.TryDequeue(out var gap, out var draw))
        {
            draws.Add(draw);
            Offer(gap.Left, draw.Step);
            Offer(draw.Step, gap.Right);
        }

        return [.. draws];

        void Offer(int left, int right)
        {
            if (Between(grid, weights, left, right).Min(gaps.Comparer) is { } best)
            {
                gaps.Enqueue(new Gap(left, right), best);
            }
        }

        // The start of a margin period comes last, so that its one draw decides the move over that period.
        int Compare(BridgeDraw first, BridgeDraw second) =>
            grid.IsLookBack[first.Step] != grid.IsLookBack[second.Step] ? grid.IsLookBack[first.Step].CompareTo(grid.IsLookBack[second.Step])
            : first.Gain != second.Gain ? second.Gain.CompareTo(first.Gain)
            : first.Step.CompareTo(second.Step);
    }

    /// <summary>For each step in a gap, Σ weight × Cov(W there, W at each step)² / Var(W there), given the gap's ends. Right is −1 after the last step drawn.</summary>
    private static IEnumerable<BridgeDraw> Between(TimeGrid grid, double[] weights, int left, int right)
    {
        int end = right < 0 ? grid.Times.Length : right;
        double Rise(int step) => grid.Times[step] - grid.Times[left];
        double Fall(int step) => right < 0 ? 1 : 1 - (Rise(step) / Rise(right));
        double before = 0, after = Enumerable.Range(left + 1, end - left - 1).Sum(step => weights[step] * Fall(step) * Fall(step));
        for (int step = left + 1; step < end; step++)
        {
            double rise = Rise(step), fall = Fall(step);
            before += weights[step] * rise * rise;
            after -= weights[step] * fall * fall;
            yield return new BridgeDraw(step, (before * fall / rise) + (after * rise / fall));
        }
    }

    /// <summary>The steps not yet drawn between two that are.</summary>
    private sealed record Gap(int Left, int Right);
}
