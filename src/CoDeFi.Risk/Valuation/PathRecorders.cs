namespace CoDeFi.Risk;

/// <summary>Hands what a path valuer records to the points at which it counts.</summary>
internal abstract class PathRecorder(CurrencyScenarios currency, ValuationPoints points, RemainingValue? remaining, CancellationToken cancellation) : IPathRecorder
{
    public ReadOnlySpan<int> Steps => points.Steps;

    public void Value(int step, ReadOnlySpan<double> values)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var (point, end) = points.OfStep(step); point < end; point++)
        {
            Record(point, values);
        }
    }

    public void Paid(DateOnly date, ReadOnlySpan<double> amounts)
    {
        // Today's value includes an exercise today, so that payment counts as tomorrow's.
        int day = Math.Max(currency.Grid.DayOf(date), 1);
        if (day <= currency.Grid.Days[points.LastStep])
        {
            foreach (int point in points.Between(day, day))
            {
                Record(point, amounts);
            }

            remaining?.Paid(currency, day, amounts);
        }
    }

    /// <summary>Scale × density × values is in the base currency and discounted along each path.</summary>
    protected abstract void Record(int point, ReadOnlySpan<double> values, Column density, double scale);

    private void Record(int point, ReadOnlySpan<double> values) =>
        Record(point, values, currency.Paths.Density[points[point].Step], currency.PresentValue(currency.Grid.Dates[points[point].Step]));
}

/// <summary>Adds a piece's values to its netting set's.</summary>
internal sealed class ValueRecorder(CurrencyScenarios currency, ValuationPoints points, Column?[] totals, RemainingValue? remaining, CancellationToken cancellation)
    : PathRecorder(currency, points, remaining, cancellation)
{
    protected override void Record(int point, ReadOnlySpan<double> values, Column density, double scale) => ColumnMath.AddProduct(values, density, scale, totals[point]!);
}

/// <summary>Sums weight × a piece's values, which is its share of CVA. A point without weights does not count.</summary>
internal sealed class ShareRecorder(CurrencyScenarios currency, ValuationPoints points, Column?[] weights, CancellationToken cancellation)
    : PathRecorder(currency, points, null, cancellation)
{
    public double Share { get; private set; }

    protected override void Record(int point, ReadOnlySpan<double> values, Column density, double scale) =>
        Share += weights[point] is { } column ? scale * ColumnMath.Dot(values, density, column) : 0;
}
