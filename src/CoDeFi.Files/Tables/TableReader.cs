using System.Text.RegularExpressions;
using CoDeFi.Finance;

namespace CoDeFi.Files;

/// <summary>
/// Streams the rows of a CSV, TSV or xlsx table by column name. A cell that cannot be read is reported with its row and
/// column, reads as null and marks its row, so that one pass finds every problem.
/// </summary>
internal sealed partial class TableReader : IDisposable
{
    public const char ListSeparator = '|';

    private readonly RowSource rows;
    private readonly TableHeader header;
    private readonly ConventionSurvey survey;
    private readonly Column[] required;
    private readonly Column[] textColumns;
    private readonly ProblemLog log;
    private readonly HashSet<string> warned = [];
    private readonly List<string> faults = [];

    /// <summary>Whether the row's cells stand under the wrong names, so that what is wrong with each is not worth telling.</summary>
    private bool isShifted;
    private bool hasRowFitted;

    /// <exception cref="InputException">The file holds no usable table.</exception>
    public TableReader(InputFile file, TableLayout layout, InputFormat format, ProblemLog log)
    {
        this.log = log;
        required = [.. layout.Columns.Where(column => column.IsRequired)];
        textColumns = [.. layout.Columns.Where(column => column.Kind == CellKind.Text)];
        var source = TableSource.Locate(file, layout, format, log);
        var above = new List<(int Row, int Filled)>();
        rows = source.OpenAtHeader(row => above.Add((row.Number, row.Filled)));
        try
        {
            header = new TableHeader(rows, layout, log);
        }
        catch (InputException)
        {
            rows.Dispose();
            throw;
        }

        // A title fills a cell or two. Anything wider might be data.
        foreach (var (row, _) in above.Where(row => row.Filled > Math.Max(2, rows.Filled / 2)))
        {
            log.Warn($"row {row}", $"This row stands above the header in row {rows.Number} and is ignored.");
        }

        rows.HeaderRow = rows.Number;
        survey = new ConventionSurvey(source, header, layout, format, log);
    }

    public SourceRow Source => new(log.File, Row);

    public int Row => rows.Number;

    /// <summary>Why the current row cannot be used; null while nothing is wrong with it.</summary>
    public string? Fault => faults.Count == 0 ? null : string.Join(' ', faults);

    /// <summary>Moves to the next row that holds data.</summary>
    public bool Read()
    {
        faults.Clear();
        isShifted = false;
        while (rows.Next())
        {
            if (!rows.IsBlank && !header.IsRepeatedIn(rows) && !IsRemark())
            {
                CheckShape();
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell's text, trimmed; empty if it is blank or the table lacks the column.</summary>
    public ReadOnlySpan<char> Cell(Column column) => rows[header[column]];

    public void Error(Column column, string message)
    {
        if (!isShifted)
        {
            message = Cell(column) is WorkbookRows.Uncomputed ? "This is a formula without a stored value. Recalculate the workbook in a spreadsheet program, and save it." : message;
            log.Error(Place(column), message);
            faults.Add($"Column {column.Name}: {message}");
        }
    }

    public void Dispose() => rows.Dispose();

    private string Place(Column column) => $"row {Row}, column {column.Name}";

    /// <summary>A row of totals, a comment or a code fence: it starts like one and holds no other text.</summary>
    private bool IsRemark()
    {
        int first = 0;
        while (rows[first].IsEmpty)
        {
            first++;
        }

        foreach (var column in textColumns)
        {
            if (header[column] != first && !Cell(column).IsEmpty)
            {
                return false;
            }
        }

        bool isRemark = rows[first] is ['#', ' ', ..] or "```" || Spelling.Key(rows[first]).TrimEnd(':') is "total" or "totals" or "subtotal" or "grandtotal" or "sum";
        if (isRemark)
        {
            log.Warn($"row {Row}", $"The row that starts with {Spelling.Quote(rows[first])} is taken for a remark or a total, and is ignored.");
        }

        return isRemark;
    }

    /// <summary>A separator too many or too few moves values into other columns, where they may still look right.</summary>
    private void CheckShape()
    {
        hasRowFitted |= rows.Count == header.Count;
        if (rows.Count != header.Count && rows.Separator is not null)
        {
            CheckLength();
        }

        for (int cell = header.FirstUnnamed; cell < rows.Count; cell++)
        {
            if (!header.IsNamed(cell) && !rows[cell].IsEmpty && faults.Count == 0)
            {
                WarnOnce($"unnamed {cell}", $"Cell {cell + 1} has no name in the header, so its column is ignored.");
            }
        }

        foreach (var column in required)
        {
            if (Cell(column).IsEmpty)
            {
                Error(column, "The cell is blank.");
            }
        }
    }

    private void CheckLength()
    {
        string counts = $"The row has {rows.Count} cells and the header {header.Count}.";
        const string Advice = "A value that holds the separator, such as 1,000, must stand in quotes.";
        if (rows.Count < header.Count)
        {
            WarnOnce("short", $"{counts} The missing cells are taken to be the last ones, and blank, here and in later rows.");
        }
        else if (Enumerable.Range(header.Count, rows.Count - header.Count).All(cell => rows[cell].IsEmpty) && !MayHoldSplitNumber())
        {
            WarnOnce("long", $"{counts} The extra cells are blank and are ignored, here and in later rows. {Advice}");
        }
        else
        {
            log.Error($"row {Row}", $"{counts} {Advice}");
            faults.Add(counts);
            isShifted = true;
        }
    }

    /// <summary>
    /// Unquoted, 1,000 and 0,25 fall into two cells, and may push nothing but blanks off the row's end. Some exports end
    /// every row with a separator, so until a row has fitted the header only a leading zero counts as a sign of that.
    /// </summary>
    private bool MayHoldSplitNumber() => rows.Separator == ',' && Enumerable.Range(1, rows.Count - 1).Any(cell =>
        (hasRowFitted || rows[cell] is ['0', _, _, ..]) && SplitNumber().IsMatch($"{rows[cell - 1]},{rows[cell]}"));

    private void WarnOnce(string kind, string message)
    {
        if (warned.Add(kind))
        {
            log.Warn($"row {Row}", message);
        }
    }

    [GeneratedRegex(@"^[-(]?([0-9]{1,3},([0-9]{3}(\.[0-9]+)?\)?|[0-9]+ ?%)|0,[0-9]{2,})$")]
    private static partial Regex SplitNumber();
}
