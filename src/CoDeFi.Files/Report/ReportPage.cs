using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>
/// Writes a page that needs nothing but itself. Users' text enters it only as JSON, whose encoder escapes everything that
/// means something in HTML, and the scripts show it only as text nodes. The page's policy forbids any other script and
/// any request.
/// </summary>
internal static class ReportPage
{
    private static readonly string[] SharedScripts = ["page.js", "table.js", "chart.js"];

    /// <param name="stream">Takes the page.</param>
    /// <param name="title">Our own words, never a user's.</param>
    /// <param name="data">What the scripts find in <c>data</c>.</param>
    /// <param name="scripts">The files of <c>Assets</c> that draw it.</param>
    public static void Write(Stream stream, string title, object data, params string[] scripts)
    {
        string style = Asset("page.css"), script = "'use strict';\n" + string.Concat(SharedScripts.Concat(scripts).Select(Asset));
        WriteText(stream, $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src '{Hash(style)}'; script-src '{Hash(script)}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This report is drawn by a script inside the page. Open it in a browser that runs scripts.</noscript>
            <script id="data" type="application/json">
            """);
        using (var writer = new Utf8JsonWriter(stream))
        {
            new JsonTree(writer, JsonNamingPolicy.CamelCase, writesNulls: false).Write(data);
        }

        WriteText(stream, $"</script>\n<script>{script}</script>\n</body>\n</html>\n");
    }

    // A browser hashes the text after it has turned every line ending into a line feed.
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static void WriteText(Stream stream, string text) => stream.Write(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n")));
}
