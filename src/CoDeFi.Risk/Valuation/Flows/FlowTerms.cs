using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>The flows and coupons of one trade in one currency.</summary>
internal readonly record struct LinearLeg(int Trade, ArraySegment<FixedFlow> Flows, ArraySegment<FloatingCoupon> Coupons, bool IsOvernight);

/// <summary>Receives a flow's coefficients: to sum them when valuing, or to weigh them when allocating CVA.</summary>
internal interface ITermSink
{
    void Add(int slot, double coefficient);

    void Add(int firstSlot, Vector512<double> coefficients);
}

/// <summary>What an earlier step k contributes to a value on step t, through rates that have fixed since.</summary>
internal enum PastTerm
{
    /// <summary>x(k).</summary>
    State,

    /// <summary>x(k)².</summary>
    Square,

    /// <summary>x(k) x(t).</summary>
    Cross,

    /// <summary>The normal that bridges x between step k and the next.</summary>
    Noise,

    /// <summary>exp(∫ x dt) from k to t.</summary>
    Growth,
}

/// <summary>
/// Writes any flow's forward value as a few coefficients, in slots that all flows of a currency share. What is still
/// to fix is a sum of bonds, kept as Σ value × Bⁿ / n! on the last step before each matures. What has fixed is a short
/// series in the states around its fixing.
/// </summary>
internal sealed class FlowTerms
{
    private const int PastKinds = 5;

    /// <summary>A term coupon whose growth has a larger deviation, or a longer bond, than these is not expanded in a series.</summary>
    private const double LargestDeviation = 0.06, LongestBond = 1.5;

    /// <summary>Up to this B, one vector holds all the powers that matter.</summary>
    private const double ShortBond = 2;

    /// <summary>The bend of ∫ x inside a step is left out once it is under this share of the coupon's own deviation.</summary>
    private const double NegligibleBend = 0.003;

    private readonly CurrencyScenarios currency;
    private readonly ValuationPoints points;
    private readonly TimeGrid grid;
    private readonly RateTable table;
    private readonly int[] pastStarts;
    private readonly int lastStep, lastDay;

    /// <param name="width">The number of powers kept on each step, in whole vectors.</param>
    /// <param name="longestFixedDays">The longest time from a rate's first fixing to its payment.</param>
    public FlowTerms(CurrencyScenarios currency, ValuationPoints points, int lastStep, int width, int longestFixedDays)
    {
        (this.currency, this.points, grid, table) = (currency, points, currency.Grid, currency.Table);
        (this.lastStep, lastDay, Width) = (lastStep, grid.Days[lastStep], width);
        pastStarts = new int[points.OfStep(lastStep).End + 1];
        pastStarts[0] = ConstantSlot(pastStarts.Length - 1);
        for (int point = 0; point < pastStarts.Length - 1; point++)
        {
            int earliest = grid.StepBefore(Math.Max(points[point].Cutoff - longestFixedDays, 0));
            pastStarts[point + 1] = pastStarts[point] + (PastKinds * (points[point].Step - earliest + 1));
        }
    }

    public int Width { get; }

    public int SlotCount => pastStarts[^1];

    public int ConstantSlot(int point) => ((lastStep + 1) * Width) + point;

    public int PastSlot(int point, int step, PastTerm term) => pastStarts[point] + (PastKinds * (points[point].Step - step)) + (int)term;

    public int EarliestPastStep(int point) => points[point].Step + 1 - ((pastStarts[point + 1] - pastStarts[point]) / PastKinds);

