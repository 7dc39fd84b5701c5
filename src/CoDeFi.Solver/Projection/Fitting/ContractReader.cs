using System.Runtime.CompilerServices;
using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>Reads what a contract pays, and its features, off a batch of paths. One thread's workspace.</summary>
internal sealed class ContractReader(PathProblem problem)
{
    private readonly CheckedContract contract = problem.Projection.Reduced;
    private readonly RowLayout layout = problem.Layout;
    private readonly IFeatures[] features = [.. problem.Projection.Statistics.Take(problem.Layout.Shares.Length).Select(one => one.CreateFeatures(problem.Model))];
    private readonly double[] condition = new double[Width];

    public double[] Statistics { get; } = new double[problem.Projection.Statistics.Length * Width];

    /// <summary>Discounted to today.</summary>
    public double[] Payoffs { get; } = new double[Width];

    /// <summary>Discounted to today; NaN where the path is not knocked out.</summary>
    public double[] Rebates { get; } = new double[Width];

    public void ReadPayments(PathBatch batch, int date)
    {
        var timeline = problem.Timeline;
        batch.MapPrices(timeline.Times[date]);
        ReadPayments(batch.Prices, timeline.Times[date], timeline.CanExercise[date] || date == timeline.Last, timeline.IsWatched[date]);
    }

    /// <exception cref="InputException">A payment that could be made is not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadPayments(double[] prices, double time, bool canPay, bool isWatched)
    {
        var discount = problem.Model.Discount.At(time);
        problem.Projection.Evaluate(prices, Statistics);
        contract.Payoff.Evaluate(Statistics, Width, time, Payoffs);
        Array.Fill(Rebates, double.NaN);
        if (isWatched)
        {
            ReadKnockOut(contract.KnockOut!, time, discount);
        }

        for (var path = 0; path < Width; path++)
        {
            Payoffs[path] = double.IsFinite(Payoffs[path]) ? Payoffs[path] * discount
                : canPay && double.IsNaN(Rebates[path]) ? throw NotFinite(contract.Payoff, time) : 0;
        }

        if (problem.Model.HasDeflator)
        {
            Elementwise.Multiply(Payoffs, Column(prices, problem.Model.Count - 1), Payoffs);
            Elementwise.Multiply(Rebates, Column(prices, problem.Model.Count - 1), Rebates);
        }
    }

    /// <summary>Writes a row for each path. Payments must have been read; controls mean something only after a look ahead.</summary>
    public void ReadRows(PathBatch batch, int date, Span<float> rows)
    {
        batch.ExpectVolatilities(problem.Horizons[date].Far);
        var (feature, control) = (0, layout.Features);
        for (var i = 0; i < features.Length; i++)
        {
            features[i].Fill(batch, problem.Horizons[date]);
            for (var column = 0; column < layout.Shares[i].Features; column++)
            {
                Scatter(Column(features[i].Columns, column), rows[feature++..]);
            }

            for (var column = 0; column < layout.Shares[i].Controls; column++)
            {
                Scatter(Column(features[i].Columns, features[i].FeatureCount + column), rows[control++..]);
            }
        }

        if (problem.Model.HasDeflator)
        {
            // Less one, so that single precision keeps a deflator's small moves.
            Span<double> excess = stackalloc double[Width];
            Elementwise.Subtract(Column(batch.Prices, problem.Model.Count - 1), 1, excess);
            Scatter(excess, rows[feature++..]);
            Elementwise.Multiply(excess, excess, excess);
            Scatter(excess, rows[feature++..]);
            Scatter(Column(batch.Shocks, problem.Model.Count - 1), rows[control..]);
        }

        // The payoff stands in for the index until a fit supplies it.
        while (feature < layout.Features)
        {
            Scatter(Payoffs, rows[feature++..]);
        }
    }

    /// <summary>Adds the payments to the rows; at maturity, where no features are read, also the levels that cells are cut along.</summary>
    public void RecordPayments(int date, Span<float> rows)
    {
        if (date == problem.Timeline.Last)
        {
            rows.Clear();
            for (int i = 0, feature = 0; i < features.Length; feature += layout.Shares[i++].Features)
            {
                Scatter(Column(Statistics, i), rows[feature..]);
            }

            for (var feature = layout.PayoffFeature ?? layout.Features; feature < layout.Features; feature++)
            {
                Scatter(Payoffs, rows[feature..]);
            }
        }

        Scatter(Payoffs, rows[layout.Payoff..]);
        for (var path = 0; path < Width; path++)
        {
            rows[(path * layout.Size) + layout.Rebate] = (float)Rebates[path];
        }
    }

    /// <summary>A statistic may be undefined where the contract guards against it; it then describes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<double> column, Span<float> rows)
    {
        var (size, allFinite) = (layout.Size, double.IsFinite(VectorMath.Sum(column)));
        for (var path = 0; path < column.Length; path++)
        {
            rows[path * size] = allFinite || double.IsFinite(column[path]) ? (float)column[path] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadKnockOut(CheckedKnockOut terms, double time, double discount)
    {
        terms.When.Evaluate(Statistics, Width, time, condition);
        terms.Pay.Evaluate(Statistics, Width, time, Rebates);

        // The holder of an American sees a knock-out date coming, and can exercise a moment before.
        var canEscape = contract.Exercise.IsContinuous && !terms.Dates.IsContinuous && time > 0;
        for (var path = 0; path < Width; path++)
        {
            Rebates[path] = condition[path] == 0 ? double.NaN
                : !double.IsFinite(condition[path]) ? throw NotFinite(terms.When, time)
                : !double.IsFinite(Rebates[path]) ? throw NotFinite(terms.Pay, time)
                : (canEscape && Payoffs[path] > Rebates[path] && double.IsFinite(Payoffs[path]) ? Payoffs[path] : Rebates[path]) * discount;
        }
    }

    private InputException NotFinite(Expression expression, double time) => contract.NotFinite(expression, time, "");
}
