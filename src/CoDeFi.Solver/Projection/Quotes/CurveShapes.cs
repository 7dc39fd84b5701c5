namespace CoDeFi.Solver.Projection;

/// <summary>Where some quotes put the nodes of their underlyings' local curves: one for each strike and time. The unknowns are the logarithms there.</summary>
internal sealed class CurveShapes
{
    private readonly (Statistic Underlying, (double End, double[] Nodes)[] Periods)[] shapes;

    /// <param name="quotes">The quotes to match.</param>
    /// <param name="underlyings">For each quote, a sample of its underlying in the prior.</param>
    public CurveShapes(PathQuote[] quotes, CrossSums[] underlyings)
    {
        var times = Dates.Merge(quotes.Select(quote => quote.Constraint.Time));
        var nodes = quotes.Zip(underlyings, (quote, sample) =>
        {
            var deviation = Math.Sqrt(sample.Variance);
            var level = deviation > 1e-7 * Math.Abs(sample.Mean()) ? quote.Node(sample.Mean(), deviation) : null;
            return (quote.Underlying, End: times[Dates.IndexOf(times, quote.Constraint.Time)], Level: level, Spacing: deviation * PathQuote.Resolution);
        });
        shapes = [.. nodes.Where(node => node.Level is not null).GroupBy(node => node.Underlying.Key).Select(curve => (
            curve.First().Underlying,
            curve.GroupBy(node => node.End).OrderBy(period => period.Key)
                .Select(period => (period.Key, Apart(period.Select(node => node.Level!.Value), period.First().Spacing))).ToArray()))];
        HasNeighbour = [.. shapes.SelectMany(shape => shape.Periods).SelectMany(period => period.Nodes.Select((_, node) => node > 0))];
    }

    public int Unknowns => HasNeighbour.Length;

    /// <summary>For each unknown, whether the one before it is the next lower node of the same period.</summary>
    public bool[] HasNeighbour { get; }

    public (Statistic Underlying, LocalCurve Curve)[] Curves(double[] logs)
    {
        var next = 0;
        LocalPeriod Take((double End, double[] Nodes) period) => new(period.End, period.Nodes, logs[next..(next += period.Nodes.Length)]);
        return [.. shapes.Select(shape => (shape.Underlying, new LocalCurve([.. shape.Periods.Select(Take)])))];
    }

    /// <summary>A call and a put at one strike share a node.</summary>
    private static double[] Apart(IEnumerable<double> levels, double spacing)
    {
        List<double> kept = [];
        foreach (var level in levels.Order().Where(level => kept.Count == 0 || level - kept[^1] > spacing))
        {
            kept.Add(level);
        }

        return [.. kept];
    }
}
