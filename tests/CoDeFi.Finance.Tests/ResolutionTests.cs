namespace CoDeFi.Finance.Tests;

using static Samples;

/// <summary>What becomes of fixings, exercise dates and trades that are over.</summary>
public sealed class ResolutionTests
{
    private static readonly TradeTerms Overnight = EuroSwap with
    {
        Index = Estr,
        Rate = 0,
        Start = Date("2025-12-19"),
        Maturity = Date("2026-03-19"),
        FloatFrequency = Tenor.Months(3),
    };

    [Fact]
    public void Past_overnight_rates_compound_day_by_day()
    {
        var fixings = Market.Fixings[Estr].Where(fixing => fixing.Date >= Overnight.Start).ToArray();
        double growth = fixings.Zip(fixings.Skip(1).Select(fixing => fixing.Date).Append(Today))
            .Aggregate(1.0, (product, day) => product * (1 + (day.First.Value * (day.Second.DayNumber - day.First.Date.DayNumber) / 360)));
        double discount = Discount("EUR", Overnight.Maturity!.Value);
        Assert.Equal(1e7 * (growth - discount), Overnight.Value(), 1e-7);

        // Without a calendar, the index's own holidays still need no fixing.
        Assert.Equal(Overnight.Value(), (Overnight with { Calendar = null }).Value(), 1e-7);

        var withToday = Market with { Fixings = Market.Fixings.With(Estr, [.. Market.Fixings[Estr], new(Today, 0.05)]) };
        Assert.Equal(1e7 * ((growth * (1 + (0.05 / 360)) * Discount(Estr, Today.AddDays(1))) - discount), Overnight.Value(withToday), 1e-7);
    }

    [Fact]
    public void On_a_weekend_the_last_overnight_fixing_runs_until_Monday()
    {
        var saturday = Market with { AsOf = Date("2026-01-10") };
        var coupons = Assert.IsType<FloatingCoupons>(Assert.Single(Overnight.Resolved(saturday).Pieces));
        Assert.Equal(Date("2026-01-12"), Assert.Single(coupons.Coupons).Start);
    }

    [Theory]
    [InlineData("2025-12-19", true)]
    [InlineData("2026-01-02", true)]
    [InlineData("2026-01-14", true)]
    [InlineData("2025-12-18", false)]
    public void A_gap_in_overnight_fixings_matters_only_inside_the_period(string gap, bool matters)
    {
        var market = Market with { Fixings = Market.Fixings.With(Estr, [.. Market.Fixings[Estr].Where(fixing => fixing.Date != Date(gap))]) };
        if (matters)
        {
            Assert.Contains($"{Estr} on {gap}", Assert.Throws<InputException>(() => Overnight.Resolved(market)).Message);
        }
        else
        {
            Assert.Equal(Overnight.Value(), Overnight.Value(market), 1e-7);
        }
    }

    [Fact]
    public void A_term_fixing_due_today_comes_from_the_curve_unless_it_is_listed()
    {
        var end = Today.AddMonths(6);
        var swap = Swap with { Start = Today, Maturity = end, Rate = 0 };
        var listed = Market with { Fixings = Market.Fixings.With(Euribor, [new(Today, 0.05)]) };
        Assert.Equal(1e7 * ((1 / Discount(Euribor, end)) - 1) * Discount("EUR", end), swap.Value(), 1e-7);
        Assert.Equal(1e7 * 0.05 * Today.YearsTo(end) * Discount("EUR", end), swap.Value(listed), 1e-7);
    }

    [Fact]
    public void Every_type_has_matured_on_its_last_day_and_then_needs_no_market_data()
    {
        var bare = new Market(Today, "EUR");
        Assert.All(OneOfEach, trade => Assert.True((trade with { Start = trade.Start is null ? null : Years(-3), Maturity = Today }).Resolved(bare).IsMatured));
    }

