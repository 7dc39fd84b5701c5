using System.Buffers;
using System.Globalization;
using System.Text;

namespace CoDeFi.Files;

/// <summary>Writes a CSV table in UTF-8 with a dot, ISO dates and every digit that a number needs to be read back exactly.</summary>
internal sealed class CsvTable : IDisposable
{
    private const int BufferBytes = 1 << 15;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>A spreadsheet runs a cell that starts with one of these as a formula.</summary>
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r\uFF1D\uFF0B\uFF0D\uFF20");

    private readonly Stream stream;
    private readonly string name;
    private readonly IReadOnlyList<string> columns;

    /// <summary>Each column's last cell and its place in the buffer. Most cells repeat the one above, and are copied from there.</summary>
    private readonly (Cell Cell, int Start, int Length)[] above;
    private byte[] buffer = new byte[BufferBytes];
    private int length;

    /// <param name="stream">Stays open.</param>
    /// <param name="name">What to call the table if a figure is not finite.</param>
    /// <param name="columns">The header.</param>
    public CsvTable(Stream stream, string name, IReadOnlyList<string> columns)
    {
        (this.stream, this.name, this.columns) = (stream, name, columns);
        above = new (Cell, int, int)[columns.Count];
        Write([.. columns.Select(column => (Cell)column)]);
    }

    /// <exception cref="ArithmeticException">A number is NaN or infinite.</exception>
    public void Write(ReadOnlySpan<Cell> row)
    {
        for (int column = 0; column < row.Length; column++)
        {
            ref readonly var cell = ref row[column];
            ref var last = ref above[column];
            var room = Room(cell.Text);
            if (cell.Number is { } number && !double.IsFinite(number))
            {
                throw NotFinite(row[0].Text, column);
            }

            if (!ReferenceEquals(cell.Text, last.Cell.Text) || cell.Number != last.Cell.Number || cell.Date != last.Cell.Date)
            {
                last = (cell, length, Format(cell, room));
            }
            else if (last.Length > 0)
            {
                buffer.AsSpan(last.Start, last.Length).CopyTo(room);
            }

            room[last.Length] = (byte)(column + 1 < row.Length ? ',' : '\n');
            length += last.Length + 1;
        }

        if (length > BufferBytes / 2)
        {
            Flush();
        }
    }

    public void Dispose()
    {
        Flush();
        stream.Flush();
    }

    private static int Format(in Cell cell, Span<byte> room)
    {
        switch (cell)
        {
            case { Number: { } number }:
                return ShortestDecimal.Write(number, room);
            case { Date: { } date }:
                date.TryFormat(room, out int written, "O", CultureInfo.InvariantCulture);
                return written;
            case { Text: { Length: > 0 } text }:
                text = FormulaStarts.Contains(text[0]) ? "'" + text : text;
                return Encoding.UTF8.GetBytes(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text, room);
            default:
                return 0;
        }
    }

    /// <summary>Enough for any number or date, or for the text in quotes at three bytes a character, and for a separator.</summary>
    private Span<byte> Room(string? text)
    {
        int needed = length + ShortestDecimal.MostBytes + (3 * (text?.Length ?? 0));
        if (needed > buffer.Length)
        {
            Array.Resize(ref buffer, 2 * needed);
        }

        return buffer.AsSpan(length);
    }

    private ArithmeticException NotFinite(string? row, int column) => new($"The figure {columns[column]} of {Spelling.Quote(row)} in {name} is not a finite number.");

    private void Flush()
    {
        int filled = length;
        length = 0;
        Array.Clear(above);
        stream.Write(buffer, 0, filled);
    }
}
