using CoDeFi.Finance;
using CoDeFi.Risk.Sensitivities;

namespace CoDeFi.Risk.Tests;

public class CvaSensitivityTests
{
    private const double BasisPoint = 1e-4;

    private static readonly SensitivityBook Unmargined = new();
    private static readonly SensitivityBook Margined = new() { Set = new("set", "name") { Margined = true, Threshold = 2e5, MinimumTransfer = 5e4 } };
    private static readonly Lazy<Known> UnmarginedFigures = new(() => new(Unmargined)), MarginedFigures = new(() => new(Margined));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Prices_and_volatilities_agree_with_runs_on_a_shifted_market(bool margined)
    {
        var known = Figures(margined);
        var book = known.Book;

        known.AssertAgrees(RiskClass.InterestRate, Greek.Vega, "EUR", book with { EuroVolatility = 1.01 * book.EuroVolatility }, 1e-6);
        known.AssertAgrees(RiskClass.Fx, Greek.Delta, "USD", book with { EurosPerDollar = 1.01 * book.EurosPerDollar }, 1e-6);
        known.AssertAgrees(RiskClass.Fx, Greek.Vega, "USD", book with { FxVolatility = 1.01 * book.FxVolatility }, 1e-6);
        known.AssertAgrees(RiskClass.Equity, Greek.Delta, "SHARE", book with { Spot = 1.01 * book.Spot }, 1e-6);
        known.AssertAgrees(RiskClass.Equity, Greek.Vega, "SHARE", book with { EquityVolatility = 1.01 * book.EquityVolatility }, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_tenor_delta_is_what_its_triangle_adds_to_a_run_with_the_shorter_tenors_shifted(bool margined)
    {
        var known = Figures(margined);
        double Run(int flatUntil, int zeroFrom) => (known.Book with { EuroShift = t => BasisPoint * Ramp(t, flatUntil, zeroFrom) }).Cva();

        double change = known.Sensitivities.Single(each => each.Factor == new RiskFactor(RiskClass.InterestRate, Greek.Delta, "EUR", "5Y")).Change;

        Assert.Equal(Run(5, 10) - Run(2, 5), change, 1e-6 * Math.Abs(change));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_swaption_that_expires_today_is_decided_again_under_a_shift(bool isPayer)
    {
        var (swap, model) = (Unmargined.Trades[0] with { Start = SensitivityBook.Today, FixingDays = 0 }, CalibratedModel.Calibrate(Unmargined.Market));
        double Value(double rate) => new TradeResolver(model.Today).Resolve(swap with { Rate = rate }).Pieces.Sum(piece => ClosedForms.Value(model, piece));
        double strike = (Value(0) / (Value(0) - Value(0.01)) * 0.01) + (BasisPoint / 2);
        var expiring = swap with { Id = "expiring", Type = "swaption", Side = Side.Buy, Option = isPayer ? OptionKind.Payer : OptionKind.Receiver, Rate = strike };
        var book = Unmargined with { Trades = [swap, expiring] };

        double change = new Known(book).Sensitivities.Where(each => each.Factor.IsRateDelta).Sum(each => each.Change);

        Assert.Equal((book with { EuroShift = _ => BasisPoint }).Cva() - book.Cva(), change, 1e-6 * Math.Abs(change));
        Assert.True(Math.Abs(change) > 0.1 * book.Cva());
    }

    // The shorter tenors' shifts enter in second order: a basis point over the rate's deviation, which is about 1%.
    [Fact]
    public void A_tenor_delta_agrees_with_a_run_on_its_triangle_alone()
    {
        var known = Figures(margined: false);

        known.AssertAgrees(RiskClass.InterestRate, Greek.Delta, "EUR", known.Book with { EuroShift = t => BasisPoint * (Ramp(t, 10, 30) - Ramp(t, 5, 10)) }, 0.01, "10Y");
    }

    [Fact]
    public void The_shortest_tenor_also_moves_a_rate_that_fixes_today()
    {
        var known = Figures(margined: false);

        known.AssertAgrees(RiskClass.InterestRate, Greek.Delta, "EUR", known.Book with { EuroShift = t => BasisPoint * Ramp(t, 1, 2) }, 1e-6, "1Y");
    }

    // The margined set has a threshold and a minimum transfer, and both sets have early exercise.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tenor_deltas_add_up_to_the_parallel_one(bool margined)
    {
        var known = Figures(margined);

        known.AssertAgrees(RiskClass.InterestRate, Greek.Delta, "EUR", known.Book with { EuroShift = _ => BasisPoint }, 1e-6);
        known.AssertAgrees(RiskClass.InterestRate, Greek.Delta, "USD", known.Book with { DollarShift = BasisPoint }, 1e-6);
        known.AssertAgrees(RiskClass.CounterpartySpread, Greek.Delta, "name", known.Book with { Credit = SensitivityBook.Spreads(_ => BasisPoint) }, 0.002);
    }

    [Fact]
    public void A_spread_delta_agrees_with_a_run_on_that_one_quote_shifted()
    {
        var known = Figures(margined: false);
        var shifted = known.Book with { Credit = SensitivityBook.Spreads(years => years == 5 ? BasisPoint : 0) };

        known.AssertAgrees(RiskClass.CounterpartySpread, Greek.Delta, "name", shifted, 0.002, "5Y");
    }

    [Fact]
    public void A_basket_in_a_foreign_currency_keeps_its_surface_when_the_exchange_rate_moves()
    {
        var basket = new TradeTerms("basket", "set", "payoff")
        {
            Side = Side.Buy,
            Underlying = ["SHARE", "OTHER"],
            Quantity = 1000,
            Payoff = "max(100 - min(S), 0)",
            Maturity = SensitivityBook.Today.AddYears(1),
        };
        var book = Unmargined with { Trades = [basket] };
        var plan = book.Plan();

        double[] shifted = new CvaSensitivities(plan.Context).ShiftedCva(plan, [new(RiskClass.Fx, Greek.Vega, "USD")], TestContext.Current.CancellationToken);

        Assert.Equal((book with { FxVolatility = 1.01 * book.FxVolatility }).Cva(), shifted[0], 1e-9);
    }

    [Fact]
    public void Only_what_the_set_depends_on_is_shifted()
    {
        Assert.Equal(["EUR", "USD", "SHARE", "name"], Figures(margined: false).Sensitivities.Select(each => each.Factor.Name).Distinct());
        Assert.Equal(["name"], (Unmargined with { Trades = [] }).Sensitivities().Select(each => each.Factor.Name).Distinct());
    }

    // With a flat hazard rate h and a constant EPE of 1, CVA is (1 - R)(1 - exp(-hT)). Without discounting, the par spread
    // of a quarterly ACT/360 swap is 8 (1 - R) tanh(h / 8) × 360 / 365.
    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    [InlineData(0.3)]
    [InlineData(3)]
    public void Spread_deltas_of_a_curve_of_hazard_rates_add_up_to_the_closed_form_even_near_default(double hazard)
    {
        var market = (Unmargined with { Credit = new(0.4) { HazardRates = [new(SensitivityBook.Today.AddYears(2), hazard)] } }).Market;
        ExposurePoint[] profile = [new(default, 0, 1, 0, 0, 0, 0), new(default, 0.5, 1, 0, 0, 0, 0)];

        double total = SpreadDeltas.OfCva(new MarketToday(market), "name", profile).Sum(each => each.Value);

        Assert.InRange(total / (0.5 * Math.Exp(-0.5 * hazard) * Math.Pow(Math.Cosh(hazard / 8), 2) * 365 / 360), 0.99, 1.01);
    }

    [Fact]
    public void An_equitys_quotes_move_with_its_spot_and_its_volatility()
    {
        var expiry = SensitivityBook.Today.AddYears(1);
        var today = new MarketToday(Unmargined.Market);
        double Price(double volatility) => today.QuotePrice("SHARE", new(expiry, 110) { ImpliedVolatility = volatility });
        var share = today.Market.Equities["SHARE"] with { Quotes = [new(expiry, 110) { Price = Price(0.2) }, new(expiry, 90) { ImpliedVolatility = 0.3 }] };
        var quoted = new MarketToday(today.Market with { Equities = new Dictionary<string, EquityQuotes> { ["SHARE"] = share } });
        EquityOptionQuote[] Shifted(Greek greek) => ShiftedMarkets.Of(quoted, new RiskFactor(RiskClass.Equity, greek, "SHARE")).Equities["SHARE"].Quotes;

        Assert.Equal(1.01 * 110, Shifted(Greek.Delta)[0].Strike, 1e-9);
        Assert.Equal(1.01 * Price(0.2), Shifted(Greek.Delta)[0].Price!.Value, 1e-9);
        Assert.Equal(Price(0.202), Shifted(Greek.Vega)[0].Price!.Value, 1e-7);
        Assert.Equal(0.303, Shifted(Greek.Vega)[1].ImpliedVolatility!.Value, 1e-12);
    }

    /// <summary>1 up to some years, and falling to 0 at others.</summary>
    private static double Ramp(double time, int flatUntil, int zeroFrom)
    {
        static double Years(int count) => SensitivityBook.Today.YearsTo(SensitivityBook.Today.AddYears(count));
        return Math.Clamp((Years(zeroFrom) - time) / (Years(zeroFrom) - Years(flatUntil)), 0, 1);
    }

    private static Known Figures(bool margined) => (margined ? MarginedFigures : UnmarginedFigures).Value;

    private sealed record Known(SensitivityBook Book)
    {
        private readonly double cva = Book.Cva();

        public CvaSensitivity[] Sensitivities { get; } = Book.Sensitivities();

        /// <summary>The tolerance is relative to the sum of the changes' sizes, since tenors may cancel.</summary>
        public void AssertAgrees(RiskClass riskClass, Greek greek, string name, SensitivityBook shifted, double tolerance, string? tenor = null)
        {
            double[] changes =
            [
                .. Sensitivities.Where(each => each.Factor == new RiskFactor(riskClass, greek, name, tenor ?? each.Factor.Tenor)).Select(each => each.Change),
            ];

            Assert.NotEqual(0, changes.Sum());
            Assert.Equal(shifted.Cva() - cva, changes.Sum(), tolerance * changes.Sum(Math.Abs));
        }
    }
}
