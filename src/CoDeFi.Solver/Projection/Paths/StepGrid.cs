using CoDeFi.Solver.Heston;

namespace CoDeFi.Solver.Projection;

/// <summary>One step of the simulation, with what it needs of each factor worked out.</summary>
/// <param name="End">The time reached.</param>
/// <param name="Length">In years.</param>
/// <param name="Growth">Each factor's forward at the end over that at the start.</param>
/// <param name="Deviation">Each factor's standard deviation over the step: of its logarithm, or of its level if normal.</param>
/// <param name="Heston">The scheme for each factor that has a variance.</param>
internal sealed record PathStep(double End, double Length, double[] Growth, double[] Deviation, HestonStep[] Heston)
{
    /// <summary>Under a rate that moves, the weights of each other factor's own shock and of the rate's in its standard normal.</summary>
    public (double Own, double Rate)[] Blends { get; init; } = [];

    public double Middle => End - (Length / 2);
}

/// <summary>The steps that take a model from date to date: one where its law is exact, several under stochastic or local volatility.</summary>
internal sealed class StepGrid
{
    private const int HestonSteps = 32;
    private const int MostSteps = 1024;
    private const int StepsBetweenQuotes = 24;

    private readonly int[] firstStep;

    /// <param name="model">The law to simulate.</param>
    /// <param name="dates">Increasing, from 0.</param>
    public StepGrid(PathModel model, double[] dates)
    {
        (Model, Times) = (model, dates);
        var quoted = model.Factors.Select(factor => factor.Leverage).Concat(model.Tilts.Select(tilt => tilt.Curve))
            .SelectMany(curve => curve?.Ends ?? []).Distinct().Order().ToArray();
        var steps = new List<PathStep>();
        firstStep = new int[dates.Length];
        for (var date = 1; date < dates.Length; date++)
        {
            var start = dates[date - 1];
            foreach (var end in quoted.Where(time => time > dates[date - 1] + Dates.Tolerance && time < dates[date] - Dates.Tolerance).Append(dates[date]))
            {
                var count = Math.Max(1, (int)Math.Ceiling(((end - start) / LongestStep(end, quoted)) - 1e-9));
                steps.AddRange(Enumerable.Range(1, count).Select(i => Step(double.Lerp(start, end, (double)i / count), (end - start) / count)));
                start = end;
            }

            firstStep[date] = steps.Count;
        }

        Steps = [.. steps];
        GrowthToNext = [.. dates.Zip(dates.Skip(1), (start, end) => model.Factors.Select(factor => factor.Growth.Between(start, end)).ToArray())];
    }

    public PathModel Model { get; }

    public double[] Times { get; }

    public PathStep[] Steps { get; }

    /// <summary>By date, each factor's forward at the next date over its forward at this one.</summary>
    public double[][] GrowthToNext { get; }

    /// <summary>The normals drawn for one whole path, which is a fair measure of its cost.</summary>
    public long Draws => (long)Steps.Length * Model.Drivers;

    public (int First, int End) StepsAfter(int date) => (firstStep[date], firstStep[date + 1]);

    private double LongestStep(double end, double[] quoted)
    {
        var longest = double.PositiveInfinity;
        if (Model.HasVariance)
        {
            longest = Math.Min(Times[^1] / HestonSteps, Model.Factors.Min(factor => factor.Variance?.LongestStep ?? double.PositiveInfinity));
        }

        if (quoted.Length > 0)
        {
            longest = Math.Min(longest, quoted.FirstOrDefault(time => time > end - Dates.Tolerance, Times[^1]) / StepsBetweenQuotes);
        }

        return Math.Max(longest, Times[^1] / MostSteps);
    }

    private PathStep Step(double end, double length)
    {
        var growth = Model.Factors.Select(factor => factor.Growth.Between(end - length, end)).ToArray();
        var step = new PathStep(
            end,
            length,
            growth,
            [.. Model.Factors.Select((factor, i) => factor.Volatility * Math.Sqrt(length * (factor.IsNormal ? MeanSquare(growth[i]) : 1)))],
            [.. Model.Factors.Select(factor => factor.Variance is { } process ? new HestonStep(process, length) : default)]);
        return Model.Rate is { } rate ? WithRate(step, rate.Deviations(end - length, end)) : step;
    }

    private PathStep WithRate(PathStep step, (double State, double Bond) rate)
    {
        var own = step.Deviation[..^1];
        double[] whole = [.. own.Select((each, i) => Math.Sqrt(Math.Max(0, (each * each) + (rate.Bond * (rate.Bond + (2 * each * Model.Correlation.Row(i)[^1]))))))];
        return step with { Deviation = [.. whole, rate.State], Blends = [.. own.Zip(whole, (part, all) => all > 0 ? (part / all, rate.Bond / all) : default)] };
    }

    /// <summary>A normal factor's shocks grow with its drift for the rest of the step; this is the mean of that growth squared.</summary>
    private static double MeanSquare(double growth) => Math.Abs(growth - 1) < 1e-7 ? growth : ((growth * growth) - 1) / (2 * Math.Log(growth));
}
