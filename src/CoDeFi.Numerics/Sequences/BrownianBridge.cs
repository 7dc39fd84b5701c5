namespace CoDeFi.Numerics;

/// <summary>
/// One draw of a bridge: the motion at time number Index is LeftWeight × its level at Left + RightWeight × its level at Right
/// + Deviation × a normal. A neighbour is −1 where there is none.
/// </summary>
internal readonly record struct BridgeStep(int Index, int Left, int Right, double LeftWeight, double RightWeight, double Deviation);

/// <summary>Builds Brownian paths coarse to fine, so that the first, best quasi-random dimensions decide most of each path.</summary>
internal sealed class BrownianBridge
{
    private readonly BridgeStep[] steps;

    /// <summary>Draws the last time first, and then halves the gaps.</summary>
    /// <param name="times">Positive and strictly increasing; the motion is 0 at time 0.</param>
    public BrownianBridge(ReadOnlySpan<double> times)
        : this(times, Halving(times.Length))
    {
    }

    /// <param name="order">Each index of the times once, in the order of drawing.</param>
    public BrownianBridge(ReadOnlySpan<double> times, ReadOnlySpan<int> order)
    {
        steps = new BridgeStep[times.Length];
        List<int> drawn = [];
        for (var rank = 0; rank < steps.Length; rank++)
        {
            int index = order[rank], place = ~drawn.BinarySearch(index);
            int left = place > 0 ? drawn[place - 1] : -1, right = place < drawn.Count ? drawn[place] : -1;
            var start = left < 0 ? 0 : times[left];
            var share = right < 0 ? 0 : (times[index] - start) / (times[right] - start);
            steps[rank] = new BridgeStep(index, left, right, 1 - share, share, Math.Sqrt((times[index] - start) * (1 - share)));
            drawn.Insert(place, index);
        }
    }

    /// <summary>In the order of drawing.</summary>
    public ReadOnlySpan<BridgeStep> Steps => steps;

    /// <summary>From independent normals (rank × path, most important first) to the motion's levels (time × path). The two must not overlap.</summary>
    public void Build(ReadOnlySpan<double> normals, int paths, Span<double> levels)
    {
        for (var rank = 0; rank < steps.Length; rank++)
        {
            var step = steps[rank];
            var level = levels.Slice(step.Index * paths, paths);
            Elementwise.Multiply(normals.Slice(rank * paths, paths), step.Deviation, level);
            if (step.Left >= 0)
            {
                VectorMath.AddScaled(levels.Slice(step.Left * paths, paths), step.LeftWeight, level);
            }

            if (step.Right >= 0)
            {
                VectorMath.AddScaled(levels.Slice(step.Right * paths, paths), step.RightWeight, level);
            }
        }
    }

    private static int[] Halving(int count)
    {
        List<int> order = count > 0 ? [count - 1] : [];
        var gaps = new Queue<(int Left, int Right)>([(-1, count - 1)]);
        while (gaps.TryDequeue(out var gap))
        {
            if (gap.Right - gap.Left >= 2)
            {
                var middle = gap.Left + ((gap.Right - gap.Left) / 2);
                order.Add(middle);
                gaps.Enqueue((gap.Left, middle));
                gaps.Enqueue((middle, gap.Right));
            }
        }

        return [.. order];
    }
}
