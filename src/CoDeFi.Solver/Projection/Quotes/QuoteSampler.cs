using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>Prices quotes in several calibrations of one prior on the same Sobol paths, so that prices are smooth functions of the calibration.</summary>
internal sealed class QuoteSampler(PathQuote[] quotes, ulong seed, Workers workers)
{
    /// <summary>Batches are summed in this many fixed runs.</summary>
    private const int Runs = 8;

    private readonly double[] times = Dates.Merge([0, .. quotes.Select(quote => quote.Constraint.Time)]);

    /// <summary>By model and quote, the sums of the discounted payoff, with the underlying as a control where its forward is known.</summary>
    public CrossSums[][] Prices(PathModel[] models, int batches) => Sample(models, batches, (quote, batch, samples) =>
    {
        PathQuote.Sample(quote.Constraint, batch, 0, Column(samples, 0));
        Column(samples, 1).Clear();
        if (quote.Underlying.Forward(batch.Model, quote.Constraint.Time) is { } forward)
        {
            Span<double> level = stackalloc double[Width];
            quote.Underlying.Evaluate(batch.Prices, level);
            Column(samples, 1).Fill(-forward);
            VectorMath.AddScaled(level, 1, Column(samples, 1));
        }
    });

    /// <summary>By quote, the sums of its underlying.</summary>
    public CrossSums[] Underlyings(PathModel model) =>
        Sample([model], Runs, (quote, batch, samples) => quote.Underlying.Evaluate(batch.Prices, Column(samples, 0)))[0];

    private CrossSums[][] Sample(PathModel[] models, int batches, Action<PathQuote, PathBatch, double[]> read)
    {
        var grid = new StepGrid(models[0], times);
        var leading = quotes[0].Underlying.Loadings(models[0]);
        var due = quotes.Index().ToLookup(entry => Dates.IndexOf(times, entry.Item.Constraint.Time));
        var runs = workers.Map(Runs, () => new PathSimulator(grid, new SobolShocks(grid, leading)), (paths, run) =>
        {
            var sums = models.Select(_ => quotes.Select(_ => new CrossSums(2)).ToArray()).ToArray();
            var samples = new double[2 * Width];
            for (var batch = run; batch < batches; batch += Runs)
            {
                paths.Begin(seed, batch);
                foreach (var (index, model) in models.Index())
                {
                    workers.Token.ThrowIfCancellationRequested();
                    paths.Recalibrate(model);
                    paths.Batch.StartToday();
                    for (var date = 1; date < times.Length; date++)
                    {
                        paths.Advance(date - 1);
                        foreach (var (place, quote) in due[date])
                        {
                            read(quote, paths.Batch, samples);
                            sums[index][place].Add(samples);
                        }
                    }
                }
            }

            return sums;
        });
        return [.. models.Select((_, model) => quotes.Select((_, quote) => CrossSums.Total(runs.Select(run => run[model][quote]), 2)).ToArray())];
    }
}
