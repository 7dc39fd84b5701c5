using System.Runtime.CompilerServices;

namespace CoDeFi.Files;

/// <summary>A file's rows as text, one at a time. The cells of a row share one buffer, so reading allocates nothing.</summary>
internal abstract class RowSource(ProblemLog log) : IDisposable
{
    private readonly (int Start, int End, bool IsTyped)[] cells = new (int, int, bool)[InputLimits.Columns];
    private char[] text = new char[1024];
    private int length;
    private int openStart;
    private bool hasText;

    /// <summary>The row as a spreadsheet numbers it, from 1, blank rows included.</summary>
    public int Number { get; private set; }

    public int Count { get; private set; }

    /// <summary>The header's row, once the table is read for its data; otherwise 0.</summary>
    public int HeaderRow { get; set; }

    /// <summary>The character between cells; null in a workbook.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether these are the rows of a workbook whose day zero is 1 January 1904.</summary>
    public virtual bool CountsFrom1904 => false;

    /// <summary>How many cells hold more than blanks.</summary>
    public int Filled => Enumerable.Range(0, Count).Count(cell => !this[cell].IsEmpty);

    public bool IsBlank => !hasText;

    protected ProblemLog Log => log;

    /// <summary>What the cell being built holds so far.</summary>
    protected ReadOnlySpan<char> OpenCell => text.AsSpan(openStart..length);

    /// <summary>A cell, trimmed; empty if the row has no such cell.</summary>
    public ReadOnlySpan<char> this[int cell] => (uint)cell < Count ? new(text, cells[cell].Start, cells[cell].End - cells[cell].Start) : [];

    /// <summary>Whether a workbook stored the cell as a number or date, so that its spelling is ours and not the user's.</summary>
    public bool IsTyped(int cell) => (uint)cell < Count && cells[cell].IsTyped;

    public bool Next()
    {
        (Count, length, openStart, hasText) = (0, 0, 0, false);
        Number++;
        bool found = ReadRow();
        return found && Number > InputLimits.Rows ? throw log.Refusal("", $"A table may have at most {InputLimits.Rows:N0} rows.") : found;
    }

    public abstract void Dispose();

    protected abstract bool ReadRow();

    protected void Append(ReadOnlySpan<char> characters)
    {
        if (length + characters.Length > text.Length)
        {
            if (length + characters.Length > InputLimits.RowCharacters)
            {
                throw log.Refusal($"row {Number}", $"A row may have at most {InputLimits.RowCharacters:N0} characters. Is a closing quote missing?");
            }

            Array.Resize(ref text, Math.Min(2 * (length + characters.Length), InputLimits.RowCharacters));
        }

        characters.CopyTo(text.AsSpan(length));
        length += characters.Length;
    }

    /// <summary>Appends text in which every separator ends a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void AppendCells(ReadOnlySpan<char> characters, char separator)
    {
        int first = length;
        Append(characters);
        for (int i = 0; i < characters.Length; i++)
        {
            if (characters[i] == separator)
            {
                EndCellAt(first + i, isTyped: false);
                openStart++;
            }
        }
    }

    protected void EndCell(bool isTyped = false) => EndCellAt(length, isTyped);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndCellAt(int end, bool isTyped)
    {
        int start = openStart;
        openStart = end;
        while (start < end && Spelling.IsBlank(text[start]))
        {
            start++;
        }

        while (start < end && Spelling.IsBlank(text[end - 1]))
        {
            end--;
        }

        hasText |= start < end;
        if (Count < cells.Length)
        {
            cells[Count++] = (start, end, isTyped);
        }
        else if (start < end)
        {
            throw TooWide();
        }
    }

    private InputException TooWide() => log.Refusal($"row {Number}", $"A table may have at most {InputLimits.Columns:N0} columns.");
}
