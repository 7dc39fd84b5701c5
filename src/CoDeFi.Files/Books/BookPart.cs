namespace CoDeFi.Files;

/// <summary>One of the things a book consists of, and the names that its file may have.</summary>
internal sealed record BookPart(params string[] Names)
{
    public static readonly BookPart Market = new("market.json");
    public static readonly BookPart StressedMarket = new("stressed-market.json");
    public static readonly BookPart Settings = new("run.json");
    public static readonly BookPart Trades = new([.. Table("trades"), "portfolio.xml"]);
    public static readonly BookPart NettingSets = new([.. Table("netting-sets"), "netting.xml"]);
    public static readonly BookPart Counterparties = new(Table("counterparties"));
    public static readonly BookPart Hedges = new(Table("hedges"));
    public static readonly BookPart RegulatoryTrades = new(Table("regulatory-trades"));

    public static IReadOnlyList<BookPart> All { get; } = [Market, StressedMarket, Settings, Trades, NettingSets, Counterparties, Hedges, RegulatoryTrades];

    /// <summary>Whether a file is this part. Case, and whether words are joined by a hyphen, do not matter.</summary>
    public bool Is(string fileName) => Names.Any(name => Spelling.Key(name) == Spelling.Key(fileName)
        && fileName.EndsWith(Path.GetExtension(name), StringComparison.OrdinalIgnoreCase)
        && char.IsLetter(fileName[0]));

    /// <summary>The part's file; null if there is none. Several are an error, since either might be the one meant.</summary>
    public InputFile? FindIn(IInputFiles files, List<InputProblem> problems)
    {
        string[] found = [.. files.Names.Where(Is).Order(StringComparer.Ordinal)];
        if (found.Length > 1)
        {
            problems.Add(new InputProblem(found[0], "", $"The book also has {string.Join(" and ", found[1..])}. Keep only one of them."));
        }

        problems.AddRange(MisnamedIn(files));
        return found.Length == 0 ? null : new InputFile(found[0], () => files.Open(found[0]));
    }

    /// <summary>If the part has no file, a warning for each that seems meant for it.</summary>
    public IEnumerable<InputProblem> MisnamedIn(IInputFiles files) =>
        from name in files.Names.Any(Is) ? [] : files.Names.Where(Resembles)
        select new InputProblem(Spelling.Printable(name), "", $"This file is ignored. To be read, it must be named {string.Join(" or ", Names)}.", Severity.Warning);

    private static string[] Table(string name) => [name + ".csv", name + ".tsv", name + ".xlsx"];

    /// <summary>As run.json.txt, trades.xls and counterparty.csv do.</summary>
    private bool Resembles(string fileName) => Path.GetExtension(fileName).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT" or ".JSON" or ".XLS" or ".XLSX" or ".XLSM" or ".ODS"
        && Spelling.Suggestion(fileName.Split('.')[0], [Path.GetFileNameWithoutExtension(Names[0])]).Length > 0
        && !All.Any(part => part.Is(fileName));
}
