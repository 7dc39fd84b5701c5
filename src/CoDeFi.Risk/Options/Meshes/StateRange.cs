namespace CoDeFi.Risk.Options;

/// <summary>The states from Low to High.</summary>
internal readonly record struct StateRange(Boundary Low, Boundary High)
{
    /// <summary>
    /// A layer without exercise gets a range that is inside out by this share of the mesh's reach, so that the range closes on
    /// the way to that layer. Shares from 0.06 to 0.15 gave holders the most along scenarios.
    /// </summary>
    private const double InsideOut = 0.12;

    /// <summary>The ranges of all layers as one region.</summary>
    /// <param name="far">A state beyond the mesh, which stands for an end that other layers have and this one has not.</param>
    /// <param name="nearestMiss">For a layer without exercise, the state in a range where that loses least.</param>
    public static StateRange[] Join((double Low, double High)[][] byLayer, double far, Func<int, (double Low, double High), double> nearestMiss)
    {
        var tracks = Tracks(byLayer, far);
        var joined = new StateRange[tracks.Count];
        foreach (var (index, track) in tracks.Index())
        {
            var (lows, highs) = (new double[byLayer.Length], new double[byLayer.Length]);
            for (int layer = 0; layer < byLayer.Length; layer++)
            {
                double miss = track[layer] is not null ? 0 : nearestMiss(layer, Nearest(track, layer));
                (lows[layer], highs[layer]) = track[layer] ?? (miss + (InsideOut * far), miss - (InsideOut * far));
            }

            joined[index] = new StateRange(Within(far, lows), Within(far, highs));
        }

        return joined;
    }

    public static StateRange Read(ByteReader reader) => new(new(reader.ReadArray<double>()), new(reader.ReadArray<double>()));

    public void Write(ByteWriter writer) => writer.WriteArray<double>(Low.Levels).WriteArray<double>(High.Levels);

    /// <summary>
    /// Follows each range from layer to layer, by what lies nearest. A straddle is exercised high where rates are low, and
    /// low where they are high, and those two ranges must not be joined across the states between them.
    /// </summary>
    private static List<(double Low, double High)?[]> Tracks((double Low, double High)[][] byLayer, double far)
    {
        List<(double Low, double High)?[]> tracks = [];
        for (int layer = 0; layer < byLayer.Length; layer++)
        {
            List<(double Low, double High)> left = [.. byLayer[layer]];
            while (BestMatch(tracks, left, layer, InsideOut * far) is var (track, range))
            {
                track[layer] = range;
                left.Remove(range);
            }

            foreach (var range in left)
            {
                tracks.Add(new (double, double)?[byLayer.Length]);
                tracks[^1][layer] = range;
            }
        }

        return tracks;
    }

    /// <summary>
    /// Of the tracks and ranges that could go on together, those whose end moves least. Overlap would mislead: under negative rates a
    /// digital is exercised at its jump and again far beyond it, and only the first continues the boundary of the other layers.
    /// </summary>
    private static ((double Low, double High)?[] Track, (double Low, double High) Range)? BestMatch(
        List<(double Low, double High)?[]> tracks, List<(double Low, double High)> ranges, int layer, double widestGap)
    {
        static double Move(double from, double to) => double.IsFinite(from) ? Math.Abs(to - from) : double.PositiveInfinity;
        ((double, double)?[], (double, double))? best = null;
        double least = double.PositiveInfinity;
        foreach (var track in tracks)
        {
            foreach (var range in ranges)
            {
                if (track[layer] is null && track[layer - 1] is var (low, high) && Math.Max(range.Low - high, low - range.High) <= widestGap
                    && Math.Min(Move(low, range.Low), Move(high, range.High)) is var move && move <= least)
                {
                    (best, least) = ((track, range), move);
                }
            }
        }

        return best;
    }

    private static (double Low, double High) Nearest((double Low, double High)?[] track, int layer) =>
        track.Index().Where(entry => entry.Item is not null).MinBy(entry => Math.Abs(entry.Index - layer)).Item!.Value;

    private static Boundary Within(double far, double[] levels) =>
        new(levels.AsSpan().ContainsAnyExcept(levels[0]) ? Array.ConvertAll(levels, level => Math.Clamp(level, -far, far)) : levels[..1]);
}
