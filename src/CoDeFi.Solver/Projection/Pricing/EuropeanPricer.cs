using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>
/// Averages payoffs at one maturity, which share their statistics, over independently scrambled Sobol replicates. The statistic's own shock
/// takes the best Sobol dimension, and whatever has a known price (forwards of baskets, calibrated quotes) is a control.
/// Each payoff stops when it is precise enough, whatever the others do.
/// </summary>
internal sealed class EuropeanPricer
{
    private const int Replicates = 16;
    private const int FirstBatches = 8;
    private const int MostBatches = 2048;

    /// <summary>Deltas need less precision than values, and cost as much again.</summary>
    private const int DeltaBatches = 64;

    /// <summary>A model that needs many steps has a bias from them, so it is not worth as many draws.</summary>
    private const int SteppedShare = 4;

    private const int MostQuotes = 32;
    private const int MostForwards = 8;

    private readonly PathModel model;
    private readonly PayoffProjection[] payoffs;
    private readonly CheckedConstraint[] quotes;
    private readonly (int Statistic, double Forward)[] forwards;
    private readonly StepGrid grid;

    /// <param name="model">The factors' law.</param>
    /// <param name="payoffs">Contracts with equal statistics and maturity; their exercise is ignored.</param>
    /// <param name="quotes">Prices that the model was calibrated to, the most relevant first.</param>
    public EuropeanPricer(PathModel model, PayoffProjection[] payoffs, IEnumerable<CheckedConstraint> quotes)
    {
        (this.model, this.payoffs) = (model, payoffs);
        var maturity = payoffs[0].Original.Maturity;
        this.quotes = [.. quotes.Where(quote => quote.Time <= maturity + Dates.Tolerance).Take(MostQuotes)];
        grid = new StepGrid(model, Dates.Merge([0, maturity, .. this.quotes.Select(quote => quote.Time)]));
        forwards = [.. payoffs[0].Statistics.Select((statistic, column) => (column, Forward: model.Map is null ? statistic.Forward(model, maturity) : null))
            .Where(known => known.Forward is not null).Select(known => (known.column, known.Forward!.Value)).Take(MostForwards)];
    }

    private int Columns => 1 + quotes.Length + forwards.Length;

    public SampledValue[] Price(Effort effort, ulong seed, Workers workers)
    {
        var tallies = payoffs.Select(payoff => new Tally(payoff, Columns, PathwiseDelta.Applies(model, payoff.Original) ? model.Count : 0)).ToArray();
        var affordable = Math.Min(MostBatches, effort.Draws / (grid.Draws * Replicates * Width * (grid.Steps.Length > 1 ? SteppedShare : 1)));
        var open = tallies;
        for (int first = 0, end = FirstBatches; open.Length > 0; first = end, end *= 2)
        {
            workers.For(Replicates, () => new Sampler(this), (sampler, replicate) =>
            {
                for (var batch = first; batch < end; batch++)
                {
                    workers.Token.ThrowIfCancellationRequested();
                    sampler.Sample(StableHash.Combine(seed, replicate), replicate, batch, open);
                }
            });
            open = 2 * end > affordable ? [] : [.. open.Where(tally => !tally.IsPrecise(effort.EuropeanPrecision))];
        }

        return [.. tallies.Select(tally => tally.Estimate())];
    }

    /// <summary>One payoff's sums, by replicate.</summary>
    private sealed class Tally(PayoffProjection payoff, int columns, int factors)
    {
        /// <summary>A payoff that never varied in fewer paths than this may only be rare.</summary>
        private const int ConvincingPaths = 1 << 20;

        public PayoffProjection Payoff { get; } = payoff;

        public CrossSums[] Sums { get; } = [.. Enumerable.Range(0, Replicates).Select(_ => new CrossSums(columns))];

        public double[][] Deltas { get; } = [.. Enumerable.Range(0, Replicates).Select(_ => new double[factors])];

        /// <summary>A value that is small beside the payoff's deviation is held to a share of that instead.</summary>
        public bool IsPrecise(double precision)
        {
            var (estimate, deviation) = (Estimate(), Math.Sqrt(CrossSums.Total(Sums, columns).Variance));
            return deviation > 0 ? estimate.StandardError <= precision * Math.Max(Math.Abs(estimate.Value), deviation / 4) : estimate.Paths >= ConvincingPaths;
        }

        public SampledValue Estimate()
        {
            var total = CrossSums.Total(Sums, columns);
            var slopes = total.Slopes();
            var mean = total.Mean(slopes);
            var scatter = Sums.Sum(replicate => Math.Pow(replicate.Mean(slopes) - mean, 2)) / (Replicates - 1);
            var deltaPaths = Math.Min(total.Count, Replicates * DeltaBatches * Width);
            double[]? deltas = factors == 0 ? null : [.. Enumerable.Range(0, factors).Select(i => Deltas.Sum(replicate => replicate[i]) / deltaPaths)];
            return new SampledValue(mean, Math.Sqrt(scatter / Replicates), total.Count, deltas)
            {
                Plain = total.Mean(),
                Unexplained = total.Variance > 0 ? Math.Sqrt(total.Unexplained(slopes) / total.Variance) : 0,
            };
        }
    }

    /// <summary>One thread's workspace.</summary>
    private sealed class Sampler(EuropeanPricer pricer)
    {
        private readonly PathSimulator paths = new(pricer.grid, new SobolShocks(pricer.grid, pricer.payoffs[0].LeadingShock(pricer.model)));
        private readonly PathwiseDelta delta = new(pricer.model);
        private readonly double[] statistics = new double[pricer.payoffs[0].Statistics.Length * Width];
        private readonly double[] samples = new double[pricer.Columns * Width];

        public void Sample(ulong seed, int replicate, int batch, Tally[] tallies)
        {
            paths.Begin(seed, batch);
            Simulate();
            var maturity = pricer.payoffs[0].Original.Maturity;
            var discount = pricer.model.Discount.At(maturity);
            foreach (var tally in tallies)
            {
                var contract = tally.Payoff.Reduced;
                if (!TryEvaluate(contract.Payoff, statistics, maturity, discount, 0, Column(samples, 0)))
                {
                    throw contract.NotFinite(contract.Payoff, maturity, "");
                }

                tally.Sums[replicate].Add(samples);
                if (batch < DeltaBatches && tally.Deltas[replicate].Length > 0)
                {
                    delta.Add(tally.Payoff, paths.Batch.Prices, statistics, maturity, [], tally.Deltas[replicate]);
                }
            }
        }

        private void Simulate()
        {
            var times = pricer.grid.Times;
            for (var date = 1; date < times.Length; date++)
            {
                paths.Advance(date - 1);
                paths.Batch.MapPrices(times[date]);
                foreach (var (i, quote) in pricer.quotes.Index().Where(entry => Dates.IndexOf(times, entry.Item.Time) == date))
                {
                    PathQuote.Sample(quote, paths.Batch, quote.Price, Column(samples, 1 + i));
                }
            }

            pricer.payoffs[0].Evaluate(paths.Batch.Prices, statistics);
            foreach (var (i, (statistic, forward)) in pricer.forwards.Index())
            {
                var control = Column(samples, 1 + pricer.quotes.Length + i);
                control.Fill(-forward);
                VectorMath.AddScaled(Column(statistics, statistic), 1, control);
            }
        }
    }
}
