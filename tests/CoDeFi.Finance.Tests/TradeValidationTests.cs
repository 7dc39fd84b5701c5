namespace CoDeFi.Finance.Tests;

using static Samples;

public sealed class TradeValidationTests
{
    private static readonly (TradeTerms Trade, string Column, string Cause)[] BadTrades =
    [
        (Swap with { Type = "swoption" }, "type", "not one of swap"),
        (Swap with { NettingSet = "a" }, "netting_set", "there is 'A'"),
        (Swap with { Id = " " }, "id", "blank"),
        (Swap with { Rate = null }, "rate", "blank"),
        (Swap with { Rate = 2.5 }, "rate", "2.5%"),
        (Swap with { Rate = double.NaN }, "rate", "NaN"),
        (Swap with { Side = Side.Buy }, "side", "pay or receive"),
        (Swap with { Strike = 0.03 }, "strike", "would ignore"),
        (Swap with { Notional = [-1e7] }, "notional", "above zero"),
        (Swap with { Notional = [3e6, 2e6, 1e6] }, "notional", "3 amounts, but there are 10"),
        (Swap with { Maturity = Years(3), Notional = [2e6, 1e6], FixedFrequency = Tenor.Months(6), FloatFrequency = Tenor.Years(1) }, "notional", "changes inside"),
        (Swap with { Maturity = Years(1) }, "maturity", "not after the start"),
        (Swap with { Maturity = DateOnly.MaxValue }, "maturity", "100 years"),
        (Swap with { FloatFrequency = Tenor.Days(1) }, "float_frequency", "2500 periods"),
        (Swap with { Calendar = "Atlantis" }, "calendar", "not one of"),
        (Swap with { FixingDays = -1 }, "fixing_days", "between 0 and"),
        (Swap with { Index = "EUR-EURIBOR-3M" }, "index", "no curve 'EUR-EURIBOR-3M'"),
        (Swap with { Index = "USD" }, "index", "a rate in USD"),
        (Swap with { Start = Date("2025-01-04"), Maturity = Date("2030-01-04") }, "index", "fixing of EUR-EURIBOR-6M on 2026-01-04"),
        (BasisSwap with { Start = Date("2025-03-03"), Maturity = Date("2030-03-03"), OtherFrequency = Tenor.Years(1) }, "other_index", "fixing of EUR-ESTR on 2025-06-27"),
        (CrossCurrencySwap with { OtherRate = 0.03 }, "other_rate", "exactly one"),
        (CrossCurrencySwap with { Spread = 0.001 }, "spread", "ignored"),
        (Fra with { Index = Estr }, "index", "term rate"),
        (Cap with { Premium = 100 }, "premium_date", "blank"),
        (Swaption with { Option = OptionKind.Call }, "option", "payer or receiver"),
        (Swaption with { Exercise = ExerciseStyle.American }, "exercise", "european or bermudan"),
        (Swaption with { ExerciseDates = [Years(12)] }, "exercise_dates", "no period"),
        (Swaption with { Exercise = ExerciseStyle.Bermudan, FixedFrequency = Tenor.Months(3) }, "float_frequency", "cannot be exercised"),
        (FxForward with { Currency = "JPY" }, "currency", "curves.JPY and rates.JPY and fx.JPYEUR"),
        (FxForward with { Currency = "EUR" }, "other_currency", "must differ"),
        (FxForward with { Strike = null }, "strike", "above zero"),
        (FxForward with { OtherNotional = [9e6] }, "strike", "disagrees"),
        (EquityForward with { Underlying = ["aaa"] }, "underlying", "there is 'AAA'"),
        (EquityForward with { Currency = "USD" }, "currency", "cannot pay in USD"),
        (EquityOption with { Start = Years(1) }, "start", "would ignore"),
        (EquityOption with { KnockOutWhen = "S > 150" }, "knock_out_when", "would ignore"),
        (EquityOption with { Exercise = ExerciseStyle.Bermudan }, "exercise_frequency", "exactly one"),
        (EquityOption with { ExerciseFrequency = Tenor.Months(3) }, "exercise_frequency", "not bermudan"),
        (Payoff with { Payoff = "max(T - 1, 0)" }, "payoff", "T"),
        (Payoff with { Payoff = "log(S[2] - S[1])" }, "payoff", "not a finite number"),
        (Payoff with { Payoff = "sqrt(S[1] - S[2])" }, "payoff", "not a finite number on"),
        (Payoff with { Underlying = ["AAA"], Payoff = "log(S - 60)" }, "payoff", "not a finite number on"),
        (Payoff with { Underlying = ["AAA"], Payoff = "1 / max(S - 60, 0)" }, "payoff", "not a finite number on"),
        (Payoff with { Underlying = ["AAA"], Payoff = "S / t", Exercise = ExerciseStyle.American }, "payoff", "not a finite number on"),
        (Payoff with { KnockOutWhen = "log(S[1] - 60) > 5", KnockOutFrequency = Tenor.Months(3) }, "knock_out_when", "not a finite number on"),
        (Payoff with { KnockOutWhen = "S[1] < 70", KnockOutPay = "sqrt(S[1] - 60)", KnockOutFrequency = Tenor.Months(3) }, "knock_out_pay", "not a finite number on"),
        (Payoff with { Underlying = ["AAA", "CCC"] }, "underlying", "EUR and USD"),
        (Payoff with { KnockOutWhen = "S[1] > 150" }, "knock_out_frequency", "blank"),
    ];

