using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;
using static CoDeFi.Risk.ColumnMath;
using static CoDeFi.Risk.NarrowColumn;

namespace CoDeFi.Risk;

/// <summary>
/// The variation margin held on each scenario. Without a minimum transfer it is what the agreement asks. With one, it
/// trails that by a shortfall that depends on every daily call, although the set is valued on a few days only. Between
/// two such days the value is taken to be a Brownian bridge. If no call came, the shortfall took the whole move; if one
/// did, it has been rebuilt since. A draw decides which, with a narrow blend between the two that keeps CVA smooth in the market.
/// </summary>
internal sealed unsafe class MarginAccount
{
    /// <summary>
    /// A daily watch acts like a continuous one set 0.58 daily deviations further out. The blend delays calls a little too,
    /// so this is less: it is fitted to simulated daily calls.
    /// </summary>
    private const double Overshoot = 0.33;

    private const double BusinessDaysPerDay = 5.0 / 7, Blend = 0.15, Tiny = 1e-150;

    private static readonly ulong CallNoise = StableHash.Combine(0, "margin call"), ShortfallNoise = StableHash.Combine(0, "shortfall");

    private readonly NettingSet set;
    private readonly NoisePool noise;
    private Column values, earlierValues;
    private int day;

    public MarginAccount(NettingSet set, double valueToday, NoisePool noise, Workspace workspace)
    {
        (this.set, this.noise) = (set, noise);
        HeldToday = set.Margined ? set.VariationMargin ?? set.MarginAsked(valueToday) : 0;
        CoveredToday = valueToday == 0 ? (set.Margined && !HasFreeZone ? 1 : 0) : set.MarginAsked(valueToday) / valueToday;
        (Held, values, earlierValues) = (workspace.Rent().Fill(HeldToday), workspace.Rent().Fill(valueToday), workspace.Rent());
    }

    public double HeldToday { get; }

    /// <summary>The share of today's value that the agreement asks margin for.</summary>
    public double CoveredToday { get; }

    public Column Held { get; }

    /// <summary>Whether the agreement asks for nothing over some range of values.</summary>
    private bool HasFreeZone => set.Threshold + set.OwnThreshold > 0;