    [Fact]
    public void A_payment_that_rolls_or_lags_past_today_is_still_due()
    {
        var ended = Overnight with { Start = Date("2025-10-14"), Maturity = Date("2026-01-14") };
        Assert.True(ended.Resolved().IsMatured);
        Assert.Equal(Date("2026-01-16"), Assert.IsType<FixedFlows>(Assert.Single((ended with { PaymentLag = 2 }).Resolved().Pieces)).LastDate);
    }

    [Fact]
    public void Each_right_of_a_Bermudan_enters_the_swap_that_is_left()
    {
        var swap = EuroSwap with { Start = Date("2023-11-15"), Maturity = Date("2029-11-15"), Spread = 0.004 };
        var bermudan = swap with { Type = "swaption", Side = Side.Sell, Option = OptionKind.Payer, Exercise = ExerciseStyle.Bermudan };
        var piece = Assert.IsType<Swaption>(Assert.Single(bermudan.Resolved().Pieces));

        Assert.Equal([Date("2026-11-12"), Date("2027-11-11"), Date("2028-11-13")], piece.Exercises.Select(exercise => exercise.Date));
        foreach (var (i, exercise) in piece.Exercises.Index())
        {
            var european = bermudan with { Exercise = null, Start = new DateOnly(2026 + i, 11, 15) };
            Assert.Equal(european.Value(), ClosedForms.SwaptionValue(Model, piece, exercise), 1e-6);
        }

        Assert.False(ClosedForms.Covers(Market, piece));
        Assert.Equal(Date("2029-11-15"), piece.LastDate);
        Assert.Equal(Date("2028-11-13"), (piece with { Settlement = Settlement.Cash }).LastDate);
    }

    [Fact]
    public void A_physical_swaption_that_expires_today_becomes_its_swap_if_in_the_money()
    {
        var expiring = Swaption with { Start = Today, Side = Side.Sell, Rate = 0.01 };
        Assert.Equal(-(Swap with { Start = Today, Rate = 0.01 }).Value(), expiring.Value(), 1e-6);
        Assert.True((expiring with { Rate = 0.05 }).Resolved().IsMatured);
        Assert.True((expiring with { Settlement = Settlement.Cash }).Resolved().IsMatured);
    }

    [Fact]
    public void A_swaption_that_is_exercised_today_takes_todays_listed_fixing()
    {
        var market = Samples.Market with { Fixings = new Dictionary<string, DatedValue[]> { [Swap.Index!] = [new(Today, 0.08)] } };
        double Value(TradeTerms trade) => new TradeResolver(new MarketToday(market)).Resolve(trade with { Start = Today, Rate = 0.01 }).Pieces
            .Sum(piece => ClosedForms.Value(CalibratedModel.Calibrate(market), piece));
        Assert.Equal(Value(Swap), Value(Swaption), 1e-6);
    }

    [Fact]
    public void Exercise_and_knock_out_dates_count_back_from_maturity()
    {
        var trade = Payoff with
        {
            Side = Side.Sell,
            Maturity = Date("2026-10-31"),
            Exercise = ExerciseStyle.Bermudan,
            ExerciseFrequency = Tenor.Months(4),
            KnockOutWhen = "min(S) < 30",
            KnockOutFrequency = Tenor.Months(6),
        };
        var contract = Assert.IsType<PayoffContract>(Assert.Single(trade.Resolved().Pieces));
        Assert.Equal([Date("2026-02-28"), Date("2026-06-30"), Date("2026-10-31")], contract.Exercise.Dates);
        Assert.Equal([Date("2026-04-30"), Date("2026-10-31")], contract.KnockOut!.Dates);
        Assert.Equal((-1, "0"), (contract.Quantity, contract.KnockOut.Pay));

        var lastRight = EquityOption with { Maturity = Today.AddMonths(2), Exercise = ExerciseStyle.Bermudan, ExerciseFrequency = Tenor.Months(2) };
        Assert.True(ClosedForms.Covers(Market, lastRight.Resolved().Pieces[0]));
    }
}