    public static TheoryData<int> BadTradeNumbers => [.. Enumerable.Range(0, BadTrades.Length)];

    [Fact]
    public void Good_trades_of_every_type_raise_nothing() =>
        Assert.Empty(BookOf([.. OneOfEach.Select(trade => trade with { Id = trade.Type })]).Checked().Problems);

    [Fact]
    public void A_payoff_needs_a_value_only_where_it_can_be_paid() => Assert.Empty(BookOf(
        Payoff with { Id = "guarded", Payoff = "if(S[1] > 60, log(S[1] - 60), 0)" },
        Payoff with { Id = "knocked out", Payoff = "sqrt(S[1] - 60)", KnockOutWhen = "S[1] < 70", KnockOutPay = "sqrt(120 - S[1])", KnockOutFrequency = Tenor.Months(3) }).Checked().Problems);

    [Theory]
    [MemberData(nameof(BadTradeNumbers))]
    public void A_bad_trade_is_located_and_left_out_alone(int number)
    {
        var (trade, column, cause) = BadTrades[number];
        var good = Swap with { Id = "good" };
        var result = BookOf(trade, good).Checked();

        var problem = Assert.Single(result.Problems);
        Assert.Equal(("trades.csv", $"row 2, column {column}", Severity.Error), (problem.File, problem.Place, problem.Severity));
        Assert.Contains(cause, problem.Message);
        Assert.Equal(trade.Id, Assert.Single(result.LeftOut).Id);
        Assert.Equal([good], result.Book.Trades);
        Assert.True(result.CanKeepGoing && result.HasErrors);
    }

    [Fact]
    public void One_row_can_have_several_problems() => Assert.Equal(
        ["netting_set", "notional", "calendar", "index"],
        BookOf(Swap with { NettingSet = "B", Notional = null, Calendar = "?", Index = "?" }).Checked().Problems.Select(problem => problem.Place.Split(' ')[^1]));

    [Fact]
    public void All_rows_that_share_an_id_are_left_out()
    {
        var result = BookOf(Swap, FxForward with { Source = new("trades.csv", 9) }).Checked();
        Assert.Equal(["the id is also in row 9", "the id is also in row 2"], result.Problems.Select(problem => problem.Message.Split(": ")[1]));
        Assert.Empty(result.Book.Trades);
        Assert.Equal(["ACME"], result.IncompleteCounterparties);
    }

    [Fact]
    public void A_doubt_that_many_rows_share_is_one_warning()
    {
        TradeTerms[] doubtful = [Swap with { FixedDayCount = null }, FxForward with { FixingDays = 2, Spread = 0 }, Swaption with { Start = Years(-1) }, Swap with { Rate = 0.5 }];
        var result = BookOf([.. Enumerable.Range(0, 40).Select(i => doubtful[i % 4] with { Id = $"t{i}" })]).Checked();
        Assert.Equal(["fixed_day_count", "fixing_days", "start", "rate"], result.Problems.Select(problem => problem.Place.Split(' ')[^1]));
        Assert.All(result.Problems, problem => Assert.EndsWith("(and likewise for 9 more)", problem.Message));
        Assert.False(result.HasErrors);
    }

    [Theory]
    [InlineData("if(t < 0.4, max(S - 100, 0), 0)", true, 1)]
    [InlineData("if(t < 0.4, max(S - 100, 0), 0)", false, 0)]
    [InlineData("max(S - 100 * exp(0.02 * t), 0)", true, 0)]
    [InlineData("if(S > 100 + t, 1, 0)", true, 0)]
    public void An_american_payoff_that_jumps_in_time_is_pointed_out(string payoff, bool isAmerican, int warnings)
    {
        var result = BookOf(Payoff with { Underlying = ["AAA"], Payoff = payoff, Exercise = isAmerican ? ExerciseStyle.American : ExerciseStyle.European }).Checked();
        Assert.Equal(warnings, result.Problems.Count(problem => problem.Message.Contains("condition on t", StringComparison.Ordinal)));
        Assert.False(result.HasErrors);
    }

    [Fact]
    public void Fixing_days_on_an_overnight_swap_are_pointed_out()
    {
        Assert.Contains("without a lookback", Assert.Single(BookOf(EuroSwap with { Index = Estr }).Checked().Problems).Message);
        Assert.Empty(BookOf(Swaption with { Index = Estr, FixingDays = 2 }).Checked().Problems);
    }

