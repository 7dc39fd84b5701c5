namespace CoDeFi.Finance;

/// <summary>Exercise on Date enters the periods that start on or after Entry.</summary>
internal readonly record struct ExerciseRight(DateOnly Date, DateOnly Entry);

/// <summary>The swap behind a swaption, as the option's holder sees it.</summary>
internal sealed class UnderlyingSwap(TradeBuilder trade, Leg fixedLeg, Leg floatingLeg)
{
    /// <summary>The shift of a rate sensitivity, with room for the difference between a zero rate and a swap rate.</summary>
    private const double NearTheMoney = 2e-4;

    public Leg Fixed => fixedLeg;

    public Leg Floating => floatingLeg;

    public string Currency => fixedLeg.Terms.Currency;

    /// <summary>Null, with the problem reported, unless the legs make a plain swap.</summary>
    public static UnderlyingSwap? Create(TradeBuilder trade, Leg[] legs)
    {
        var (fixedLeg, floatingLeg) = (Array.Find(legs, leg => leg.Index is null), Array.Find(legs, leg => leg.Index is not null));
        if (legs.Length == 2 && fixedLeg is not null && floatingLeg is not null && fixedLeg.Sign != floatingLeg.Sign
            && fixedLeg.Terms.Currency == floatingLeg.Terms.Currency
            && legs.All(leg => leg.Terms is { Caps: [], Floors: [], InitialExchange: false, AmortisingExchange: false, FinalExchange: false }))
        {
            return new UnderlyingSwap(trade, fixedLeg, floatingLeg);
        }

        trade.Error(Columns.Legs, "a swaption needs a fixed leg against a floating one in the same currency, with no caps, floors or exchanges of principal");
        return null;
    }

    public Swaption Option(ExerciseRight[] rights, int position, Settlement settlement)
    {
        var flows = KnownFlows(rights[0].Entry);
        int firstPeriod = floatingLeg.FirstFrom(rights[0].Entry);
        var coupons = new FloatingCoupon[floatingLeg.Periods - firstPeriod];
        for (int i = 0, right = 0; i < coupons.Length; i++)
        {
            var coupon = floatingLeg.FutureCoupon(firstPeriod + i);
            while (right + 1 < rights.Length && rights[right + 1].Entry <= coupon.Start)
            {
                right++;
            }

            // A listed exercise date can fall after the fixing of the period that it enters. The rate is then read at exercise.
            coupons[i] = coupon.Fixing < rights[right].Date ? coupon with { Fixing = rights[right].Date } : coupon;
        }

        var exercises = Array.ConvertAll(rights, right =>
            new SwaptionExercise(right.Date, flows.FindIndex(flow => flow.Start >= right.Entry), floatingLeg.FirstFrom(right.Entry) - firstPeriod));
        return new Swaption(Currency, position, settlement, exercises, [.. flows.Select(flow => flow.Flow)], floatingLeg.Index!.IsOvernight, coupons);
    }

    /// <summary>A payer swaption is a call on the swap rate. Its period starts with the first right, and it expires with the last.</summary>
    public RegulatoryTerms OptionPosition(ExerciseRight[] rights, int position, Settlement settlement)
    {
        var (today, entry) = (trade.Today, rights[0].Entry);
        var discount = today.Curve(Currency);
        double annuity = double.Epsilon, fixedValue = 0, floatingValue = 0;
        for (int period = fixedLeg.FirstFrom(entry); period < fixedLeg.Periods; period++)
        {
            annuity += fixedLeg.Annuity(period);
            fixedValue += fixedLeg.Sign * LinearValues.Of([fixedLeg.KnownFlow(period)], discount);
        }

        for (int period = floatingLeg.FirstFrom(entry); period < floatingLeg.Periods; period++)
        {
            floatingValue += floatingLeg.Sign * (LinearValues.Of([floatingLeg.FutureCoupon(period)], discount) + LinearValues.Of([floatingLeg.KnownFlow(period)], discount));
        }

        var swap = SwapPositions.Rates(today, [fixedLeg, floatingLeg], entry);
        double expiry = today.Time(rights[^1].Date);
        return swap with
        {
            Direction = RegulatoryTerms.DirectionOf(position),
            Maturity = settlement == Settlement.Cash ? expiry : swap.Maturity,
            Option = new SupervisoryOption(IsCall: fixedLeg.Terms.Pays, floatingValue / annuity, fixedValue / annuity, expiry),
        };
    }

    /// <summary>Adds the swap itself if its holder would take it today.</summary>
    public void EnterIfInTheMoney(ExerciseRight right, int position)
    {
        var (flows, coupons) = WithTodaysFixing(Option([right], position, Settlement.Physical));
        var discount = trade.Today.Curve(Currency);
        double value = LinearValues.Of(flows, discount) + LinearValues.Of(coupons, discount);
        trade.DependsOnCurves = true;
        if (Math.Abs(value) < NearTheMoney * Enumerable.Range(0, fixedLeg.Periods).Skip(fixedLeg.FirstFrom(right.Entry)).Sum(fixedLeg.Annuity))
        {
            trade.Warn(Columns.Start, "the swaption is decided today within 2 basis points of the money, so its exposure and rate sensitivities jump with the curve; enter the swap, or remove it, once that is known");
        }

        if (value <= 0)
        {
            return;
        }

        trade.AddFlows(Currency, Array.ConvertAll(flows, flow => flow with { Amount = position * flow.Amount }));
        trade.Add(SwapPositions.Rates(trade.Today, [fixedLeg, floatingLeg], right.Entry) with { Direction = RegulatoryTerms.DirectionOf(position * floatingLeg.Sign) });
        if (coupons.Length > 0)
        {
            trade.Add(new FloatingCoupons(Currency, floatingLeg.Index!.IsOvernight, Array.ConvertAll(coupons, coupon => coupon with { Notional = position * coupon.Notional })));
        }
    }

    /// <summary>A first coupon whose fixing today is listed is a known flow.</summary>
    private (FixedFlow[] Flows, FloatingCoupon[] Coupons) WithTodaysFixing(Swaption swap)
    {
        var (first, period) = (swap.Coupons[0], floatingLeg.Periods - swap.Coupons.Length);
        return floatingLeg.FutureCoupon(period).Fixing == trade.Today.AsOf && floatingLeg.Index!.TryGetFixing(first.Fixing, out double rate)
            ? ([.. swap.Flows, new FixedFlow(first.Pay, first.Notional * rate * floatingLeg.IndexAccrual(period))], swap.Coupons[1..])
            : (swap.Flows, swap.Coupons);
    }

    /// <summary>The fixed coupons and the spreads, in the order in which their periods start.</summary>
    private List<(DateOnly Start, FixedFlow Flow)> KnownFlows(DateOnly entry)
    {
        IEnumerable<(DateOnly Start, FixedFlow Flow)> Of(Leg leg) =>
            Enumerable.Range(0, leg.Periods).Skip(leg.FirstFrom(entry)).Select(period => (leg.Dates[period], leg.KnownFlow(period)));
        return floatingLeg.Terms.Rates.AsSpan().ContainsAnyExcept(0.0) ? [.. Of(fixedLeg).Concat(Of(floatingLeg)).OrderBy(flow => flow.Start)] : [.. Of(fixedLeg)];
    }
}