    /// <summary>True if a term coupon, once fixed, is left out here and must be valued scenario by scenario.</summary>
    public bool LeavesOutOnceFixed(in FloatingCoupon coupon)
    {
        int fixing = grid.DayOf(coupon.Fixing);
        if (fixing > lastDay)
        {
            return false;
        }

        double longest = Math.Max(table.B(grid.DayOf(coupon.Pay) - fixing), table.B(grid.DayOf(coupon.Start) - fixing));
        return longest > LongestBond || longest * longest * table.Moments(fixing).StateVariance > LargestDeviation * LargestDeviation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write<TSink>(in LinearLeg leg, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        foreach (var flow in leg.Flows.AsSpan())
        {
            KnownAmount(grid.DayOf(flow.Pay), flow.Amount * currency.PresentValue(flow.Pay), ref sink);
        }

        foreach (ref readonly var coupon in leg.Coupons.AsSpan())
        {
            double principal = coupon.Notional * currency.PresentValue(coupon.Pay), grown = principal * LinearValues.ForwardGrowth(coupon, currency.Rates.Curve);
            if (leg.IsOvernight)
            {
                var (start, end, pay) = (grid.DayOf(coupon.Start), grid.DayOf(coupon.End), grid.DayOf(coupon.Pay));
                Deposit(start, pay, grown, end - start, ref sink);
                Deposit(end, pay, -principal, end - start, ref sink);
            }
            else
            {
                TermCoupon(coupon, principal, grown, ref sink);
            }
        }
    }

    private int StepBefore(int day) => Math.Min(grid.StepBefore(day), lastStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Bond<TSink>(int step, double b, double value, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        var powers = HermiteSeries.Powers(b) * value;
        sink.Add(step * Width, powers);
        for (int first = VectorMath.Lanes; first < Width && b > ShortBond; first += VectorMath.Lanes)
        {
            sink.Add((step * Width) + first, powers = HermiteSeries.NextPowers(powers, b, first));
        }
    }

    /// <summary>An amount that is due but unpaid earns no interest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KnownAmount<TSink>(int pay, double value, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        int step = StepBefore(pay);
        Bond(step, table.B(pay - grid.Days[step]), value, ref sink);
        foreach (int point in points.Between(pay, pay))
        {
            sink.Add(ConstantSlot(point), value * currency.Carried(pay, points[point].Day));
        }
    }

    /// <summary>A bond until its start, and from then on a balance in the bank account. An overnight coupon is two of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deposit<TSink>(int start, int pay, double value, int couponDays, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        int step = StepBefore(start);
        Bond(step, table.B(start - grid.Days[step]), start == 0 ? 0 : value, ref sink);
        foreach (int point in points.Between(start, pay))
        {
            double share = grid.Place(start).Share, bend = grid.Bend(step, share), scale = value / table.DecayScales[points[point].Step];
            sink.Add(PastSlot(point, step, PastTerm.Growth), scale * (1 - share) * table.DecayScales[step]);
            sink.Add(PastSlot(point, step + 1, PastTerm.Growth), scale * share * table.DecayScales[step + 1]);
            if (bend * Math.Sqrt(1 - (grid.Times[step] / grid.Times[step + 1])) > NegligibleBend * couponDays / TimeGrid.DaysPerYear)
            {
                sink.Add(PastSlot(point, step, PastTerm.State), -value * bend);
                sink.Add(PastSlot(point, step + 1, PastTerm.State), value * bend);
            }
        }
    }

    /// <summary>Once fixed, the grown principal is central × exp(slope × x) for x on the fixing date, kept to second order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TermCoupon<TSink>(in FloatingCoupon coupon, double principal, double grown, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        int fixing = grid.DayOf(coupon.Fixing), pay = grid.DayOf(coupon.Pay), step = StepBefore(fixing);
        double central = principal;
        if (fixing <= lastDay && !LeavesOutOnceFixed(coupon))
        {
            var (constant, slope) = currency.GrowthAtFixing(coupon);
            central = grown * Math.Exp(constant);
            KnownAmount(pay, central - principal, ref sink);
            Fixing(fixing, pay, central * slope, 0.5 * central * slope * slope, ref sink);
        }

        Bond(step, currency.GrownPrincipalB(coupon, grid.Days[step]), grown, ref sink);
        Bond(step, table.B(pay - grid.Days[step]), -central, ref sink);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fixing<TSink>(int fixing, int pay, double linear, double square, ref TSink sink) where TSink : struct, ITermSink, allows ref struct
    {
        var (step, before, after, deviation) = table.Bridge(fixing);
        foreach (int point in points.Between(fixing, pay))
        {
            int day = points[point].Day, earlier = PastSlot(point, step, PastTerm.State), later = PastSlot(point, step + 1, PastTerm.State);
            double b = table.B(Math.Max(pay - day, 0)), discount = day > pay ? currency.Carried(pay, day) : 1 + currency.BondConvexity(day, b);
            sink.Add(earlier + (int)PastTerm.Noise, discount * linear * deviation);
            sink.Add(earlier, discount * linear * before);
            sink.Add(earlier + (int)PastTerm.Square, discount * square * before);
            sink.Add(earlier + (int)PastTerm.Cross, -b * discount * linear * before);
            sink.Add(later, discount * linear * after);
            sink.Add(later + (int)PastTerm.Square, discount * square * after);
            sink.Add(later + (int)PastTerm.Cross, -b * discount * linear * after);
        }
    }
}
