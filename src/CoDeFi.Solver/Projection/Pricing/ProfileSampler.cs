using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>The law of a contract's future value, from its fitted value along Sobol paths on which exercise and knock-out are carried.</summary>
internal sealed class ProfileSampler
{
    private const int Batches = 128;
    private const int Paths = Batches * Width;

    /// <summary>The dates that stand for "any time". A profile is off by a part of what is exercised on one of them.</summary>
    private const int ContinuousSteps = 96;

    private readonly PathProblem problem;
    private readonly DateFit[] fits;
    private readonly double[] times;
    private readonly StepGrid grid;
    private readonly float[][] values;

    /// <summary>By time and path, whether the value is a payment that is no longer owed.</summary>
    private readonly bool[][] isPast;
    private readonly double[] endTimes = new double[Paths];
    private readonly double[] payments = new double[Paths];

    private ProfileSampler(PathProblem problem, DateFit[] fits, double[] times)
    {
        (this.problem, this.fits, this.times) = (problem, fits, times);
        var contract = problem.Projection.Original;
        var events = contract.IsContinuous ? problem.Timeline.Times : contract.EventTimes;
        grid = new StepGrid(problem.Model, Dates.Merge([0, .. times, .. events.Where(time => time < times[^1])]));
        values = [.. times.Select(_ => new float[Paths])];
        isPast = [.. times.Select(_ => new bool[Paths])];
    }

    /// <summary>The profile at the given times, in their order.</summary>
    /// <param name="today">The contract's value.</param>
    /// <param name="endsToday">Whether it is exercised or knocked out at once.</param>
    public static ProfilePoint[] Of(
        PathModel model, PayoffProjection projection, IReadOnlyList<double> wanted, double today, bool endsToday, Effort effort, ulong seed, Workers workers)
    {
        var times = Dates.Merge(wanted.Where(time => !endsToday && time > Dates.Tolerance && time <= projection.Original.Maturity + Dates.Tolerance));
        ProfileSampler? sampler = null;
        if (times.Length > 0)
        {
            var (problem, fits) = ProjectedValue.FitAround(model, projection, effort, seed, workers, ContinuousSteps);
            sampler = new ProfileSampler(problem, fits, times);
            sampler.Sample(StableHash.Combine(seed, "profile"), workers);
        }

        return [.. wanted.Select(time => Dates.IndexOf(times, time) is >= 0 and var index
            ? sampler!.Summarise(index, today) with { Time = time }
            : ProfilePoint.Certain(time, time > Dates.Tolerance ? 0 : today))];
    }

    private void Sample(ulong seed, Workers workers) => workers.For(
        Batches,
        () => (Paths: new PathSimulator(grid, new SobolShocks(grid, problem.Projection.LeadingShock(problem.Model))), Reader: new ValueReader(problem, fits)),
        (workspace, batch) =>
        {
            workspace.Paths.Begin(seed, batch);
            endTimes.AsSpan(batch * Width, Width).Fill(double.PositiveInfinity);
            for (var date = 1; date < grid.Times.Length; date++)
            {
                workspace.Paths.Advance(date - 1);
                workspace.Paths.Batch.MapPrices(grid.Times[date]);
                workspace.Reader.Load(workspace.Paths.Batch);
                workspace.Reader.ReadValues(grid.Times[date]);
                Record(workspace.Reader, grid.Times[date], batch * Width);
            }
        });

    private void Record(ValueReader reader, double time, int first)
    {
        var (index, canEnd) = (Dates.IndexOf(times, time), Dates.IndexOf(problem.Timeline.Times, time) >= 0);
        var exerciseIsPast = problem.Projection.Original.ExerciseIsPast(time);
        for (var path = 0; path < Width; path++)
        {
            var isAlive = double.IsInfinity(endTimes[first + path]);
            if (index >= 0)
            {
                values[index][first + path] = isAlive ? (float)reader.Values[path] : 0;
                isPast[index][first + path] = exerciseIsPast && reader.Stops[path];
            }

            if (isAlive && canEnd && reader.Stops[path])
            {
                (endTimes[first + path], payments[first + path]) = (time, reader.Values[path]);
            }
        }
    }

    private ProfilePoint Summarise(int index, double today)
    {
        var (column, scratch) = (values[index].Zip(isPast[index], (value, past) => past ? 0.0 : value).ToArray(), new double[Paths]);
        double Mean(Func<double, double> of)
        {
            // The value then plus what was paid before has today's value as its mean, which makes it a control.
            var (sums, samples) = (new CrossSums(2), new double[2 * Width]);
            for (var first = 0; first < Paths; first += Width)
            {
                for (var path = first; path < first + Width; path++)
                {
                    samples[path - first] = of(column[path]);
                    samples[Width + path - first] = values[index][path] + (endTimes[path] < times[index] - Dates.Tolerance ? payments[path] : 0) - today;
                }

                sums.Add(samples);
            }

            return sums.Mean(sums.Slopes());
        }

        var mean = Mean(value => value);
        var exposure = Math.Max(Mean(value => Math.Max(value, 0)), Math.Max(mean, 0));
        return new ProfilePoint(times[index], mean, exposure, [.. ProfilePoint.Levels.Select(level => OrderStatistics.Quantile(column, level, scratch))]);
    }
}
