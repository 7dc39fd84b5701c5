namespace CoDeFi.Finance;

/// <summary>
/// Finds every problem of a book at once. The constructor checks all but the trades; ranges of trades can then be checked
/// on any threads, and <see cref="Complete"/> joins them.
/// </summary>
internal sealed class BookValidation
{
    private readonly Book book;
    private readonly List<InputProblem> problems = [];
    private readonly NettingSetValidation sets;
    private readonly CalibratedModel? model;
    private readonly CalibratedModel? stressedModel;
    private readonly bool isFatal;

    /// <summary>One for each market; none if there is not even a usable date.</summary>
    private readonly List<TradeResolver> resolvers = [];

    /// <summary>For an id that several rows have, the first two of them.</summary>
    private readonly Dictionary<string, (SourceRow First, SourceRow Second)> repeatedIds;

    public BookValidation(Book book, CancellationToken cancellation = default)
    {
        if (MarketValidation.CheckDate(book.Market, problems))
        {
            model = AddMarket(book.Market, cancellation);
            book = book with { Settings = SettingsValidation.Check(book.Settings, book.Market, problems), StressedMarket = Stressed(book) };
            stressedModel = book.StressedMarket is { } stressed ? AddMarket(stressed, cancellation) : null;
        }

        this.book = book;
        isFatal = problems.Exists(problem => problem.Severity == Severity.Error);
        sets = new NettingSetValidation(book, problems);
        repeatedIds = FindRepeatedIds(book);
    }

    /// <summary>Checks a whole book on this thread.</summary>
    public static CheckedBook Check(Book book, CancellationToken cancellation = default)
    {
        var validation = new BookValidation(book, cancellation);
        return validation.Complete([validation.CheckTrades(0, book.Trades.Count, cancellation)]);
    }

    public TradeFindings CheckTrades(int first, int count, CancellationToken cancellation = default)
    {
        var findings = new TradeFindings();
        List<TradeProblem> errors = [];
        for (int index = first; index < first + count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var trade = book.Trades[index];
            errors.Clear();
            CheckNames(trade, errors);
            var resolved = Resolve(trade, errors, findings);
            if ((errors.Count > 0 ? $"{errors[0].Column}: {errors[0].Message}" : sets.WhyUnusable(trade.NettingSet)) is { } reason)
            {
                findings.Errors.AddRange(errors.Select(error => TradeResolver.Locate(trade, error)));
                findings.LeftOut.Add((index, new LeftOutTrade(trade.Source, trade.Id, trade.NettingSet, reason)));
            }
            else if (resolved is { Pieces.Count: 0 })
            {
                findings.SetsOfMatured.Add(trade.NettingSet);
            }
            else if (resolved is not null)
            {
                ExtendHorizons(findings, resolved);
            }
        }

        return findings;
    }

    /// <param name="ranges">The findings of all the trades, in their order.</param>
    public CheckedBook Complete(IEnumerable<TradeFindings> ranges)
    {
        var findings = new TradeFindings();
        foreach (var range in ranges)
        {
            findings.Append(range);
        }

        List<InputProblem> tooVolatile = [];
        foreach (var each in new[] { model, stressedModel }.OfType<CalibratedModel>())
        {
            MarketValidation.CheckHorizons(each, findings.Horizons, tooVolatile);
        }

        LeftOutTrade[] leftOut = [.. book.UnreadTrades, .. findings.LeftOut.Select(entry => entry.Trade), .. TabledTradesLeftOut()];
        var incomplete = leftOut.Select(trade => sets.Find(trade.NettingSet)).OfType<NettingSet>()
            .Concat(book.NettingSets.Where(set => !IsUsable(set.Id))).Select(set => set.Counterparty).ToHashSet();
        bool canRun = !isFatal && tooVolatile.Count == 0;
        return new CheckedBook(
            Remainder(findings), [.. problems, .. tooVolatile, .. findings.Errors, .. findings.Warnings], leftOut, incomplete, canRun ? model : null, canRun ? stressedModel : null)
        {
            MaturedTrades = findings.SetsOfMatured.CountBy(set => set).ToDictionary(),
        };
    }

    private CalibratedModel? AddMarket(Market market, CancellationToken cancellation)
    {
        var calibrated = MarketValidation.Check(market, problems, cancellation);

        // Trades are checked against the market as given, so that a message names only what the file lacks.
        resolvers.Add(new TradeResolver(calibrated is null ? MarketValidation.StandIn(market) : new MarketToday(market)));
        return calibrated;
    }

