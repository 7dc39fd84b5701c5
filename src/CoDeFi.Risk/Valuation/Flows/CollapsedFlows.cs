using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// All linear flows of one currency, summed before any scenario is touched: the work grows as flows plus points ×
/// scenarios. Each trade's share of CVA comes from running the same sums backwards.
/// </summary>
internal sealed class CollapsedFlows
{
    private readonly CurrencyScenarios currency;
    private readonly ValuationPoints points;
    private readonly IReadOnlyList<LinearLeg> legs;
    private readonly FlowTerms terms;
    private readonly FlowKernel kernel;
    private readonly int[] degrees;
    private readonly Workspace workspace;
    private readonly Column coefficients;
    private readonly bool[] used;
    private readonly int lastPay, lastStep, momentCount;
    private Column? weights;

    public CollapsedFlows(CurrencyScenarios currency, ValuationPoints points, IReadOnlyList<LinearLeg> legs, Workspace workspace)
    {
        (this.currency, this.points, this.legs, this.workspace) = (currency, points, legs, workspace);
        (lastPay, int lastMaturity, int longestFixedDays) = Extent(currency.Grid, legs);
        lastStep = Math.Min(points.LastStep, currency.Grid.StepBefore(lastPay + points.LongestLag));
        degrees = new int[lastStep + 1];
        for (int step = 1; step <= lastStep; step++)
        {
            degrees[step] = Degree(step, lastMaturity);
        }

        momentCount = degrees.Max() + 1;
        terms = new FlowTerms(currency, points, lastStep, (momentCount + VectorMath.Lanes - 1) & -VectorMath.Lanes, longestFixedDays);
        kernel = new FlowKernel(currency, terms, workspace);
        (coefficients, used) = (workspace.Zeros(terms.SlotCount), new bool[terms.SlotCount]);
        Collapse();
    }

    /// <summary>Term coupons that these flows hold only until they fix. The caller values them from then on.</summary>
    public List<(int Trade, FloatingCoupon Coupon)> LeftOnceFixed { get; } = [];

    public bool IsLive(int point) => points[point].Cutoff < lastPay;

    /// <summary>total += factor × (the flows' forward values at a point + Σ others).</summary>
    public void AddValues(int point, ReadOnlySpan<Column> others, Column factor, Column total)
    {
        int step = points[point].Step;
        Span<double> polynomial = stackalloc double[IsLive(point) ? degrees[step] + 1 : 1];
        if (IsLive(point))
        {
            HermiteSeries.ToPolynomial(Moments(coefficients, step), Deviation(step), polynomial);
            polynomial[0] += coefficients.Span[terms.ConstantSlot(point)];
        }

        kernel.Aim(point, points[point], IsLive(point) ? used : []);
        kernel.Add(polynomial, coefficients.Span, others, factor, total);
    }

    /// <summary>Takes the weights of what <see cref="AddValues"/> adds to, once for each point, and writes those of the forward values.</summary>
    public void Weigh(int point, Column totalWeights, Column factor, Column valueWeights)
    {
        int step = points[point].Step;
        weights ??= workspace.Zeros(terms.SlotCount);
        Span<double> polynomial = stackalloc double[IsLive(point) ? degrees[step] + 1 : 0];
        kernel.Aim(point, points[point], IsLive(point) ? used : []);
        kernel.Weigh(totalWeights, factor, valueWeights, polynomial, weights.Span);
        if (IsLive(point))
        {
            weights.Span[terms.ConstantSlot(point)] = polynomial[0];
            HermiteSeries.AddMomentWeights(polynomial, Deviation(step), Moments(weights, step));
        }
    }

