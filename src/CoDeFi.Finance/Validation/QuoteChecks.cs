namespace CoDeFi.Finance;

/// <summary>Whether each entry of a market is complete and in range, and names only what exists.</summary>
internal sealed class QuoteChecks(Market market, KeyChecks keys)
{
    private const double LowestMeanReversion = -0.05, HighestMeanReversion = 3;
    private const double SmallestQuotedVolatility = 1e-6, HighestRateVolatility = 0.2, HighestFxVolatility = 2, HighestLognormalVolatility = 5;
    private const double SmallestPrice = 1e-12, HighestPrice = 1e12;
    private const double HighestHazard = 20, HighestRecovery = 0.999;
    private const int EquityBuckets = 13;

    /// <summary>A discount factor outside these is a percentage or a slip, whatever its date.</summary>
    private const double SmallestDiscount = 1e-30, HighestDiscount = 10;

    private readonly (DateOnly First, DateOnly Last) future = (market.AsOf.AddDays(1), BookLimits.LastDate(market.AsOf));

    /// <summary>Checks all but the correlations.</summary>
    public void Run()
    {
        string baseCurrency = market.BaseCurrency;
        if (keys.Require(IndexNames.IsCurrencyCode(baseCurrency), "base_currency", $"'{baseCurrency}' is not a code of three capital letters"))
        {
            keys.Require(market.Curves.ContainsKey(baseCurrency), "curves", $"the base currency needs a curve named {baseCurrency}");
            keys.Require(market.Rates.ContainsKey(baseCurrency), "rates", $"the base currency needs an entry {baseCurrency}; a volatility of 0 holds its rates still");
        }

        Each("curves", market.Curves, Curve);
        Each("rates", market.Rates, Rates);
        Each("fx", market.Fx, Fx);
        Each("equities", market.Equities, Equity);
        Each("credit", market.Credit, Credit);
        Each("fixings", market.Fixings, Fixings);
    }

    public static bool IsPairOfBase(Market market, string pair) =>
        pair.Length == 6 && IndexNames.IsCurrencyCode(pair.AsSpan(0, 3)) && IndexNames.IsCurrencyCode(pair.AsSpan(3))
        && (pair[..3] == market.BaseCurrency) != (pair[3..] == market.BaseCurrency);

    private static void Each<T>(string section, IReadOnlyDictionary<string, T> entries, Action<string, string, T> check)
    {
        foreach (string name in entries.Keys.Order(StringComparer.Ordinal))
        {
            check($"{section}.{name}", name, entries[name]);
        }
    }

    /// <summary>Curves often start with a point for today, which says nothing and is let through.</summary>
    private void Curve(string key, string name, CurveQuotes curve)
    {
        keys.ExactlyOne(key, ("zero_rates", curve.ZeroRates.Length > 0), ("discount_factors", curve.DiscountFactors.Length > 0));
        keys.Points($"{key}.zero_rates", curve.ZeroRates, (market.AsOf, future.Last), -BookLimits.Rate, BookLimits.Rate);
        Doubt($"{key}.zero_rates", curve.ZeroRates.Select(point => point.Value));
        keys.Points($"{key}.discount_factors", curve.DiscountFactors, (market.AsOf, future.Last), SmallestDiscount, HighestDiscount);
        keys.Require(curve.DiscountFactors.All(point => point.Date != market.AsOf || point.Value == 1), $"{key}.discount_factors", "today's must be 1");
        keys.Require(curve.ZeroRates.Concat(curve.DiscountFactors).ToArray() is not [var only] || only.Date != market.AsOf, key, "needs a point after as_of");
        keys.Require(curve.Currency is null || IndexNames.IsCurrencyCode(curve.Currency), $"{key}.currency", "must be a code of three capital letters");
    }

    private void Rates(string key, string currency, RateQuotes rates)
    {
        keys.Range($"{key}.mean_reversion", rates.MeanReversion, LowestMeanReversion, HighestMeanReversion);
        keys.ExactlyOne(key, ("volatility", rates.Volatility is not null), ("swaptions", rates.Swaptions.Length > 0));
        keys.Range($"{key}.volatility", rates.Volatility, 0, HighestRateVolatility);
        if (rates.SwaptionIndex is { } index && keys.Require(market.Curves.ContainsKey(index), $"{key}.swaption_index", $"there is no curve '{index}'"))
        {
            string indexCurrency = market.Curves[index].Currency ?? IndexNames.CurrencyOf(index) ?? currency;
            keys.Require(indexCurrency == currency, $"{key}.swaption_index", $"'{index}' is a rate in {indexCurrency}");
        }

        foreach (var (place, quote) in Quotes($"{key}.swaptions", rates.Swaptions, quote => quote.Expiry))
        {
            bool fits = quote.Tenor.Count > 0 && quote.Expiry <= future.Last && quote.Tenor.AddTo(quote.Expiry) <= future.Last;
            keys.Require(fits, $"{place}.tenor", $"must be above zero and end within {BookLimits.YearsAhead} years");
            var (name, highest) = quote.IsLognormal ? ("lognormal_volatility", HighestLognormalVolatility) : ("normal_volatility", HighestRateVolatility);
            keys.Range($"{place}.{name}", quote.Volatility, SmallestQuotedVolatility, highest);
        }
    }

