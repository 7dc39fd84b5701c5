using CoDeFi.Finance;

namespace CoDeFi.Risk.Tests.Options;

/// <summary>Everything that one piece in euros gives along the product's scenarios.</summary>
internal sealed class WalkRecord : IPathRecorder
{
    private readonly CalibratedModel model;
    private readonly int[] steps;
    private readonly Dictionary<int, double[]> values = [];

    public WalkRecord(CalibratedModel model, Piece piece, IScenarios scenarios)
        : this(model, model.Valuer(piece, scenarios.Dates[1..].ToArray()), scenarios)
    {
    }

    public WalkRecord(CalibratedModel model, IPathValuer valuer, IScenarios scenarios)
    {
        (this.model, Scenarios, steps) = (model, scenarios, [.. Enumerable.Range(1, scenarios.Dates.Length - 1)]);
        Today = valuer.Value;
        valuer.Walk(scenarios, this, new Workspace(scenarios.Count));
    }

    public IScenarios Scenarios { get; }

    public double Today { get; }

    public List<(DateOnly Date, double[] Amounts)> Payments { get; } = [];

    public ReadOnlySpan<int> Steps => steps;

    /// <summary>Monthly or so, up to a day.</summary>
    public static IScenarios Simulate(CalibratedModel model, int lastDay, int count = 8192, int period = 30, ulong seed = 7)
    {
        var grid = new TimeGrid(OptionBook.Today, Enumerable.Range(1, (lastDay / period) + 1).Select(step => step * period), 0);
        var random = new RandomSource(grid, new Sampling(count, 1, seed, IsPseudoRandom: false), new ScenarioCache(1L << 28), new Workspace(count));
        return new ScenarioSet(model, FactorSet.All(model.Market, grid.Dates[^1]), random);
    }

    public void Value(int step, ReadOnlySpan<double> values) => this.values.Add(step, [.. values]);

    public void Paid(DateOnly date, ReadOnlySpan<double> amounts) => Payments.Add((date, [.. amounts]));

    public double[] ValuesOn(int step) => values.GetValueOrDefault(step) ?? new double[Scenarios.Count];

    /// <summary>The mean of amounts on a date, each discounted along its scenario.</summary>
    public double Discounted(DateOnly date, double[] amounts)
    {
        var (rates, time, integrals) = (model.Rates("EUR"), model.Today.Time(date), new double[Scenarios.Count]);
        Scenarios.RateIntegral("EUR", date, integrals);
        return rates.Curve.Discount(time) * Math.Exp(-0.5 * rates.Moments(time).IntegralVariance) * amounts.Zip(integrals, (amount, integral) => amount * Math.Exp(-integral)).Average();
    }

    /// <summary>The largest of <see cref="MartingaleGaps"/>.</summary>
    public double MartingaleGap() => MartingaleGaps().MaxBy(Math.Abs);

    /// <summary>For each step, the discounted value then plus all that was paid, less today's value.</summary>
    public double[] MartingaleGaps()
    {
        var paid = Payments.ConvertAll(payment => (payment.Date, Value: Discounted(payment.Date, payment.Amounts)));
        return Array.ConvertAll(steps, step =>
        {
            var date = Scenarios.Dates[step];
            return Discounted(date, ValuesOn(step)) + paid.Where(payment => payment.Date <= date).Sum(payment => payment.Value) - Today;
        });
    }
}