    [Fact]
    public void A_strike_quoted_upside_down_is_pointed_out()
    {
        var market = Market with { Fx = Market.Fx.With("USDEUR", new(0.006) { Volatility = 0.1 }) };
        Assert.Contains("upside down", Assert.Single((BookOf(FxForward with { Strike = 160 }) with { Market = market }).Checked().Problems).Message);
    }

    // The dollar is worth 0.9 euros, which the market quotes as 1.11.
    [Theory]
    [InlineData(1.13, true)]
    [InlineData(1.0, false)]
    [InlineData(1.5, false)]
    [InlineData(0.7, false)]
    public void So_is_one_near_parity_if_it_is_far_from_spot_and_its_inverse_is_near(double strike, bool isSuspect) =>
        Assert.Equal(isSuspect, BookOf(FxForward with { Strike = strike }).Checked().Problems.Any(problem => problem.Message.Contains("upside down", StringComparison.Ordinal)));

    [Fact]
    public void Checking_in_ranges_gives_the_same_result()
    {
        var book = BookOf([.. BadTrades.Select(bad => bad.Trade).Concat(OneOfEach).Select((trade, i) => trade with { Id = $"t{i}", FloatDayCount = null })]);
        var validation = new BookValidation(book, TestContext.Current.CancellationToken);
        var inRanges = validation.Complete(
            Enumerable.Range(0, book.Trades.Count).Chunk(7).Select(range => validation.CheckTrades(range[0], range.Length, TestContext.Current.CancellationToken)));
        Assert.Equal(book.Checked().Problems, inRanges.Problems);
        Assert.Equal(book.Checked().LeftOut, inRanges.LeftOut);
    }

    /// <summary>Cells are taken at random from good, bad and extreme trades.</summary>
    [Fact]
    public void Any_trade_is_either_left_out_or_has_finite_figures()
    {
        TradeTerms[] extremes =
        [
            EuroSwap with { Start = Today.AddDays(1), Maturity = Today.AddDays(3), Notional = [0, 1e18], PaymentLag = 60, EndOfMonth = true, Stub = Stub.Last },
            EuroSwap with { Start = Date("2026-01-30"), Maturity = Date("2026-01-31"), FixedDayCount = DayCount.ThirtyE360, FloatDayCount = DayCount.ThirtyE360, Rate = -1 },
            Swaption with { Start = Today, FixingDays = 60, FixedFrequency = Tenor.Days(0), FloatFrequency = Tenor.Days(7), ExerciseDates = [Today, Years(3)], Roll = Roll.Preceding },
        ];
        TradeTerms[] donors = [.. OneOfEach, .. BadTrades.Select(bad => bad.Trade), .. Enumerable.Repeat(extremes, 12).SelectMany(trades => trades)];
        var columns = Array.FindAll(typeof(TradeTerms).GetProperties(), property => Enum.TryParse<Columns>(property.Name, out _));
        var random = new Random(5);
        var trades = new TradeTerms[20_000];
        for (int i = 0; i < trades.Length; i++)
        {
            trades[i] = OneOfEach[i % OneOfEach.Length] with { Id = $"t{i}" };
            Array.ForEach(random.GetItems(columns, random.Next(1, 14)), column => column.SetValue(trades[i], column.GetValue(donors[random.Next(donors.Length)])));
        }

        var result = BookOf(trades).Checked();
        Assert.Equal(trades.Length, result.Book.Trades.Count + result.LeftOut.Count);
        Assert.InRange(result.Book.Trades.Count, 2000, 18_000);
        Assert.All(result.Book.Trades, trade => Assert.All(Figures(trade.Resolved()), figure => Assert.True(double.IsFinite(figure))));
        Assert.All(trades, trade => Assert.Equal(Findings(trade, isOutline: false), Findings(trade, isOutline: true)));
    }

    /// <summary>All that validation takes from an attempt.</summary>
    private static string Findings(TradeTerms terms, bool isOutline)
    {
        var trade = new TradeResolver(Model.Today).Attempt(terms, isOutline);
        return string.Join(' ', trade.Problems) + string.Join(' ', trade.Pieces.Select(piece => (piece.GetType().Name, piece.LastDate, string.Concat(PieceDrivers.Of(piece, "EUR")))));
    }

    private static IEnumerable<double> Figures(ResolvedTrade trade) =>
    [
        .. trade.Pieces.Where(piece => piece is not PayoffContract).Select(piece => piece.LastDate > Today ? ClosedForms.Value(Model, piece) : double.NaN),
        .. trade.Regulatory.SelectMany(terms => (terms.Caplets ?? []).Append(terms)).SelectMany(terms =>
            new[] { terms.Notional, Math.Log(terms.Maturity), Math.Sqrt(terms.End - terms.Start), terms.Option?.Forward ?? 0, terms.Option?.Strike ?? 0, Math.Log(terms.Option?.Expiry ?? 1) }),
    ];
}