    private void Fx(string key, string pair, FxQuotes fx)
    {
        keys.Range($"{key}.spot", fx.Spot, SmallestPrice, HighestPrice);
        keys.ExactlyOne(key, ("volatility", fx.Volatility is not null), ("implied_volatilities", fx.ImpliedVolatilities.Length > 0));
        keys.Range($"{key}.volatility", fx.Volatility, 0, HighestFxVolatility);
        keys.Points($"{key}.implied_volatilities", fx.ImpliedVolatilities, future, SmallestQuotedVolatility, HighestFxVolatility, BookLimits.QuotesPerName);
        if (keys.Require(IsPairOfBase(market, pair), key, $"a pair must be {market.BaseCurrency} and one other currency code, in either order"))
        {
            keys.Require(market.FindPair(market.ForeignCurrency(pair).Currency) == pair, key, "the pair is quoted in both orders; keep one");
        }
    }

    private void Equity(string key, string name, EquityQuotes equity)
    {
        keys.Require(!market.Rates.ContainsKey(name) && !market.Fx.ContainsKey(name), key, "an equity cannot have the name of a currency or a pair");
        keys.Range($"{key}.spot", equity.Spot, SmallestPrice, HighestPrice);
        keys.Range($"{key}.dividend_yield", equity.DividendYield, -BookLimits.Rate, BookLimits.Rate);
        Doubt($"{key}.dividend_yield", [equity.DividendYield]);
        keys.Range($"{key}.volatility", equity.Volatility, equity.Quotes.Length > 0 ? SmallestQuotedVolatility : 0, HighestLognormalVolatility);
        keys.Range($"{key}.sa_cva_bucket", equity.SaCvaBucket, 1, EquityBuckets);
        foreach (var (place, quote) in Quotes($"{key}.quotes", equity.Quotes, quote => quote.Expiry))
        {
            keys.Range($"{place}.strike", quote.Strike, SmallestPrice, HighestPrice);
            keys.ExactlyOne(place, ("price", quote.Price is not null), ("implied_volatility", quote.ImpliedVolatility is not null));
            keys.Range($"{place}.price", quote.Price, 0, HighestPrice);
            keys.Range($"{place}.implied_volatility", quote.ImpliedVolatility, SmallestQuotedVolatility, HighestLognormalVolatility);
        }
    }

    private void Credit(string key, string name, CreditQuotes credit)
    {
        keys.Range($"{key}.recovery", credit.Recovery, 0, credit.Spreads.Length > 0 ? HighestRecovery : 1);
        keys.ExactlyOne(key, ("hazard_rates", credit.HazardRates.Length > 0), ("spreads", credit.Spreads.Length > 0));
        keys.Points($"{key}.hazard_rates", credit.HazardRates, future, 0, HighestHazard);
        keys.Points($"{key}.spreads", credit.Spreads, future, 0, BookLimits.Rate, BookLimits.SpreadsPerName);
        Doubt($"{key}.spreads", credit.Spreads.Select(point => point.Value));
    }

    private void Fixings(string key, string index, DatedValue[] fixings)
    {
        keys.Points(key, fixings, (BookLimits.FirstDate, future.Last), -BookLimits.Rate, BookLimits.Rate, most: int.MaxValue);
        Doubt(key, fixings.Select(fixing => fixing.Value));
        if (!market.Curves.ContainsKey(index))
        {
            keys.Warn(key, $"there is no curve of this name, so these fixings are not used{CaseHint.For(index, market.Curves.Keys)}");
        }
        else if (fixings.Any(fixing => fixing.Date > market.AsOf))
        {
            keys.Warn(key, "fixings after as_of are not used");
        }
    }

    /// <summary>Where a rate is out of range altogether, its error says enough.</summary>
    private void Doubt(string key, IEnumerable<double> rates)
    {
        double largest = rates.Select(Math.Abs).DefaultIfEmpty().Max();
        if (largest is > BookLimits.SuspectRate and <= BookLimits.Rate)
        {
            keys.Warn(key, $"{largest} is read as {100 * largest:G6}%; a number without a percent sign is a fraction");
        }
    }

    /// <summary>Each quote with its key, once the count and its expiry are checked.</summary>
    private IEnumerable<(string Place, T Quote)> Quotes<T>(string key, T[] quotes, Func<T, DateOnly> expiry)
    {
        bool fewEnough = keys.Require(quotes.Length <= BookLimits.QuotesPerName, key, $"has more than {BookLimits.QuotesPerName} quotes");
        for (int i = 0; fewEnough && i < quotes.Length; i++)
        {
            var date = expiry(quotes[i]);
            keys.Require(date >= future.First && date <= future.Last, $"{key}[{i}].expiry", $"must be after as_of and within {BookLimits.YearsAhead} years");
            yield return ($"{key}[{i}]", quotes[i]);
        }
    }
}