    /// <summary>Adds to each trade Σ weight × its own forward value, over all points weighed. Call it once.</summary>
    public void AddShares(Span<double> shares)
    {
        if (weights is null)
        {
            return;
        }

        for (int step = 1; step < lastStep; step++)
        {
            HermiteSeries.CarryWeightsForward(Moments(weights, step), currency.Table.B(StepDays(step)), currency.Table.Persistence(StepDays(step)), Moments(weights, step + 1));
        }

        foreach (var leg in legs)
        {
            var sink = new WeighingSink(weights.Span);
            terms.Write(leg, ref sink);
            shares[leg.Trade] += sink.Total;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int LastPay, int LastMaturity, int LongestFixedDays) Extent(TimeGrid grid, IReadOnlyList<LinearLeg> legs)
    {
        int lastPay = 0, lastStart = 0, longestFixedDays = 0;
        foreach (var leg in legs)
        {
            foreach (var flow in leg.Flows.AsSpan())
            {
                lastPay = Math.Max(lastPay, grid.DayOf(flow.Pay));
            }

            foreach (ref readonly var coupon in leg.Coupons.AsSpan())
            {
                (lastPay, lastStart) = (Math.Max(lastPay, grid.DayOf(coupon.Pay)), Math.Max(lastStart, Math.Max(grid.DayOf(coupon.Start), grid.DayOf(coupon.End))));
                longestFixedDays = Math.Max(longestFixedDays, coupon.Pay.DayNumber - (leg.IsOvernight ? coupon.Start : coupon.Fixing).DayNumber);
            }
        }

        return (lastPay, Math.Max(lastPay, lastStart), longestFixedDays);
    }

    private void Collapse()
    {
        var sink = new SummingSink(coefficients.Span, used);
        foreach (var leg in legs)
        {
            terms.Write(leg, ref sink);
            foreach (ref readonly var coupon in leg.Coupons.AsSpan())
            {
                if (!leg.IsOvernight && terms.LeavesOutOnceFixed(coupon))
                {
                    LeftOnceFixed.Add((leg.Trade, coupon));
                }
            }
        }

        for (int step = lastStep - 1; step > 0; step--)
        {
            HermiteSeries.CarryBack(Moments(coefficients, step + 1), currency.Table.B(StepDays(step)), currency.Table.Persistence(StepDays(step)), Moments(coefficients, step));
        }
    }

    private int Degree(int step, int lastMaturity)
    {
        double deviation = Deviation(step) * currency.Table.B(Math.Max(lastMaturity - currency.Grid.Days[step], 0));
        return HermiteSeries.Degree(deviation) is var degree and <= HermiteSeries.LargestDegree
            ? degree
            : throw new InputException(
                currency.MarketFile,
                $"rates.{currency.Name}",
                $"the volatility is too high for the longest flows: by {currency.Grid.Dates[step]:O} the log of their price has a deviation of {deviation:F1}, which no sample of scenarios can cover");
    }

    private Span<double> Moments(Column slots, int step) => slots.Span.Slice(step * terms.Width, momentCount);

    private int StepDays(int step) => currency.Grid.Days[step + 1] - currency.Grid.Days[step];

    private double Deviation(int step) => Math.Sqrt(currency.Table.Moments(currency.Grid.Days[step]).StateVariance);

    /// <summary>Marks the slots it touches, since flows that cancel in the sum still have their own shares.</summary>
    private readonly ref struct SummingSink(Span<double> sums, bool[] used) : ITermSink
    {
        private readonly Span<double> sums = sums;

        public void Add(int slot, double coefficient)
        {
            sums[slot] += coefficient;
            used[slot] |= coefficient != 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int firstSlot, Vector512<double> coefficients) => VectorMath.AsVectors(sums[firstSlot..])[0] += coefficients;
    }

    private ref struct WeighingSink(ReadOnlySpan<double> weights) : ITermSink
    {
        private readonly ReadOnlySpan<double> weights = weights;
        private double scalars;
        private Vector512<double> vectors;

        public readonly double Total => scalars + VectorMath.Sum(vectors);

        public void Add(int slot, double coefficient) => scalars += coefficient * weights[slot];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int firstSlot, Vector512<double> coefficients) => vectors += Vector512.Create(weights[firstSlot..]) * coefficients;
    }
}
