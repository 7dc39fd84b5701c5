using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>The exchange of an underlying for a strike: a call, a put, or a forward on an equity if it cannot lapse.</summary>
internal sealed class StrikeContract(DateOnly asOf, Underlying underlying, ExerciseSchedule exercise, double strike, bool isCall, bool canLapse)
    : PriceContract(asOf, underlying, exercise, [])
{
    private readonly double sign = isCall ? 1 : -1;

    public override bool CanLapse => canLapse;

    public override bool HasEuropeanValue => Underlying.Smile is null || !canLapse;

    private double StrikeValue => strike * Underlying.CashValue(Maturity);

    public override void Payoff(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, Span<double> payoffs)
    {
        var cash = new double[states.Length];
        Legs(time, states, residuals, payoffs, cash);
        VectorMath.AddScaled(cash, -strike, payoffs);
        Elementwise.Multiply(payoffs, sign, payoffs);
    }

    /// <summary>The residual only scales each leg, so the legs are evaluated once.</summary>
    public override void Payoffs(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, Span<double> payoffs)
    {
        Span<double> asset = stackalloc double[MeshNodes.Count], cash = stackalloc double[MeshNodes.Count];
        Legs(time, states, [], asset, cash);
        var (toAsset, toCash) = SecondFactor is null ? default : Responses(time);
        payoffs.Clear();
        for (int layer = 0; layer < residuals.Length; layer++)
        {
            var column = payoffs.Slice(layer * states.Length, states.Length);
            VectorMath.AddScaled(asset, sign * Math.Exp(toAsset.At(residuals[layer])), column);
            VectorMath.AddScaled(cash, -sign * strike * Math.Exp(toCash.At(residuals[layer])), column);
        }
    }

    /// <summary>For an option, Black's formula on the forward to maturity, in units of today's money.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void EuropeanValue(double time, ReadOnlySpan<double> states, Span<double> values)
    {
        if (!canLapse)
        {
            Underlying.Asset(time, states, values);
            Elementwise.Multiply(values, sign * Underlying.AssetValue(Maturity) / Underlying.AssetValue(time), values);
            Elementwise.Subtract(values, sign * StrikeValue, values);
            return;
        }

        double variance = Variance(time), deviation = Math.Sqrt(Variance(Maturity) - variance), cash = StrikeValue;
        double logAsset = Math.Log(Underlying.AssetValue(Maturity)) - (0.5 * variance);
        var given = VectorMath.AsVectors(cash > 0 && deviation > 0 ? states : []);
        var results = VectorMath.AsVectors(values);
        var (shift, moneyness) = (Vector512.Create(logAsset), Vector512.Create(logAsset - Math.Log(cash) + (0.5 * deviation * deviation)));
        for (int i = 0; i < given.Length; i++)
        {
            var d1 = (given[i] + moneyness) * (sign / deviation);
            var d2 = d1 - Vector512.Create(sign * deviation);
            results[i] = ((VectorMath.Exp(given[i] + shift) * Gaussian.Cdf(d1)) - (Gaussian.Cdf(d2) * cash)) * sign;
        }

        for (int i = given.Length * VectorMath.Lanes; i < states.Length; i++)
        {
            values[i] = Black.Value(Math.Exp(states[i] + logAsset), cash, deviation, isCall);
        }
    }

    public override double LeastValue() => HasEuropeanValue && canLapse
        ? Black.Value(Underlying.AssetValue(Maturity), StrikeValue, Math.Sqrt(Variance(Maturity)), isCall)
        : base.LeastValue();
}
