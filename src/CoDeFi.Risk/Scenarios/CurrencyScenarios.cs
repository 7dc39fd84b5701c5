using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// A currency's paths together with today's market. Values in it are carried as <em>forward values</em>: an amount on date t
/// times FX(0) P(0, t). Times <see cref="CurrencyPaths.Density"/>, a forward value is in the base currency and discounted along the path.
/// </summary>
internal sealed class CurrencyScenarios(CalibratedModel model, string name, CurrencyPaths paths, RateTable table, RandomSource random)
{
    private readonly double fxSpot = model.Today.FxSpot(name);
    private readonly ulong noiseName = StableHash.Combine(0, name);
    private readonly NarrowColumn?[] bridgeNoise = new NarrowColumn?[random.Grid.Days.Length];

    public string Name => name;

    public string MarketFile { get; } = model.Market.File;

    public HullWhite Rates { get; } = model.Rates(name);

    public CurrencyPaths Paths => paths;

    public RateTable Table => table;

    public TimeGrid Grid { get; } = random.Grid;

    /// <summary>Today's value, in the base currency, of one unit paid on a date.</summary>
    public double PresentValue(DateOnly date) => fxSpot * Rates.Curve.Discount(date);

    /// <summary>The forward value on a day of an amount that fell due earlier and earns no interest, for each unit of its present value.</summary>
    public double Carried(int dueDay, int day) => Rates.Curve.Growth(Grid.Today.AddDays(day), Grid.Today.AddDays(dueDay));

    /// <summary>Until it fixes, a term coupon's grown principal moves like a bond with this B.</summary>
    public double GrownPrincipalB(in FloatingCoupon coupon, int day) =>
        table.B(Grid.DayOf(coupon.Start) - day) + (coupon.Pay == coupon.End ? 0 : table.B(Grid.DayOf(coupon.Pay) - day) - table.B(Grid.DayOf(coupon.End) - day));

    /// <summary>A term coupon's growth over its forward is exp(Constant + Slope × x), for x on its fixing date.</summary>
    public (double Constant, double Slope) GrowthAtFixing(in FloatingCoupon coupon)
    {
        int fixing = Grid.DayOf(coupon.Fixing);
        double grown = GrownPrincipalB(coupon, fixing), paid = table.B(Grid.DayOf(coupon.Pay) - fixing);
        return (BondConvexity(fixing, grown) - BondConvexity(fixing, paid), paid - grown);
    }

    /// <summary>The one normal that places x on all days between a step and the next.</summary>
    public NarrowColumn BridgeNoise(int step) => bridgeNoise[step] ??= random.Noise.Normals(noiseName, Grid.Days[step]);

    /// <summary>Writes constant + scale × x on a day.</summary>
    public void State(int day, double constant, double scale, Span<double> destination)
    {
        var (step, before, after, deviation) = table.Bridge(day);
        ReadOnlySpan<Weighted> terms = [new(paths.State[step + 1], scale * after), new(paths.State[step], scale * before), new(BridgeNoise(step), scale * deviation)];
        ColumnMath.Combine(constant, day == Grid.Days[step + 1] ? [new(paths.State[step + 1], scale)] : terms, destination);
    }

    /// <summary>
    /// A bond's forward value on a day is its present value times exp(this − b x), where b is Hull-White's B from that
    /// day to maturity.
    /// </summary>
    public double BondConvexity(int day, double b)
    {
        ref readonly var moments = ref table.Moments(day);
        return -b * (moments.Covariance + (0.5 * b * moments.StateVariance));
    }

    /// <summary>Writes constant + the log of P(0, t) × the bank account on a day. Inside a step, x is taken to be linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void LogAccount(int day, double constant, Span<double> destination)
    {
        var (step, share) = Grid.Place(day);
        double bend = Grid.Bend(step, share);
        ColumnMath.Combine(0, [new(paths.Decay[step], (1 - share) * table.DecayScales[step]), new(paths.Decay[step + 1], share * table.DecayScales[step + 1])], destination);
        var output = VectorMath.AsVectors(destination);
        Vector256<float>* before = paths.State[step].Vectors, after = paths.State[step + 1].Vectors;
        for (int i = 0; i < output.Length; i++)
        {
            output[i] = Vector512.Create(constant) + ((NarrowColumn.Widen(before[i]) - NarrowColumn.Widen(after[i])) * bend) - VectorMath.Log(output[i]);
        }
    }
}
