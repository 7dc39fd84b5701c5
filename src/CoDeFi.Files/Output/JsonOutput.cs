using System.Text.Encodings.Web;
using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>Writes results as JSON: snake case, the same bytes on every system, and an exception in place of a NaN.</summary>
internal static class JsonOutput
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",

        // Keeps names and expressions such as S >= 125 legible. These files are never pasted into a page.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write(Stream stream, object value)
    {
        using (var writer = new Utf8JsonWriter(stream, Options))
        {
            new JsonTree(writer, JsonNamingPolicy.SnakeCaseLower, writesNulls: true).Write(value);
        }

        stream.WriteByte((byte)'\n');
    }
}
