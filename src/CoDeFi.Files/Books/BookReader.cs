using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Files;

/// <summary>Reads every file of a book, whatever is wrong with the others, so that all problems are listed at once.</summary>
internal sealed class BookReader
{
    private readonly List<InputProblem> problems = [];
    private readonly Dictionary<BookPart, InputFile?> parts;
    private readonly InputFormat format;
    private readonly CancellationToken cancellation;
    private readonly TradeList trades = new();
    private readonly Dictionary<string, string> unreadSets = [];

    /// <summary>How many errors lie within a trade or netting set that a run can go on without.</summary>
    private int errorsLeftOut;

    private BookReader(IInputFiles files, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        parts = BookPart.All.ToDictionary(part => part, part => part.FindIn(files, problems));
        format = parts[BookPart.Settings] is { } settings ? RunSettingsReader.ReadFormat(settings) : InputFormat.Default;
    }

    /// <summary>Whether a file of that name belongs to a book. Others are ignored.</summary>
    public static bool IsBookFile(string name) => BookPart.All.Any(part => part.Is(name));

    /// <summary>Warnings of the files that are ignored, though their names are nearly those of a part that the book lacks.</summary>
    public static IEnumerable<InputProblem> Misnamed(IInputFiles files) => BookPart.All.SelectMany(part => part.MisnamedIn(files));

    public static BookReading Read(IInputFiles files, CancellationToken cancellation) => Read(files, null, cancellation);

    /// <param name="files">The book.</param>
    /// <param name="addedTrades">A what-if's trades, which follow the book's own and name this file as their source.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static BookReading Read(IInputFiles files, InputFile? addedTrades, CancellationToken cancellation) =>
        new BookReader(files, cancellation).Read(addedTrades);

    private BookReading Read(InputFile? addedTrades)
    {
        var market = Needed(BookPart.Market, ReadMarket);
        var settings = Optional(BookPart.Settings, (file, log) => RunSettingsReader.Read(file, market?.AsOf ?? MarketReader.AnyDay, format, log));
        if (parts[BookPart.Trades] is not null || parts[BookPart.RegulatoryTrades] is null)
        {
            Needed(BookPart.Trades, ReadTrades);
        }

        if (addedTrades is not null && Attempt(addedTrades, ReadTrades) is { Read: [], Unread: [] })
        {
            problems.Add(new InputProblem(addedTrades.Name, "", "The file holds no trades to add."));
        }

        var tabled = Optional(BookPart.RegulatoryTrades, ReadRegulatoryTrades) ?? [];
        var sets = ReadNettingSets(market, tabled);
        var book = new Book(market!, trades.Read, sets ?? [])
        {
            Settings = settings ?? new(),
            Counterparties = Optional(BookPart.Counterparties, (file, log) => Rows(file, log, CounterpartyTable.Layout, CounterpartyTable.ReadRow)),
            StressedMarket = Optional(BookPart.StressedMarket, ReadMarket),
            Hedges = Optional(BookPart.Hedges, (file, log) => Rows(file, log, HedgeTable.Layout, HedgeTable.ReadRow)) ?? [],
            RegulatoryTrades = tabled,
            UnreadTrades = trades.Unread,
            UnreadNettingSets = unreadSets,
        };

        if (addedTrades is null && book is { Trades: [], UnreadTrades: [], RegulatoryTrades: [] } && !problems.Exists(problem => problem.Severity == Severity.Error))
        {
            problems.Add(new InputProblem((parts[BookPart.Trades] ?? parts[BookPart.RegulatoryTrades])!.Name, "", "The book has no trades."));
        }

        // Without the market or the netting sets, a check would report every trade for the same one cause.
        bool isCheckable = market is not null && sets is not null;
        bool canKeepGoing = problems.Count(problem => problem.Severity == Severity.Error) == errorsLeftOut;
        return new BookReading(isCheckable ? book : null, problems, canKeepGoing);
    }

    private T? Attempt<T>(InputFile file, Func<InputFile, ProblemLog, T?> read)
        where T : class
    {
        var log = new ProblemLog(file.Name, problems);
        return log.Attempt(() => read(file, log));
    }

    private T? Optional<T>(BookPart part, Func<InputFile, ProblemLog, T?> read)
        where T : class => parts[part] is { } file ? Attempt(file, read) : null;

    private T? Needed<T>(BookPart part, Func<InputFile, ProblemLog, T?> read)
        where T : class
    {
        if (parts[part] is null)
        {
            string others = part.Names.Length > 1 ? $" It may also be {string.Join(" or ", part.Names[1..])}." : "";
            problems.Add(new InputProblem(part.Names[0], "", $"The book lacks this file.{others}"));
        }

        return Optional(part, read);
    }

    private Market? ReadMarket(InputFile file, ProblemLog log) => MarketReader.Read(file, format, log);

    private TradeList ReadTrades(InputFile file, ProblemLog log)
    {
        var read = file.HasExtension(".xml") ? OrePortfolio.Read(file, format, log, cancellation) : TradeTable.Read(file, format, log, cancellation);
        trades.AddRange(read);
        errorsLeftOut += log.Errors;
        return read;
    }

    private List<NettingSet>? ReadNettingSets(Market? market, List<RegulatoryTrade> tabled)
    {
        var sets = parts[BookPart.NettingSets] is null && parts[BookPart.Trades]?.HasExtension(".xml") == true
            ? [.. trades.NettingSets.DistinctBy(set => set.Id)]
            : Needed(BookPart.NettingSets, (file, log) => ReadNettingFile(file, log, market, tabled));
        problems.AddRange(OreNetting.Conflicts(sets ?? [], trades));
        return sets;
    }

    private List<NettingSet> ReadNettingFile(InputFile file, ProblemLog log, Market? market, List<RegulatoryTrade> tabled)
    {
        var rows = file.HasExtension(".xml")
            ? OreNetting.Read(file, format, log, market, trades, tabled)
            : Rows(file, log, NettingSetTable.Layout, row => (Set: NettingSetTable.ReadRow(row), row.Fault));
        foreach (var (set, fault) in rows.Where(row => row.Fault is not null))
        {
            unreadSets.TryAdd(set.Id, fault!);
        }

        errorsLeftOut += log.Errors;
        return rows.ConvertAll(row => row.Set);
    }

    private List<RegulatoryTrade> ReadRegulatoryTrades(InputFile file, ProblemLog log)
    {
        var rows = Rows(file, log, RegulatoryTradeTable.Layout, row => (Trade: RegulatoryTradeTable.ReadRow(row), row.Fault));
        trades.Unread.AddRange(rows.Where(row => row.Fault is not null).Select(row => new LeftOutTrade(row.Trade.Source, row.Trade.Id, row.Trade.NettingSet, row.Fault!)));
        errorsLeftOut += log.Errors;
        return [.. rows.Where(row => row.Fault is null).Select(row => row.Trade)];
    }

    /// <summary>Rows with unreadable cells are kept, so that what refers to them is not reported too.</summary>
    private List<T> Rows<T>(InputFile file, ProblemLog log, TableLayout layout, Func<TableReader, T> readRow)
    {
        var rows = new List<T>();
        using var table = new TableReader(file, layout, format, log);
        while (table.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add(readRow(table));
        }

        return rows;
    }
}
