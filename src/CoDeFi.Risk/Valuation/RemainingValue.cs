using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Today's value of what is still to be paid after each step, in the base currency. The martingale test holds the
/// scenarios' discounted mean against it, so it is worked out apart from them, from today's curves.
/// </summary>
internal sealed class RemainingValue(TimeGrid grid)
{
    private readonly double[] paidAfterStep = new double[grid.Days.Length];

    public void Add(int payDay, double presentValue) => paidAfterStep[grid.StepBefore(payDay)] += presentValue;

    /// <param name="chance">Of receiving a flow that moves like the bond maturing on a date; certain if null.</param>
    public void Add(CurrencyScenarios currency, LinearLeg leg, Func<DateOnly, double>? chance = null)
    {
        foreach (var flow in leg.Flows.AsSpan())
        {
            Add(grid.DayOf(flow.Pay), flow.Amount * currency.PresentValue(flow.Pay) * (chance?.Invoke(flow.Pay) ?? 1));
        }

        foreach (ref readonly var coupon in leg.Coupons.AsSpan())
        {
            double grown = LinearValues.ForwardGrowth(coupon, currency.Rates.Curve) * (chance?.Invoke(coupon.Start) ?? 1);
            Add(grid.DayOf(coupon.Pay), coupon.Notional * currency.PresentValue(coupon.Pay) * (grown - (chance?.Invoke(coupon.End) ?? 1)));
        }
    }

    /// <summary>Adds a piece that has a closed form.</summary>
    public void Add(ScenarioSet scenarios, Piece piece)
    {
        switch (piece)
        {
            case FixedFlows flows:
                Add(scenarios.Currency(flows.Currency), new LinearLeg(0, flows.Flows, [], false));
                break;
            case FloatingCoupons coupons:
                Add(scenarios.Currency(coupons.Currency), new LinearLeg(0, [], coupons.Coupons, coupons.IsOvernight));
                break;
            case Optionlets { Periods.Length: > 1 } strip:
                Array.ForEach(strip.Periods, period => Add(scenarios, strip with { Periods = [period] }));
                break;
            case Swaption { Settlement: Settlement.Physical } swaption:
                var currency = scenarios.Currency(swaption.Currency);
                var payoff = new SwaptionPayoff(currency, swaption);
                Add(currency, payoff.Swap, date => swaption.Position * payoff.ExerciseProbability(currency.Table.B(grid.DayOf(date) - payoff.Expiry)));
                break;
            default:
                Add(grid.DayOf(piece.LastDate), ClosedForms.Value(scenarios.Model, piece));
                break;
        }
    }

    /// <summary>What remains of a piece that is walked is its value today less what the scenarios have paid.</summary>
    public void Paid(CurrencyScenarios currency, int day, ReadOnlySpan<double> amounts)
    {
        var (step, share) = grid.Place(day);
        Span<double> before = currency.Paths.Density[step].Span, after = currency.Paths.Density[step + 1].Span;
        double sum = ((1 - share) * VectorMath.Dot(amounts[..before.Length], before)) + (share * VectorMath.Dot(amounts[..after.Length], after));
        double paid = sum / before.Length * currency.PresentValue(grid.Today.AddDays(day));
        Add(day, paid);
        Add(int.MaxValue, -paid);
    }

    public double[] ByStep()
    {
        double[] remaining = [.. paidAfterStep];
        for (int step = remaining.Length - 2; step >= 0; step--)
        {
            remaining[step] += remaining[step + 1];
        }

        return remaining;
    }
}
