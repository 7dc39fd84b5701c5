using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace CoDeFi.Files;

/// <summary>Finds a text file's encoding: by its byte-order mark, else UTF-32, UTF-16 or UTF-8 by their shape, else a code page.</summary>
internal static class TextDecoder
{
    private const int BufferBytes = 1 << 14;
    private const string Help = "Save it as UTF-8, or name its code page in run.json, as in \"input\": {\"encoding\": \"windows-1251\"}.";

    public static Encoding? CodePageNamed(string name) => Spelling.Key(name) switch
    {
        "latin1" or "iso88591" => Encoding.Latin1,
        ['c', 'p', .. var digits] when ushort.TryParse(digits, out ushort number) => CodePagesEncodingProvider.Instance.GetEncoding(number),
        _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
    };

    public static TextReader Open(InputFile file, Encoding encoding) =>
        new StreamReader(file.Open(), encoding, detectEncodingFromByteOrderMarks: true, BufferBytes);

    /// <param name="file">Read to its end, unless it is UTF-16 or UTF-32.</param>
    /// <param name="codePage">The encoding to take if the file is not Unicode; null takes Windows-1252, with a warning.</param>
    /// <param name="log">Takes that warning.</param>
    public static Encoding Detect(InputFile file, Encoding? codePage, ProblemLog log)
    {
        var start = file.Start(4);
        if (start is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x1F, 0x8B, ..])
        {
            throw log.Refusal("", "This is a workbook or an archive, not text. A workbook's name must end in .xlsx.");
        }

        if (Wide(start) is { } wide)
        {
            return wide;
        }

        var (sequences, faults, line) = SurveyUtf8(file);
        if (faults == 0)
        {
            return Encoding.UTF8;
        }

        if (start is [0xEF, 0xBB, 0xBF, ..] || (codePage is null && sequences >= faults))
        {
            throw log.Refusal($"line {line}", $"The file is partly UTF-8, but this line has another encoding. {Help}");
        }

        if (codePage is null)
        {
            log.Warn($"line {line}", $"The encoding is not UTF-8, so the file is read as Windows-1252. If that is wrong: {Help}");
        }

        return codePage ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private static Encoding? Wide(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF] or [0, 0, 0, not 0] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Counts the characters beyond ASCII and the bytes that are no UTF-8, and finds the first such byte's line.</summary>
    private static (long Sequences, long Faults, long Line) SurveyUtf8(InputFile file)
    {
        using var stream = file.Open();
        var bytes = new byte[BufferBytes];
        var characters = new char[BufferBytes];
        long sequences = 0, faults = 0, line = 1;
        int kept = 0;
        for (bool atEnd = false; !atEnd;)
        {
            int count = stream.Read(bytes.AsSpan(kept));
            atEnd = count == 0;
            var rest = bytes.AsSpan(0, kept + count);
            while (!rest.IsEmpty)
            {
                var status = Utf8.ToUtf16(rest, characters, out int read, out int written, replaceInvalidSequences: false, isFinalBlock: atEnd);
                sequences += read == written ? 0 : CountBeyondAscii(characters.AsSpan(0, written));
                line += faults == 0 ? rest[..read].Count((byte)'\n') : 0;
                rest = rest[read..];
                if (status != OperationStatus.InvalidData)
                {
                    break;
                }

                faults++;
                rest = rest[1..];
            }

            // A character may straddle two reads.
            kept = rest.Length;
            rest.CopyTo(bytes);
        }

        return (sequences, faults, line);
    }

    private static int CountBeyondAscii(ReadOnlySpan<char> text)
    {
        int count = 0;
        foreach (char character in text)
        {
            count += char.IsAscii(character) ? 0 : 1;
        }

        return count;
    }
}
