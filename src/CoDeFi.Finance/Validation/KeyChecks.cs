namespace CoDeFi.Finance;

/// <summary>Reports problems under the keys of one JSON file.</summary>
internal sealed class KeyChecks(string file, List<InputProblem> problems)
{
    public int Errors { get; private set; }

    public void Error(string key, string message)
    {
        Errors++;
        problems.Add(new InputProblem(file, key, message));
    }

    public void Warn(string key, string message) => problems.Add(new InputProblem(file, key, message, Severity.Warning));

    public bool Require(bool holds, string key, string message)
    {
        if (!holds)
        {
            Error(key, message);
        }

        return holds;
    }

    public void Range(string key, double? value, double lowest, double highest)
    {
        if (value is { } given && !BookLimits.Within(given, lowest, highest))
        {
            Error(key, OutOfRange(key, given, lowest, highest));
        }
    }

    public void ExactlyOne(string key, (string Key, bool IsGiven) first, (string Key, bool IsGiven) second) =>
        Require(first.IsGiven != second.IsGiven, key, $"needs exactly one of {first.Key} and {second.Key}");

    /// <summary>Checks points that must lie on distinct dates within a span, with values in a range.</summary>
    public void Points(string key, DatedValue[] points, (DateOnly First, DateOnly Last) span, double lowest, double highest, int most = BookLimits.PointsPerCurve)
    {
        if (!Require(points.Length <= most, key, $"has more than {most} points"))
        {
            return;
        }

        HashSet<DateOnly> seen = [];
        foreach (var (date, value) in points)
        {
            if (date < span.First || date > span.Last)
            {
                Error(key, $"{date:O} is not between {span.First:O} and {span.Last:O}");
            }
            else if (!seen.Add(date))
            {
                Error(key, $"two points fall on {date:O}");
            }
            else if (!BookLimits.Within(value, lowest, highest))
            {
                Error(key, $"on {date:O}, {OutOfRange(key, value, lowest, highest)}");
            }
        }
    }

    private static string OutOfRange(string key, double value, double lowest, double highest) =>
        $"{value} is not between {lowest} and {highest}{(highest <= 10 ? Advice(key, value, lowest, highest) : "")}";

    /// <summary>The market quotes spreads and normal volatilities in basis points, and the rest in percent.</summary>
    private static string Advice(string key, double value, double lowest, double highest)
    {
        bool isInBasisPoints = value >= 10 && key.Split('.')[^1] is "spreads" or "funding_spread" or "normal_volatility";
        var (unit, fraction) = isInBasisPoints ? (" bp", value / 10_000) : ("%", value / 100);
        return BookLimits.Within(fraction, lowest, highest) ? $"; for {value}{unit} write {fraction:G10}" : "";
    }
}
