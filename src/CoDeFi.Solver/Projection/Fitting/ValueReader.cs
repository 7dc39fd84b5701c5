using System.Runtime.CompilerServices;
using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>Reads a fitted value at any time on a batch of given states, discounted to today. One thread's workspace.</summary>
internal sealed class ValueReader(PathProblem problem, DateFit[] fits)
{
    private readonly PathBatch batch = new(problem.Model.AtPrices());
    private readonly ContractReader reader = new(problem);
    private readonly double[] prices = new double[problem.Model.Count * Width];
    private readonly float[] rows = new float[problem.Layout.Size * Width];
    private readonly double[] later = new double[Width];
    private readonly double[] hedges = new double[Width];

    /// <summary>The value after the time's events.</summary>
    public double[] Continuations { get; } = new double[Width];

    /// <summary>The value including what is due at the time.</summary>
    public double[] Values { get; } = new double[Width];

    /// <summary>Where the contract ends at the time, paying its value.</summary>
    public bool[] Stops { get; } = new bool[Width];

    public void Load(PathBatch states)
    {
        states.Prices.CopyTo(prices, 0);
        states.Variances.CopyTo(batch.Variances, 0);
    }

    /// <summary>Takes the next scenarios of columns that are <paramref name="stride"/> long, and tells how many there were.</summary>
    public int Load(ReadOnlySpan<double> columns, int stride, int first)
    {
        var count = Math.Min(Width, stride - first);
        batch.StartToday();
        for (var i = 0; i < problem.Model.Count; i++)
        {
            columns.Slice((i * stride) + first, count).CopyTo(Column(prices, i));
            Column(prices, i)[count..].Fill(prices[i * Width]);
        }

        return count;
    }

    /// <summary>Between dates, blends the value after the earlier one with the value before the later one, on states carried along their forwards.</summary>
    public void ReadContinuations(double time)
    {
        var times = problem.Timeline.Times;
        var date = Array.FindLastIndex(times, known => known <= time + Dates.Tolerance);
        ReadFit(date, time, Continuations);
        if (date == problem.Timeline.Last || time - times[date] <= Dates.Tolerance)
        {
            return;
        }

        var share = (time - times[date]) / (times[date + 1] - times[date]);
        ReadFit(date + 1, time, later);
        Settle(times[date + 1], later, later);
        VectorMath.AddScaled(Continuations, -share, Continuations);
        VectorMath.AddScaled(later, share, Continuations);
    }

    /// <summary>What one unit paid at a time counts for in each loaded state, given today's discount factor to that time.</summary>
    public double Deflator(int path, double discount) => problem.Model.HasDeflator ? discount * prices[^(Width - path)] : discount;

    /// <summary>Reads continuations, values and stops.</summary>
    public void ReadValues(double time)
    {
        ReadContinuations(time);
        prices.CopyTo(batch.Levels, 0);
        Settle(time, Continuations, Values);
    }

    private void ReadFit(int date, double time, double[] continuations)
    {
        Array.Clear(batch.Levels);
        for (var i = 0; i < problem.Model.Count; i++)
        {
            VectorMath.AddScaled(Column(prices, i), problem.Model.Factors[i].Growth.Between(time, problem.Timeline.Times[date]), Column(batch.Levels, i));
        }

        if (date == problem.Timeline.Last)
        {
            Array.Clear(continuations);
            return;
        }

        if (problem.Layout.PayoffFeature is not null)
        {
            reader.ReadPayments(batch.Levels, problem.Timeline.Times[date], canPay: false, isWatched: false);
        }

        reader.ReadRows(batch, date, rows);
        fits[date].Evaluate(problem.Layout, rows, continuations, hedges);
    }

    /// <summary>Applies a time's events to the batch's present prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(double time, double[] continuations, double[] values)
    {
        var contract = problem.Projection.Original;
        var (isLast, isLive) = (Math.Abs(time - contract.Maturity) <= Dates.Tolerance, time <= contract.Maturity + Dates.Tolerance);
        var canExercise = isLive && contract.Exercise.Includes(time);
        reader.ReadPayments(batch.Levels, time, isLast || canExercise, isLive && contract.KnockOut?.Dates.Includes(time) == true);
        for (var path = 0; path < Width; path++)
        {
            var isOut = !double.IsNaN(reader.Rebates[path]);
            Stops[path] = isOut || isLast || (canExercise && reader.Payoffs[path] > continuations[path]);
            values[path] = isOut ? reader.Rebates[path] : Stops[path] ? reader.Payoffs[path] : continuations[path];
        }
    }
}
