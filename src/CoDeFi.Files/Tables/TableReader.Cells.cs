using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Files;

/// <summary>The current row's cells as values. Each is null when its cell is blank or was reported.</summary>
internal sealed partial class TableReader
{
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> names =
        new Dictionary<string, string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<int, (bool Converted, bool LeftAsText)> halfConverted = [];

    private delegate T? ItemReader<T>(Column column, ReadOnlySpan<char> text)
        where T : struct;

    /// <summary>Text of any length that rarely repeats.</summary>
    public string? Text(Column column) => Cell(column) is { IsEmpty: false } cell && IsText(column, cell) ? Spelling.Name(cell) : null;

    /// <summary>A name that only this row has.</summary>
    public string? Id(Column column) => IsName(column, Cell(column)) ? Text(column) : null;

    /// <summary>A name that many rows share, and with it one string.</summary>
    public string? Name(Column column) => Cell(column) is { IsEmpty: false } cell ? Name(column, cell) : null;

    public string[]? Names(Column column)
    {
        var cell = Cell(column);
        if (cell.IsEmpty)
        {
            return null;
        }

        var items = new List<string>(1);
        foreach (var item in cell.Split(ListSeparator))
        {
            items.Add(Name(column, Spelling.Trim(cell[item])) ?? "");
        }

        return [.. items];
    }

    /// <summary>A currency's code, in capitals.</summary>
    public string? Currency(Column column) => Spelling.CurrencyCode(Name(column));

    public double? Number(Column column) => Cell(column) is { IsEmpty: false } cell ? Number(column, cell) : null;

    public double[]? Numbers(Column column) => Cell(column).IsEmpty ? null : List<double>(column, Number);

    public int? Integer(Column column) => Number(column) is { } number
        ? NumberText.Whole(number) ?? Refuse<int>(column, $"{Spelling.Quote(Cell(column))} is not a whole number of ordinary size.")
        : null;

    public DateOnly? Date(Column column) => Cell(column) is { IsEmpty: false } cell ? Date(column, cell) : null;

    public DateOnly[]? Dates(Column column) => Cell(column).IsEmpty ? null : List<DateOnly>(column, Date);

    public Tenor? Frequency(Column column) => Cell(column) is { IsEmpty: false } cell
        ? TenorText.Frequency(cell) ?? Refuse<Tenor>(column, TenorText.Complaint(cell))
        : null;

    public bool? Flag(Column column) => Keyword(column, Keywords.YesNo);

    public CreditRating? Rating(Column column) => CreditRatings.TryParse(Cell(column).ToString(), out var rating)
        ? rating
        : Refuse<CreditRating>(column, $"{Spelling.Quote(Cell(column))} is not a rating such as AA, BBB- or Baa3. Leave the cell blank for an unrated name.");

    public T? Keyword<T>(Column column)
        where T : struct, Enum => Keyword(column, EnumWords<T>.Plain);

    public T? Keyword<T>(Column column, Keywords<T> words)
        where T : struct => TryKeyword(column, words, out var meaning) ? meaning : null;

    public bool TryKeyword<T>(Column column, Keywords<T> words, out T meaning)
    {
        meaning = default!;
        var cell = Cell(column);
        bool found = !cell.IsEmpty && words.TryRead(cell, out meaning);
        if (!found && !cell.IsEmpty)
        {
            Error(column, words.Complaint(cell));
        }

        return found;
    }

    private bool IsName(Column column, ReadOnlySpan<char> text)
    {
        if (text.Length > InputLimits.NameCharacters)
        {
            Error(column, $"A name may have at most {InputLimits.NameCharacters} characters.");
        }

        return text.Length is > 0 and <= InputLimits.NameCharacters && IsText(column, text);
    }

    private bool IsText(Column column, ReadOnlySpan<char> text)
    {
        bool isFailure = text is "#N/A" or "#REF!" or "#VALUE!" or "#NAME?" or "#DIV/0!" or "#NUM!" or "#NULL!" or "#SPILL!" or "#CALC!" or WorkbookRows.Uncomputed;
        if (isFailure)
        {
            Error(column, $"{Spelling.Quote(text)} is a spreadsheet's error, not a value.");
        }

        return !text.IsEmpty && !isFailure;
    }

    private string? Name(Column column, ReadOnlySpan<char> text) =>
        names.TryGetValue(text, out string? name) ? name : IsName(column, text) ? names[text] = Spelling.Name(text) : null;

    private double? Number(Column column, ReadOnlySpan<char> text)
    {
        var reading = NumberText.Read(text);
        if (reading.Fits == Convention.None)
        {
            return Refuse<double>(column, NumberText.Complaint(text));
        }

        if (!reading.IsAmbiguous || rows.IsTyped(header[column]))
        {
            return reading.Under(Convention.First);
        }

        // Only where commas part the cells is 1.234 known to come from a place that writes decimal points.
        bool usual = reading.IsUsuallyFirst && rows.Separator == ',';
        return reading.Under(survey.Decided(column, usual) ?? survey.Decide(column, usual, Place(column), NumberText.Ambiguity(text, reading)));
    }

    private DateOnly? Date(Column column, ReadOnlySpan<char> text)
    {
        var reading = DateText.Read(text);
        if (reading.Fits == Convention.None)
        {
            return Refuse<DateOnly>(column, DateText.Complaint(text));
        }

        if (rows.CountsFrom1904 && DateText.IsSerial(text))
        {
            return Refuse<DateOnly>(column, $"{Spelling.Quote(text)} may count days from 1900 or, as this workbook does, from 1904. Format the cell as a date, and check it.");
        }

        if (rows.Separator is null)
        {
            WatchForHalfConvertedDates(column, reading);
        }

        bool usual = reading.IsUsuallyFirst;
        return reading.Under(!reading.IsAmbiguous
            ? Convention.First
            : survey.Decided(column, usual) ?? survey.Decide(column, usual, Place(column), DateText.Ambiguity(text, reading)));
    }

    /// <summary>A spreadsheet that expects the other order takes 01/02 for a date, wrongly, and leaves 31/01 as text.</summary>
    private void WatchForHalfConvertedDates(Column column, Reading<DateOnly> reading)
    {
        var (converted, left) = halfConverted.GetValueOrDefault(column.Ordinal);
        converted |= rows.IsTyped(header[column]) && reading.First.Day <= 12;
        left |= reading.Evidence != Convention.None;
        halfConverted[column.Ordinal] = (converted, left);
        if (converted && left)
        {
            WarnOnce(column.Name, $"The column {column.Name} holds both dates and text. Check that the spreadsheet did not swap day and month in the dates.");
        }
    }

    private T[] List<T>(Column column, ItemReader<T> read)
        where T : struct
    {
        var cell = Cell(column);
        var items = new T[cell.Count(ListSeparator) + 1];
        int count = 0;
        foreach (var item in cell.Split(ListSeparator))
        {
            if (read(column, Spelling.Trim(cell[item])) is not { } value)
            {
                break;
            }

            items[count++] = value;
        }

        return items;
    }

    private T? Refuse<T>(Column column, string message)
        where T : struct
    {
        Error(column, message);
        return null;
    }
}
