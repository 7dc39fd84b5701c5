namespace CoDeFi.Files;

/// <summary>Where in a file its table stands: which separator or sheet, and which row is the header.</summary>
internal sealed class TableSource
{
    private const string Separators = ",;\t|";

    private readonly Func<RowSource> open;
    private readonly int headerRow;
    private readonly int knownColumns;
    private readonly bool isComplete;
    private readonly bool isEmpty = true;

    /// <summary>Takes for the header the first of the top rows that names the most columns.</summary>
    private TableSource(Func<RowSource> open, TableLayout layout)
    {
        this.open = open;
        using var rows = open();
        try
        {
            while (rows.Number <= InputLimits.RowsAboveHeader && rows.Next())
            {
                isEmpty &= rows.IsBlank;
                var named = Enumerable.Range(0, rows.Count).Select(cell => layout.Find(rows[cell])).OfType<Column>().ToHashSet();
                if (named.Count > knownColumns && !(isComplete && knownColumns > 1))
                {
                    (headerRow, knownColumns) = (rows.Number, named.Count);
                    isComplete = layout.Columns.Where(column => column.IsRequired).All(named.Contains);
                }
            }
        }
        catch (InputException fault) when (rows.Separator is not null)
        {
            // Under a wrong separator quotes need not pair. Under the right one the fault comes up again on reading.
            Fault = fault;
        }
    }

    private InputException? Fault { get; }

    public static TableSource Locate(InputFile file, TableLayout layout, InputFormat format, ProblemLog log)
    {
        var source = file.HasExtension(".xlsx") ? InWorkbook(file, layout, log) : InText(file, layout, format, log);
        if (source is { knownColumns: > 0 })
        {
            return source;
        }

        string required = string.Join(", ", layout.Columns.Where(column => column.IsRequired).Select(column => column.Name));
        throw source?.Fault ?? log.Refusal("", source is { isEmpty: false }
            ? $"No header was found in the first {InputLimits.RowsAboveHeader} rows. It must name at least: {required}."
            : $"The file is empty. It needs a header that names at least: {required}.");
    }

    /// <summary>Opens the rows at the header, showing each row above it to <paramref name="above"/>.</summary>
    public RowSource OpenAtHeader(Action<RowSource>? above = null)
    {
        var rows = open();
        while (rows.Next() && rows.Number < headerRow)
        {
            above?.Invoke(rows);
        }

        return rows;
    }

    private static TableSource? InText(InputFile file, TableLayout layout, InputFormat format, ProblemLog log)
    {
        var encoding = TextDecoder.Detect(file, format.CodePage, log);
        return Separators
            .Select(separator => new TableSource(() => new DelimitedRows(TextDecoder.Open(file, encoding), separator, log), layout))
            .MaxBy(source => source.knownColumns);
    }

    private static TableSource? InWorkbook(InputFile file, TableLayout layout, ProblemLog log)
    {
        var workbook = new Workbook(file, log);
        var sheets = workbook.Sheets.Select((sheet, index) => (sheet.Name, sheet.IsHidden, Source: new TableSource(() => workbook.Open(index), layout))).ToList();
        var fitting = sheets.FindAll(sheet => sheet.Source.isComplete && !sheet.IsHidden);
        foreach (var hidden in sheets.Where(sheet => sheet.Source.isComplete && sheet.IsHidden))
        {
            log.Warn("", $"The sheet {Spelling.Quote(hidden.Name)} holds such a table, but is hidden and is not read.");
        }

        if (fitting.Count < 2)
        {
            return (fitting.Count == 1 ? fitting : sheets.Where(sheet => !sheet.IsHidden)).Select(sheet => sheet.Source).MaxBy(source => source.knownColumns);
        }

        string wanted = Path.GetFileNameWithoutExtension(file.Name);
        string names = string.Join(", ", fitting.Select(sheet => Spelling.Quote(sheet.Name)));
        var chosen = fitting.Find(sheet => Spelling.Key(sheet.Name) == Spelling.Key(wanted));
        if (chosen.Source is null)
        {
            throw log.Refusal("", $"Several sheets hold such a table: {names}. Name the one to read '{wanted}', or join them.");
        }

        log.Warn("", $"Several sheets hold such a table: {names}. Only {Spelling.Quote(chosen.Name)} is read.");
        return chosen.Source;
    }
}
