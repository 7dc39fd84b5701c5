namespace CoDeFi.Finance;

/// <summary>Checks a market's entries and then, if they are sound, the curves and the model that follow from them.</summary>
internal static class MarketValidation
{
    /// <summary>
    /// The most variance of the log of a bank account or a price. Past it, the mean comes from outcomes so rare that no
    /// set of scenarios holds one.
    /// </summary>
    private const double LargestLogVariance = Solver.Limits.TotalVolatility * Solver.Limits.TotalVolatility;

    /// <summary>Of the log of a bond's price on any later date. The series that values bonds along scenarios reaches 3.96.</summary>
    private const double LargestBondDeviation = 3.8;

    private const double HighestForwardRate = 2;

    /// <summary>Rounding in a bootstrap of equal or zero spreads.</summary>
    private const double HazardRounding = 1e-10;

    /// <summary>Whether dates can be worked out from this market's <c>as_of</c> at all.</summary>
    public static bool CheckDate(Market market, List<InputProblem> problems) => new KeyChecks(market.File, problems).Require(
        market.AsOf.Year is >= BookLimits.FirstYear and <= BookLimits.LastValuationYear,
        "as_of",
        $"must lie between {BookLimits.FirstYear} and {BookLimits.LastValuationYear}");

    /// <summary>The model of the entries that can be used, or null if the market has errors.</summary>
    public static CalibratedModel? Check(Market market, List<InputProblem> problems, CancellationToken cancellation)
    {
        var keys = new KeyChecks(market.File, problems);
        new QuoteChecks(market, keys).Run();
        var usable = WithoutOrphans(market, keys);
        if (keys.Errors == 0)
        {
            var today = new MarketToday(usable);
            CheckForwards(today, keys);
            CheckCredit(today, keys, cancellation);
        }

        CorrelationChecks.Check(market, keys);
        if (keys.Errors > 0)
        {
            return null;
        }

        var model = CalibratedModel.Calibrate(usable);
        foreach (var fit in model.Fit.Where(fit => !fit.Matched))
        {
            keys.Warn($"{(market.Fx.ContainsKey(fit.Name) ? "fx" : "rates")}.{fit.Name}", $"the {fit.Quote} is quoted at {fit.Target:G5}, and the closest fit gives {fit.Fitted:G5}");
        }

        return model;
    }

    /// <summary>Refuses volatilities that no scenarios can follow up to the last date of the trades that depend on them.</summary>
    public static void CheckHorizons(CalibratedModel model, IReadOnlyDictionary<Driver, DateOnly> horizons, List<InputProblem> problems)
    {
        var (market, keys) = (model.Market, new KeyChecks(model.Market.File, problems));
        foreach (var (driver, date) in horizons.OrderBy(entry => entry.Key.Kind).ThenBy(entry => entry.Key.Name, StringComparer.Ordinal))
        {
            double time = market.Time(date);
            var (key, variance) = driver.Kind == DriverKind.Rate
                ? ($"rates.{driver.Name}", model.Rates(driver.Name).Moments(time).IntegralVariance)
                : (driver.Kind == DriverKind.Fx ? $"fx.{market.FindPair(driver.Name)}" : $"equities.{driver.Name}", model.Correlations.Variance([model.SpotLoading(driver)], 0, time));
            keys.Require(variance <= LargestLogVariance, key, $"the volatility is too high for trades that run to {date:O}: it gives a log variance of {variance:G3}, and the limit is {LargestLogVariance}");
            if (driver.Kind == DriverKind.Rate && variance <= LargestLogVariance && BondDeviation(model.Rates(driver.Name), time) is var deviation)
            {
                keys.Require(
                    deviation <= LargestBondDeviation,
                    key,
                    $"the volatility is too high for trades that run to {date:O}: the log of that bond's price reaches a deviation of {deviation:G3}, and the limit is {LargestBondDeviation}");
            }
        }
    }

