using System.Runtime.InteropServices;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Finance;

/// <summary>Turns the caps or floors on a floating leg into optionlets. A strike applies to the whole rate, gearing × index + spread.</summary>
internal static class LegOptionlets
{
    /// <param name="position">+1 if the bank holds the options, -1 if it wrote them.</param>
    public static void Add(TradeBuilder trade, Leg leg, bool isCap, int position)
    {
        double[] strikes = isCap ? leg.Terms.Caps : leg.Terms.Floors;
        if (strikes.Length == 0)
        {
            return;
        }

        if (leg.Index is null || leg.Terms.Gearing < 0)
        {
            trade.Error(Columns.Legs, "a cap or floor needs a floating leg with a positive gearing");
            return;
        }

        List<FixedFlow> known = [];
        List<Optionlet> open = [];
        for (int period = leg.FirstUnpaid(); period < leg.Periods; period++)
        {
            double notional = position * leg.GrowthNotional(period);
            double strike = 1 + (leg.IndexAccrual(period) * (Leg.Stepped(strikes, period) - Leg.Stepped(leg.Terms.Rates, period)) / leg.Terms.Gearing);
            var (coupon, knownGrowth) = leg.Observe(period);
            if (coupon is { } unknown)
            {
                open.Add(new Optionlet(unknown with { Notional = notional }, strike));
            }
            else
            {
                known.Add(new FixedFlow(leg.Pay(period), notional * Black.Value(knownGrowth, strike, 0, isCap)));
            }
        }

        trade.AddFlows(leg.Terms.Currency, CollectionsMarshal.AsSpan(known));
        if (open.Count > 0)
        {
            var strip = new Optionlets(leg.Terms.Currency, leg.Index.IsOvernight, isCap, [.. open]);
            trade.Add(strip);
            if (!trade.IsOutline)
            {
                trade.Add(Position(trade.Today, leg, strip, position));
            }
        }
    }

    /// <summary>As one option, the strip has its periods' average forward and strike, and their last fixing as its expiry.</summary>
    private static RegulatoryTerms Position(MarketToday today, Leg leg, Optionlets strip, int position)
    {
        int first = leg.Periods - strip.Periods.Length;
        var caplets = new RegulatoryTerms[strip.Periods.Length];
        double annuity = 0, forward = 0, strike = 0;
        for (int i = 0; i < caplets.Length; i++)
        {
            caplets[i] = Caplet(today, leg, first + i, strip, position);
            double weight = leg.Annuity(first + i) + double.Epsilon;
            (annuity, forward, strike) = (annuity + weight, forward + (weight * caplets[i].Option!.Forward), strike + (weight * caplets[i].Option!.Strike));
        }

        return caplets[^1] with
        {
            Notional = leg.Terms.Gearing * leg.AverageNotional(today.AsOf) * today.FxSpot(strip.Currency),
            Start = Math.Max(today.Time(leg.Dates[0]), 0),
            Option = caplets[^1].Option! with { Forward = forward / annuity, Strike = strike / annuity },
            Caplets = caplets,
        };
    }

    private static RegulatoryTerms Caplet(MarketToday today, Leg leg, int period, Optionlets strip, int position)
    {
        var (coupon, strike) = strip.Periods[^(leg.Periods - period)];

        // A 30/360 period from the 30th to the 31st accrues nothing.
        double accrual = Math.Max(leg.IndexAccrual(period), 1 / 366.0);
        double forward = (LinearValues.ForwardGrowth(coupon, today.Curve(strip.Currency)) - 1) / accrual;
        double notional = Math.Abs(leg.Terms.Gearing * leg.Notional(period)) * today.FxSpot(strip.Currency);
        return new RegulatoryTerms(AssetClass.InterestRate, strip.Currency, RegulatoryTerms.DirectionOf(position), notional, today.Time(coupon.Pay))
        {
            Start = today.Time(coupon.Start),
            End = today.Time(coupon.End),
            Option = new SupervisoryOption(strip.IsCap, forward, (strike - 1) / accrual, today.Time(coupon.Fixing)),
        };
    }
}