    /// <summary>Makes the calls up to a day.</summary>
    /// <param name="discounted">The set's discounted value on that day. It is replaced by the margin asked for each unit of it.</param>
    /// <param name="density">Times <paramref name="discount"/>, the discount factor along each path.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int toDay, Column discounted, Column density, double discount)
    {
        (values, earlierValues) = (earlierValues, values);
        var (threshold, ownThreshold, hasFreeZone, followsAsked) = (Vector512.Create(set.Threshold), Vector512.Create(set.OwnThreshold), HasFreeZone, set.MinimumTransfer <= 0);
        Vector512<double>* x = discounted.Vectors, d = density.Vectors, now = values.Vectors, before = earlierValues.Vectors, held = Held.Vectors;
        Vector512<double> moves = default, squares = default;
        for (int i = 0, count = Held.VectorCount; i < count; i++)
        {
            var growth = Vector512.Create(1 / discount) / d[i];
            var value = now[i] = x[i] * growth;
            var asked = Asked(value, threshold, ownThreshold);
            x[i] = hasFreeZone ? (asked / x[i]) & ~Vector512.Equals(asked, Vector512<double>.Zero) : growth;
            if (followsAsked)
            {
                held[i] = asked;
            }
            else
            {
                var move = value - before[i];
                (moves, squares) = (moves + move, Fma(move, move, squares));
            }
        }

        if (!followsAsked)
        {
            double mean = VectorMath.Sum(moves) / Held.Length;
            CallDaily(toDay, Math.Max((VectorMath.Sum(squares) / Held.Length) - (mean * mean), Tiny));
        }

        day = toDay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Asked(Vector512<double> value, Vector512<double> threshold, Vector512<double> ownThreshold) =>
        Positive(value - threshold) - Positive(-value - ownThreshold);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Positive(Vector512<double> x) => Vector512.MaxNative(x, Vector512<double>.Zero);

    /// <summary>
    /// Long after the first call the shortfall is triangular. Its width is the minimum transfer for a value that moves
    /// little in a day; the correction for larger moves is fitted to simulated daily calls.
    /// </summary>
    private static double SettledWidth(double minimum, double dailyDeviation)
    {
        double ratio = dailyDeviation / minimum;
        return minimum * Math.Sqrt((1 + (1.17 * ratio)) / (1 + (0.9 * ratio * ratio)));
    }

    /// <summary>
    /// A bridge must keep clear of two barriers, which is less likely than the product of the two chances. This is the ratio
    /// for a bridge that starts and ends midway, some deviations from each, where the chance is Kolmogorov's.
    /// </summary>
    private static double BothBarriers(double deviations)
    {
        double square = deviations * deviations, one = 1 - Math.Exp(-2 * square), series = 0;
        for (int k = 1; k < 16; k += 2)
        {
            series += Math.Exp(-k * k * Math.PI * Math.PI / (8 * square));
        }

        return deviations > 3 ? 1 : series == 0 ? 0 : Math.Sqrt(2 * Math.PI) / deviations * series / (one * one);
    }

    /// <param name="variance">Of the value's move since the last day, over all scenarios.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CallDaily(int toDay, double variance)
    {
        double daily = Math.Sqrt(variance / Math.Max((toDay - day) * BusinessDaysPerDay, 1)), width = Math.Min(SettledWidth(set.MinimumTransfer, daily), Math.Sqrt(3 * variance));
        var (threshold, ownThreshold, hasFreeZone) = (Vector512.Create(set.Threshold), Vector512.Create(set.OwnThreshold), HasFreeZone);
        var (minimum, barrier, one) = (Vector512.Create(set.MinimumTransfer), Vector512.Create(set.MinimumTransfer + (Overshoot * daily)), Vector512<double>.One);
        Vector512<double>* now = values.Vectors, before = earlierValues.Vectors, held = Held.Vectors;
        Vector256<float>* draws = noise.Triangular(ShortfallNoise, toDay).Vectors, chances = noise.Uniforms(CallNoise, toDay).Vectors;
        double perDeviation = 1 / Math.Sqrt(variance), bothBarriers = BothBarriers(barrier[0] * perDeviation);
        for (int i = 0, count = Held.VectorCount; i < count; i++)
        {
            Vector512<double> asked = Asked(now[i], threshold, ownThreshold), askedBefore = Asked(before[i], threshold, ownThreshold);
            Vector512<double> start = askedBefore - held[i], end = asked - held[i], rate = Vector512.Create(-2 / variance), rebuilt = Widen(draws[i]) * width;
            var both = Vector512.Create(bothBarriers / Blend);
            if (hasFreeZone)
            {
                // Nothing is asked inside the zone, so the shortfall stands still there, and a call never leaves margin on the far side of zero.
                var activity = Vector512.MinNative(Fma(Vector512.Abs(asked) + Vector512.Abs(askedBefore), Vector512.Create(perDeviation), Vector512.Create(Tiny)), one);
                var side = Vector512.MinNative(Vector512.MaxNative((asked + askedBefore) * (2 * perDeviation), -one), one);
                (rate, rebuilt, both) = (rate / activity, rebuilt * activity, Fma(one - activity, Vector512.Create((1 - bothBarriers) / Blend), both));
                rebuilt -= ((Positive(side) * Positive(rebuilt - asked)) - (Positive(-side) * Positive(asked - rebuilt))) * 2;
            }

            var noCall = (one - Exp(Positive(barrier - start) * Positive(barrier - end) * rate))
                * (one - Exp(Positive(barrier + start) * Positive(barrier + end) * rate));
            var stays = Vector512.MinNative(Positive((noCall * both) - (Widen(chances[i]) * ((1 - Blend) / Blend))), one);
            var shortfall = Fma(stays, end - rebuilt, rebuilt);
            held[i] = asked - Vector512.MinNative(Vector512.MaxNative(shortfall, -minimum), minimum);
        }
    }
}