    /// <summary>The past is the same in both markets, and credit does not enter exposure, so the stressed one need not repeat them.</summary>
    private Market? Stressed(Book given)
    {
        if (given.StressedMarket is not { } stressed)
        {
            return null;
        }

        var (market, keys) = (given.Market, new KeyChecks(stressed.File, problems));
        keys.Require(stressed.AsOf == market.AsOf, "as_of", $"must be that of {market.File}, {market.AsOf:O}");
        keys.Require(stressed.BaseCurrency == market.BaseCurrency, "base_currency", $"must be that of {market.File}, {market.BaseCurrency}");
        return keys.Errors > 0 ? null : stressed with
        {
            Fixings = stressed.Fixings.UnionBy(market.Fixings.Where(entry => stressed.Curves.ContainsKey(entry.Key)), entry => entry.Key).ToDictionary(),
            Credit = stressed.Credit.UnionBy(market.Credit, entry => entry.Key).ToDictionary(),
        };
    }

    private static Dictionary<string, (SourceRow, SourceRow)> FindRepeatedIds(Book book)
    {
        var rows = book.Trades.Select(trade => (trade.Id, trade.Source)).Concat(book.UnreadTrades.Select(trade => (trade.Id, trade.Source)));
        HashSet<string> seen = new(book.Trades.Count);
        var repeated = book.Trades.Select(trade => trade.Id).Concat(book.UnreadTrades.Select(trade => trade.Id)).Where(id => !seen.Add(id)).ToHashSet();
        return repeated.Count == 0
            ? []
            : rows.Where(row => repeated.Contains(row.Id)).GroupBy(row => row.Id, row => row.Source).ToDictionary(same => same.Key, same => (same.First(), same.ElementAt(1)));
    }

    /// <summary>Nothing says which of two rows with one id is right, so both are left out.</summary>
    private void CheckNames(TradeTerms trade, List<TradeProblem> errors)
    {
        if (string.IsNullOrWhiteSpace(trade.Id))
        {
            errors.Add(new TradeProblem("id", "is blank", Severity.Error));
        }
        else if (repeatedIds.TryGetValue(trade.Id, out var rows))
        {
            var other = rows.First == trade.Source ? rows.Second : rows.First;
            errors.Add(new TradeProblem("id", $"the id is also in {other}{(other.File == trade.Source.File ? "" : $" of {other.File}")}", Severity.Error));
        }

        if (sets.Find(trade.NettingSet) is null)
        {
            errors.Add(new TradeProblem("netting_set", $"there is no netting set '{trade.NettingSet}'{sets.CaseHintFor(trade.NettingSet)}", Severity.Error));
        }
    }

    private TradeBuilder? Resolve(TradeTerms trade, List<TradeProblem> errors, TradeFindings findings)
    {
        TradeBuilder? current = null;
        foreach (var resolver in resolvers)
        {
            var attempt = resolver.Attempt(trade, isOutline: true);
            current ??= attempt;
            for (int i = 0; i < attempt.Problems.Count; i++)
            {
                var problem = attempt.Problems[i];
                if (problem.Severity == Severity.Error && !errors.Contains(problem))
                {
                    errors.Add(problem);
                }
                else if (problem.Severity == Severity.Warning && attempt == current)
                {
                    findings.Warn(trade, problem);
                }
            }
        }

        return current;
    }

    private void ExtendHorizons(TradeFindings findings, TradeBuilder trade)
    {
        foreach (var piece in trade.Pieces)
        {
            var last = piece.LastDate;
            foreach (var driver in PieceDrivers.Of(piece, book.Market.BaseCurrency))
            {
                findings.Extend(driver, last);
            }
        }
    }

    private bool IsUsable(string nettingSet) => sets.WhyUnusable(nettingSet) is null;

    private IEnumerable<LeftOutTrade> TabledTradesLeftOut() => book.RegulatoryTrades.Where(trade => !IsUsable(trade.NettingSet))
        .Select(trade => new LeftOutTrade(trade.Source, trade.Id, trade.NettingSet, sets.WhyUnusable(trade.NettingSet)!));

    private Book Remainder(TradeFindings findings)
    {
        var leftOut = findings.LeftOut.Select(entry => entry.Index).ToHashSet();
        return book with
        {
            Market = model?.Market ?? book.Market,
            StressedMarket = stressedModel?.Market ?? book.StressedMarket,
            Trades = leftOut.Count == 0 ? book.Trades : [.. book.Trades.Where((_, index) => !leftOut.Contains(index))],
            NettingSets = [.. book.NettingSets.Where(set => IsUsable(set.Id))],
            Counterparties = book.Counterparties?.Where(counterparty => !sets.IsRepeated(counterparty.Id)).ToArray(),
            RegulatoryTrades = [.. book.RegulatoryTrades.Where(trade => IsUsable(trade.NettingSet))],
        };
    }
}
