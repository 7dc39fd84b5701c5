using System.Text;
using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>Parses JSON in any encoding, with comments and trailing commas.</summary>
internal static class JsonFile
{
    private const int FormatVersion = 1;

    private static readonly JsonDocumentOptions Options = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = InputLimits.Nesting,
    };

    /// <summary>Reads a file that holds one object. Null if it is no JSON or no object; the log has the cause.</summary>
    public static T? Read<T>(InputFile file, InputFormat format, ProblemLog log, Func<JsonFields, T?> read)
        where T : class => log.Attempt(() =>
        {
            using var document = Parse(Decode(file, format, log), log);
            return new JsonItem(document.RootElement, log).Object(fields =>
            {
                // Editors find the schema through this key.
                fields.Ignore("$schema");
                return fields.Optional("format_version") is { } version && version.Integer() is not (null or FormatVersion)
                    ? throw version.Refusal($"Only format {FormatVersion} is read. A later format needs a later version of codefi.")
                    : read(fields);
            });
        });

    private static string Decode(InputFile file, InputFormat format, ProblemLog log)
    {
        using var stream = file.Open();
        var content = InputLimits.ReadAtMost(stream, InputLimits.JsonBytes)
            ?? throw log.Refusal("", $"A JSON file may have at most {InputLimits.JsonBytes >> 20} MB.");
        var held = InputFile.Of(file.Name, content.ToArray());
        using var reader = TextDecoder.Open(held, TextDecoder.Detect(held, format.CodePage, log));
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static JsonDocument Parse(string text, ProblemLog log)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw log.Refusal("", "The file is empty.");
        }

        try
        {
            return JsonDocument.Parse(text, Options);
        }
        catch (JsonException error)
        {
            int line = (int)(error.LineNumber ?? 0);
            byte[] bytes = Encoding.UTF8.GetBytes(text.Split('\n', line + 2).ElementAtOrDefault(line) ?? "");
            int at = (int)Math.Min(error.BytePositionInLine ?? 0, bytes.Length);
            string rest = Encoding.UTF8.GetString(bytes.AsSpan(at));
            throw log.Refusal($"line {line + 1}, character {Encoding.UTF8.GetCharCount(bytes, 0, at) + 1}", Explain(error, rest));
        }
    }

    private static string Explain(JsonException error, string rest) => rest switch
    {
        ['\'' or '\u201C' or '\u201D' or '\u201E', ..] => $"This is not valid JSON at {Spelling.Quote(rest)}: keys and text need straight double quotes.",
        ['\u00A0', ..] => "This is not valid JSON: it has a no-break space, as in text copied from a web page.",
        ['#', ..] => "This is not valid JSON: a comment starts with //, not #.",
        ['`', ..] => "This is not valid JSON: remove the code fence (```).",
        _ => $"This is not valid JSON{(rest.Length > 0 ? " at " + Spelling.Quote(rest) : "")}: {Cause(error)}",
    };

    /// <summary>The parser's first sentence; the rest speaks to programmers.</summary>
    private static string Cause(JsonException error)
    {
        string cause = error.Message.Split(" LineNumber:")[0].Split(", when isFinalBlock")[0];
        cause = cause.StartsWith("Expected depth to be zero", StringComparison.Ordinal) ? "The file ends before all brackets are closed." : cause;
        return Spelling.Printable(cause.Length > 200 ? cause[^200..] : cause);
    }
}