    /// <summary>Today's market with stand-ins for what is broken, so that the trades' problems can be listed with the market's.</summary>
    public static MarketToday StandIn(Market market)
    {
        var flat = new[] { new DatedValue(market.AsOf.AddYears(1), 0) };
        return new MarketToday(market with
        {
            Curves = market.Curves.ToDictionary(entry => entry.Key, entry => entry.Value with { ZeroRates = flat }),
            Fx = market.Fx.Where(entry => QuoteChecks.IsPairOfBase(market, entry.Key)).ToDictionary(),
            Equities = market.Equities.ToDictionary(entry => entry.Key, entry => entry.Value with { Spot = entry.Value.Spot > 0 ? entry.Value.Spot : 1 }),
            Fixings = market.Fixings.ToDictionary(entry => entry.Key, entry => Array.FindAll(entry.Value, fixing => fixing.Date >= BookLimits.FirstDate)),
        });
    }

    /// <summary>
    /// Sets aside what rests on a foreign curve that is missing. The trades that need it each get an error, and the rest of
    /// the book can still be computed.
    /// </summary>
    private static Market WithoutOrphans(Market market, KeyChecks keys)
    {
        HashSet<string> orphans = [];
        Dictionary<string, T> Keep<T>(string section, IReadOnlyDictionary<string, T> entries, Func<string, T, string?> missing)
        {
            foreach (var (name, entry) in entries.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            {
                if (missing(name, entry) is { } key && key != $"curves.{market.BaseCurrency}" && orphans.Add(name))
                {
                    keys.Warn($"{section}.{name}", $"cannot be used without {key}");
                }
            }

            return entries.Where(entry => !orphans.Contains(entry.Key)).ToDictionary();
        }

        string? MissingCurve(string currency) => market.Curves.ContainsKey(currency) ? null : $"curves.{currency}";
        string? MissingForPair(string currency) => MissingCurve(currency) ?? (market.Rates.ContainsKey(currency) ? null : $"rates.{currency}");
        return market with
        {
            Rates = Keep("rates", market.Rates, (currency, _) => MissingCurve(currency)),
            Fx = Keep("fx", market.Fx, (pair, quotes) =>
                quotes.ImpliedVolatilities.Length > 0 && QuoteChecks.IsPairOfBase(market, pair) ? MissingForPair(market.ForeignCurrency(pair).Currency) : null),
            Equities = Keep("equities", market.Equities, (_, equity) => MissingCurve(equity.Currency)),
            Correlations = [.. market.Correlations.Where(quote => !orphans.Contains(quote.First) && !orphans.Contains(quote.Second))],
        };
    }

    private static void CheckForwards(MarketToday today, KeyChecks keys)
    {
        foreach (string name in today.Market.Curves.Keys.Order(StringComparer.Ordinal))
        {
            var curve = today.Curve(name);
            foreach (var date in curve.Dates)
            {
                double forward = curve.ForwardRate(today.Time(date.AddDays(-1)));
                keys.Require(Math.Abs(forward) <= HighestForwardRate, $"curves.{name}", $"the forward rate up to {date:O} is {forward:P0}, so that point or the one before is wrong");
            }
        }

        foreach (var (currency, rates) in today.Market.Rates.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            foreach (var (i, quote) in rates.Swaptions.Index().Where(each => each.Item.IsLognormal))
            {
                double forward = SwaptionCalibration.ForwardRate(today, currency, quote);
                keys.Require(forward > 0, $"rates.{currency}.swaptions[{i}]", $"the forward swap rate is {forward:P3}, so it has no lognormal volatility; quote a normal one");
            }
        }
    }

    private static void CheckCredit(MarketToday today, KeyChecks keys, CancellationToken cancellation)
    {
        foreach (string name in today.Market.Credit.Where(entry => entry.Value.Spreads.Length > 0).Select(entry => entry.Key).Order(StringComparer.Ordinal))
        {
            cancellation.ThrowIfCancellationRequested();
            if (today.FindCredit(name) is not { } curve)
            {
                keys.Error($"credit.{name}.spreads", "no hazard rates reprice these spreads at this recovery");
            }
            else if (Array.FindIndex(curve.Hazard.Values.ToArray(), hazard => hazard < -HazardRounding) is >= 0 and var step)
            {
                keys.Error($"credit.{name}.spreads", $"the spread to {curve.Dates[step]:O} is so far below the one before that it needs a negative hazard rate");
            }
        }
    }

    private static double BondDeviation(HullWhite rates, double maturity) => Enumerable.Range(1, 64).Select(step => maturity * step / 64)
        .Concat(rates.Volatility.Breaks.ToArray().Where(time => time < maturity))
        .Max(time => rates.B(time, maturity) * Math.Sqrt(rates.Moments(time).StateVariance));
}
