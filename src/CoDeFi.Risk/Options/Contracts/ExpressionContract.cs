using System.Buffers;
using System.Runtime.CompilerServices;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>A payoff trade on one equity.</summary>
internal sealed class ExpressionContract(DateOnly asOf, Underlying underlying, PayoffContract terms, PayoffExpressions expressions)
    : PriceContract(asOf, underlying, terms.Exercise, terms.KnockOut?.Dates ?? [])
{
    public override bool CanLapse => false;

    public override bool CanJump => true;

    public override double GrowthRate => 1.5;

    public override void Payoff(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, Span<double> payoffs) =>
        Evaluate(time, states, residuals, isDue: true, [], payoffs);

    public override void KnockOut(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, Span<double> hits, Span<double> payments) =>
        Evaluate(time, states, residuals, isDue: false, hits, payments);

    public override void Settle(ReadOnlySpan<double> states, Span<double> payments) =>
        Evaluate(Maturity, states, [], isDue: true, Dates[^1].CanKnockOut ? new double[states.Length] : [], payments);

    /// <summary>Pays the knock-out's amount where it is watched and holds, and elsewhere the payoff if that is due.</summary>
    /// <param name="hits">Empty where the knock-out is not watched.</param>
    private void Evaluate(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> residuals, bool isDue, Span<double> hits, Span<double> payments)
    {
        int count = states.Length;
        double[] rented = ArrayPool<double>.Shared.Rent(3 * count);
        Span<double> spots = rented.AsSpan(0, count), rebates = rented.AsSpan(count, count), cash = rented.AsSpan(2 * count, count);
        Legs(time, states, residuals, spots, cash);
        Elementwise.Divide(spots, cash, spots);
        if (isDue || IsAmerican)
        {
            expressions.Payoff.Evaluate(spots, count, time, payments);
        }

        if (!hits.IsEmpty)
        {
            var (when, pay) = expressions.KnockOut!.Value;
            when.Evaluate(spots, count, time, hits);
            RequireFinite(hits, spots, time);
            pay.Evaluate(spots, count, time, rebates);
            Choose(hits, rebates, isDue, payments);
        }

        RequireFinite(payments, spots, time);
        Elementwise.Multiply(payments, cash, payments);
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>The holder of an American contract sees the knock-out coming, and exercises just before it if that pays more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Span<double> hits, ReadOnlySpan<double> rebates, bool isDue, Span<double> payments)
    {
        bool isAmerican = IsAmerican;
        for (int i = 0; i < hits.Length; i++)
        {
            payments[i] = hits[i] == 0 ? (isDue ? payments[i] : 0) : isAmerican ? Math.Max(rebates[i], payments[i]) : rebates[i];
            hits[i] = hits[i] == 0 ? 0 : 1;
        }
    }

    private void RequireFinite(ReadOnlySpan<double> results, ReadOnlySpan<double> spots, double time)
    {
        if (!double.IsFinite(VectorMath.Sum(results)))
        {
            int at = Math.Max(Array.FindIndex(results.ToArray(), result => !double.IsFinite(result)), 0);
            throw expressions.NotFinite($"at t = {time:G6}, S = {spots[at]:G6}");
        }
    }
}
