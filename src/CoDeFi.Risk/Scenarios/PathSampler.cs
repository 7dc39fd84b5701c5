using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Draws independent Brownian motions on a grid, one for each slot, in independently scrambled groups of scenarios.
/// The lowest Sobol dimensions go to the first slots' coarsest draws, in an order that does not depend on how many
/// slots are used. Draws for which no dimension is left are pseudo-random.
/// </summary>
internal sealed class PathSampler
{
    /// <summary>A slot's draws count for less by this power of its place: later slots are minor currencies and equities.</summary>
    private const double SlotDecay = 2.5;

    /// <summary>On a grid of many steps, later slots would get no dimension anyway.</summary>
    private const int FewestSlots = 64;

    private readonly TimeGrid grid;
    private readonly Sampling sampling;
    private readonly BridgeDraw[] draws;
    private readonly BrownianBridge bridge;
    private readonly int[] ranks;
    private readonly Dictionary<int, int> dimensions;

    public PathSampler(TimeGrid grid, Sampling sampling)
    {
        (this.grid, this.sampling, draws) = (grid, sampling, BridgeOrder.Of(grid));
        bridge = new BrownianBridge(grid.Times.AsSpan(1), Array.ConvertAll(draws, draw => draw.Step - 1));
        ranks = [-1, .. Enumerable.Range(0, draws.Length).OrderBy(rank => draws[rank].Step)];
        var candidates =
            from slot in Enumerable.Range(0, Math.Max(FewestSlots, SobolSequence.Dimensions / draws.Length))
            from rank in Enumerable.Range(0, draws.Length)
            orderby draws[rank].Gain / Math.Pow(slot + 1, SlotDecay) descending
            select (slot * draws.Length) + rank;
        dimensions = candidates.Take(SobolSequence.Dimensions).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    /// <summary>One slot's standard normal increments into some consecutive steps.</summary>
    public NarrowColumn[] Increments(int slot, int first, int count, Workspace workspace)
    {
        using var scratch = workspace.Nested();
        var increments = NarrowColumn.Block(count, sampling.Count);
        var levels = new Column?[grid.Days.Length];
        var rise = scratch.Rent();
        levels[0] = scratch.Rent().Fill(0);
        for (int step = first; step < first + count; step++)
        {
            double scale = 1 / Math.Sqrt(grid.Times[step] - grid.Times[step - 1]);
            ColumnMath.Combine(0, [new(Level(step), scale), new(Level(step - 1), -scale)], rise.Span);
            increments[step - first].Store(rise.Span);

            // Every level still to be drawn has this step or a later one as its left neighbour.
            if (step > 1)
            {
                scratch.Return(ref levels[step - 1]);
            }
        }

        return increments;

        Column Level(int step)
        {
            if (levels[step] is not { } level)
            {
                // The bridge does not count today, so a neighbour that it lacks is step 0.
                var draw = bridge.Steps[ranks[step]];
                level = levels[step] = scratch.Rent();
                Normals(slot, ranks[step], level);
                ColumnMath.Combine(0, [new(level, draw.Deviation), new(Level(draw.Left + 1), draw.LeftWeight), new(Level(draw.Right + 1), draw.RightWeight)], level.Span);
            }

            return level;
        }
    }

    private void Normals(int slot, int rank, Column normals)
    {
        int draw = (slot * draws.Length) + rank;
        for (int group = 0; group < sampling.Groups; group++)
        {
            var part = normals.Span.Slice(group * sampling.GroupSize, sampling.GroupSize);
            ulong seed = StableHash.Combine(sampling.Seed, group);
            if (!sampling.IsPseudoRandom && dimensions.TryGetValue(draw, out int dimension))
            {
                SobolSequence.Normals(dimension, seed, 0, part);
            }
            else
            {
                RandomStream.Normals(StableHash.Combine(seed, ~draw), 0, part);
            }
        }
    }
}
