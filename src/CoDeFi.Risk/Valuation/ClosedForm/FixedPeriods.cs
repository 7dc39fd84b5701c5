using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>Caplets, floorlets or unusually long coupons, from when their rate starts to fix until they are paid.</summary>
/// <param name="isCap">Null for plain coupons, whose strike is one.</param>
internal sealed class FixedPeriods(CurrencyScenarios currency, ValuationPoints points, Workspace workspace, Optionlet[] periods, bool? isCap, bool isOvernight) : IScenarioValuer
{
    /// <summary>For each period that has fixed and is not long paid, its amount in units of present value.</summary>
    private readonly Column?[] amounts = new Column?[periods.Length];

    private TimeGrid Grid => currency.Grid;

    public Column? Values(int point)
    {
        var at = points[point];
        Column? destination = null;
        for (int i = 0; i < periods.Length; i++)
        {
            var coupon = periods[i].Coupon;
            if (Grid.DayOf(isOvernight ? coupon.Start : coupon.Fixing) > at.Day)
            {
                break;
            }

            if (Grid.DayOf(coupon.Pay) <= at.Cutoff)
            {
                workspace.Return(ref amounts[i]);
                continue;
            }

            bool isFirst = destination is null;
            destination ??= workspace.Rent();
            if (isOvernight && at.Day < Grid.DayOf(coupon.End))
            {
                AddAccruing(periods[i], at, isFirst, destination);
            }
            else
            {
                ScenarioBond.Of(currency, at, Grid.DayOf(coupon.Pay)).Discount(amounts[i] ??= Amount(periods[i]), isFirst, destination);
            }
        }

        return destination;
    }

    private Column Amount(Optionlet period)
    {
        var (amount, coupon) = (workspace.Rent(), period.Coupon);
        if (isOvernight)
        {
            WriteLogGrowth(coupon, Grid.DayOf(coupon.End), amount);
        }
        else
        {
            var (constant, slope) = currency.GrowthAtFixing(coupon);
            currency.State(Grid.DayOf(coupon.Fixing), constant + LogForward(coupon), slope, amount.Span);
        }

        Pay(period, new ScenarioBond(currency.Paths.State[0], 0, 0, IsSmall: true), 0, amount);
        return amount;
    }

    /// <summary>Inside its period, an option on an overnight rate is one on the growth still to come.</summary>
    private void AddAccruing(Optionlet period, ValuationPoint at, bool isFirst, Column destination)
    {
        int end = Grid.DayOf(period.Coupon.End);
        var values = workspace.Rent();
        WriteLogGrowth(period.Coupon, at.Day, values);
        Pay(period, ScenarioBond.Of(currency, at, end), Math.Sqrt(currency.Rates.Moments(Grid.Times[at.Step], end / TimeGrid.DaysPerYear).IntegralVariance), values);
        VectorMath.AddScaled(values.Span, 1, (isFirst ? destination.Fill(0) : destination).Span);
        workspace.Return(values);
    }

    private void Pay(Optionlet period, ScenarioBond strikeBond, double deviation, Column logGrowths)
    {
        double principal = period.Coupon.Notional * currency.PresentValue(period.Coupon.Pay);
        if (isCap is { } cap)
        {
            BlackKernel.Option(principal, period.Strike, strikeBond, cap, deviation, logGrowths);
        }
        else
        {
            BlackKernel.Forward(principal, period.Strike, strikeBond, logGrowths);
        }
    }

    private void WriteLogGrowth(FloatingCoupon coupon, int day, Column destination)
    {
        var atStart = workspace.Rent();
        currency.LogAccount(Grid.DayOf(coupon.Start), 0, atStart.Span);
        currency.LogAccount(day, LogForward(coupon), destination.Span);
        VectorMath.AddScaled(atStart.Span, -1, destination.Span);
        workspace.Return(atStart);
    }

    private double LogForward(FloatingCoupon coupon) => Math.Log(LinearValues.ForwardGrowth(coupon, currency.Rates.Curve));
}
