using System.Runtime.InteropServices;

namespace CoDeFi.Finance;

/// <summary>Turns a swap's legs into flows and coupons.</summary>
internal static class LegPieces
{
    public static void AddSwap(TradeBuilder trade, Leg[]? legs)
    {
        if (legs is null)
        {
            return;
        }

        foreach (var leg in legs)
        {
            Add(trade, leg);

            // Whoever receives a capped rate has sold the caplets, and holds the floorlets of a floored one.
            LegOptionlets.Add(trade, leg, isCap: true, -leg.Sign);
            LegOptionlets.Add(trade, leg, isCap: false, leg.Sign);
        }

        SwapPositions.Add(trade, legs);
    }

    private static void Add(TradeBuilder trade, Leg leg)
    {
        int first = leg.FirstUnpaid();
        bool hasKnownRate = leg.Terms.Rates.Length > 0;
        int firstKnown = trade.IsOutline && hasKnownRate && leg.KnownFlow(leg.Periods - 1).Amount != 0 ? leg.Periods - 1 : first;
        var flows = new List<FixedFlow>(hasKnownRate ? leg.Periods - firstKnown + 2 : 0);
        for (int period = firstKnown; hasKnownRate && period < leg.Periods; period++)
        {
            flows.Add(leg.KnownFlow(period));
        }

        var coupons = leg.Index is null ? [] : Coupons(leg, first, flows, trade.IsOutline);
        AddPrincipals(leg, flows);
        trade.AddFlows(leg.Terms.Currency, CollectionsMarshal.AsSpan(flows));
        if (coupons.Length > 0)
        {
            trade.Add(new FloatingCoupons(leg.Terms.Currency, leg.Index!.IsOvernight, coupons));
        }
    }

    /// <summary>The coupons that are still open. Periods fix in order, so the known ones come first, and join the flows.</summary>
    private static FloatingCoupon[] Coupons(Leg leg, int first, List<FixedFlow> flows, bool isOutline)
    {
        FloatingCoupon[] coupons = [];
        for (int period = first; period < leg.Periods; period++)
        {
            var (coupon, knownGrowth) = leg.Observe(period);
            if (coupon is not null && isOutline)
            {
                return [leg.FutureCoupon(leg.Periods - 1)];
            }

            if (coupon is { } open)
            {
                coupons = coupons.Length == 0 ? new FloatingCoupon[leg.Periods - period] : coupons;
                coupons[^(leg.Periods - period)] = open;
            }
            else
            {
                flows.Add(new FixedFlow(leg.Pay(period), leg.Sign * leg.GrowthNotional(period) * (knownGrowth - 1)));
            }
        }

        return coupons;
    }

    /// <summary>Whoever receives a leg's interest lends its principal.</summary>
    private static void AddPrincipals(Leg leg, List<FixedFlow> flows)
    {
        if (leg.Terms.InitialExchange)
        {
            flows.Add(new FixedFlow(leg.Settle(leg.Dates[0]), -leg.Sign * leg.Notional(0)));
        }

        for (int period = 1; leg.Terms.AmortisingExchange && period < Math.Min(leg.Periods, leg.Notionals.Length); period++)
        {
            flows.Add(new FixedFlow(leg.Settle(leg.Dates[period]), leg.Sign * (leg.Notional(period - 1) - leg.Notional(period))));
        }

        if (leg.Terms.FinalExchange)
        {
            flows.Add(new FixedFlow(leg.Settle(leg.Dates[^1]), leg.Sign * leg.Notional(leg.Periods - 1)));
        }
    }
}
