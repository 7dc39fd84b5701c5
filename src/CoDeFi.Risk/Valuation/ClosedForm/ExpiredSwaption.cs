using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Finance;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>A European swaption from its expiry on: the swap on the scenarios where it was entered, or the cash until it is paid.</summary>
internal sealed class ExpiredSwaption(CurrencyScenarios currency, ValuationPoints points, Workspace workspace, SwaptionPayoff payoff) : IScenarioValuer
{
    private readonly bool isCash = payoff.Swaption.Settlement == Settlement.Cash;
    private readonly int lastPay = currency.Grid.DayOf(payoff.Swaption.LastDate);

    /// <summary>For cash, the amount in units of present value; otherwise the bank's position where exercised, and zero elsewhere.</summary>
    private Column? outcome;
    private CollapsedFlows? swap;
    private FixedPeriods? longCoupons;

    public Column? Values(int point)
    {
        var at = points[point];
        if (at.Day < payoff.Expiry || at.Cutoff >= lastPay)
        {
            return null;
        }

        var destination = workspace.Rent();
        outcome ??= Decide(destination);
        if (isCash)
        {
            ScenarioBond.Of(currency, at, payoff.Expiry).Discount(outcome, isFirst: true, destination);
        }
        else
        {
            AddSwap(point, outcome, destination.Fill(0));
        }

        return destination;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column Decide(Column scratch)
    {
        var column = workspace.Rent();
        payoff.WriteSwapValues(column, scratch);
        double position = payoff.Swaption.Position;
        foreach (ref var value in VectorMath.AsVectors(column.Span))
        {
            value = (isCash ? value * position : Vector512.Create(position)) & Vector512.GreaterThan(value, Vector512<double>.Zero);
        }

        return column;
    }

    private void AddSwap(int point, Column positions, Column destination)
    {
        swap ??= new CollapsedFlows(currency, points, [payoff.Swap], workspace);
        longCoupons ??= new FixedPeriods(currency, points, workspace, [.. swap.LeftOnceFixed.Select(left => new Optionlet(left.Coupon, 1))], null, false);
        var rest = longCoupons.Values(point);
        swap.AddValues(point, rest is null ? [] : [rest], positions, destination);
        workspace.Return(ref rest);
    }
}
