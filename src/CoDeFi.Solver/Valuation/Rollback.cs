using System.Buffers;
using System.Runtime.CompilerServices;
using CoDeFi.Numerics;

namespace CoDeFi.Solver.Valuation;

/// <summary>What a grid says of one contract.</summary>
/// <param name="Held">Its value if nothing happens to it today.</param>
/// <param name="European">The value of its <see cref="CheckedContract.FinalPayoff"/> on the same grid, whose exact value is known.</param>
/// <param name="OutermostPayoff">The larger size of that payoff on the grid's first and last point.</param>
/// <param name="Deviation">That payoff's standard deviation.</param>
internal sealed record Rolled(Estimate Held, Estimate European, double OutermostPayoff, double Deviation);

/// <summary>The backward valuation of many contracts on one grid: a matrix product for each step, then each contract's conditions.</summary>
internal sealed class Rollback
{
    private readonly StateGrid grid;
    private readonly double rate;
    private readonly Recorder? recorder;
    private readonly StepScratch scratch;
    private readonly Strategy[] strategies;
    private readonly Rolled[] results;

    /// <summary>The last one used, which the next column often needs too.</summary>
    private (Slice? Slice, Hedge? Hedge) reader;

    private Rollback(StateGrid grid, CheckedContract[] contracts, double rate, Recorder? recorder)
    {
        (this.grid, this.rate, this.recorder, scratch) = (grid, rate, recorder, new StepScratch(grid.Size));
        (strategies, results) = (new Strategy[contracts.Length], new Rolled[contracts.Length]);
        var (none, own) = (new Estimate(0, 0, new double[grid.Law.Count]), grid);
        Array.Fill(results, new Rolled(none, none, 0, 0));
        for (var column = 0; column < contracts.Length; column++)
        {
            own = own.Until(contracts[column].Maturity);
            strategies[column] = new Strategy(contracts[column], own, rate);
        }
    }

    /// <summary>
    /// Whether to exercise on the dates alone, and keep only who lives on. Such a holder exercises a little sooner than an American,
    /// by just what makes up for the paths that cross the edge of exercise and return between dates.
    /// </summary>
    private bool OnlySurvival { get; init; }

    /// <param name="contracts">Reading the grid's assets as columns from 0, and with the latest maturities first, so that those alive are always the first columns.</param>
    public static Rolled[] Run(StateGrid grid, CheckedContract[] contracts, double rate, Recorder? recorder, CancellationToken cancellation)
    {
        var results = new Rollback(grid, contracts, rate, recorder).Roll(cancellation);
        if (recorder is { FollowsAmericans: true })
        {
            new Rollback(grid, contracts, rate, recorder) { OnlySurvival = true }.Roll(cancellation);
        }

        return results;
    }

    private Rolled[] Roll(CancellationToken cancellation)
    {
        var (values, spare) = (ArrayPool<double>.Shared.Rent(grid.Size * strategies.Length), ArrayPool<double>.Shared.Rent(grid.Size * strategies.Length));
        for (int step = strategies[0].LastStep, alive = 0; step >= 0; step--)
        {
            cancellation.ThrowIfCancellationRequested();
            if (alive > 0)
            {
                grid.Expect(step, values, spare, alive);
                (values, spare) = (spare, values);
            }

            alive = ApplyConditions(step, values);
        }

        ArrayPool<double>.Shared.Return(values);
        ArrayPool<double>.Shared.Return(spare);
        return results;
    }

    /// <summary>Returns how many columns are alive at this step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ApplyConditions(int step, Span<double> values)
    {
        var (alive, slice) = (0, default(Slice));
        for (; alive < strategies.Length && strategies[alive].LastStep >= step; alive++)
        {
            var strategy = strategies[alive];
            var column = values.Slice(alive * grid.Size, grid.Size);
            slice = slice is not null && strategy.Grid == strategies[alive - 1].Grid ? slice : strategy.Grid.SliceAt(step);
            strategy.Apply(step, slice, column, scratch);
            if (OnlySurvival)
            {
                recorder!.RecordSurvival(alive, step, strategy, scratch);
                continue;
            }

            recorder?.Record(alive, step, slice, strategy, column, scratch);
            strategy.PrepareToRoll(step, column, scratch);
            var share = step == strategy.LastStep ? strategy.LastShare : step == strategy.LastStep - 1 ? 1 - strategy.LastShare : 0;
            if (share > 0)
            {
                AddEuropean(alive, slice, share);
            }

            if (step == 0)
            {
                results[alive] = results[alive] with { Held = Read(slice, column) };
            }
        }

        return alive;
    }

    /// <param name="share">The chance that the contract ends on this slice.</param>
    private void AddEuropean(int column, Slice slice, double share)
    {
        var (strategy, payoffs) = (strategies[column], scratch.Payoffs);
        strategy.Sample(strategy.Contract.FinalPayoff, slice, 0, Math.Exp(-rate * slice.Time), payoffs);
        var (final, outermost) = (Read(slice, payoffs), Math.Max(Math.Abs(payoffs[0]), Math.Abs(payoffs[^1])));
        Elementwise.Multiply(payoffs, payoffs, payoffs);
        var (before, variance) = (results[column], grid.Mean(payoffs) - (final.Value * final.Value));
        results[column] = new Rolled(before.Held, before.European.Plus(share, final), outermost, Math.Sqrt(Math.Max(0, variance)));
    }

    private Estimate Read(Slice slice, ReadOnlySpan<double> values)
    {
        if (!ReferenceEquals(reader.Slice, slice))
        {
            reader = (slice, new Hedge(grid.Law, slice, grid.Coordinates, grid.Weights));
        }

        return new Estimate(grid.Mean(values), 0, reader.Hedge!.Deltas(values));
    }
}
