using System.Text.Json;
using System.Text.RegularExpressions;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>
/// What users' scripts rely on since 1.0. The files beside this one are never edited, only added to. Each line of the lists
/// must still hold, though there may be new flags and keys, and new columns after the old.
/// </summary>
public sealed class ReleasedInterfaceTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public async Task Every_command_has_its_flags_and_an_example()
    {
        foreach (var words in File.ReadLines(Released("commands.txt")).Select(line => line.Split(' ')))
        {
            var help = (await Product.CodefiAsync(words[0], "--help")).Expect().Output;
            Assert.Contains($"Example: codefi {words[0]} ", help);
            Assert.Equal([], words[1..].Except(Regex.Matches(help, @"^  (--[a-z-]+|<[A-Z]+>)", RegexOptions.Multiline).Select(match => match.Groups[1].Value)));
        }

        Assert.Contains("Example:", (await Product.CodefiAsync("--help")).Expect().Output);
        Assert.Contains("Example:", (await Product.RunAsync(Product.Command(Product.Silo, "--help"))).Expect().Output);
    }

    [Fact]
    public async Task A_book_with_every_column_is_read_and_gives_the_same_tables_and_keys()
    {
        var outcome = await Product.CodefiAsync("run", Released("book"), "--out", scratch.Root, "--keep-going", "--sensitivities");

        Assert.DoesNotContain("is not known", outcome.Expect(3).Errors);
        Assert.StartsWith("broken,", Assert.Single(File.ReadLines(scratch["left-out.csv"]).Skip(1)));
        AssertOutline("run.txt");
    }

    [Fact]
    public async Task A_what_if_gives_the_same_tables_and_keys()
    {
        (await Product.CodefiAsync("what-if", Released("book"), Released("added.csv"), "--out", scratch.Root, "--keep-going")).Expect(3);

        AssertOutline("what-if.txt");
    }

    [Fact]
    public async Task A_problem_with_an_arbitrage_gives_the_same_keys_and_surface()
    {
        var outcome = await Product.CodefiAsync("solve", Released("problem.json"), "--json", "--surface", scratch["surface.csv"]);

        scratch.Write("output.json", outcome.Expect(3).Output);
        AssertOutline("solve.txt");
    }

    public void Dispose() => scratch.Dispose();

    private static string Released(string name) => Path.Combine(Product.Root, "tests", "CoDeFi.EndToEnd.Tests", "Released", name);

    /// <summary>A table's header, or for JSON the path of each value with its kind.</summary>
    private static IEnumerable<string> Outline(string path) => Path.GetExtension(path) switch
    {
        ".csv" => [File.ReadLines(path).First()],
        ".json" => Leaves(JsonElement.Parse(File.ReadAllText(path)), ""),
        _ => [],
    };

    private static IEnumerable<string> Leaves(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(key => Leaves(key.Value, $"{path}.{key.Name}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Leaves(item, $"{path}[]")).DefaultIfEmpty($"{path}[]"),
        JsonValueKind.Number => [$"{path} number"],
        JsonValueKind.String => [$"{path} text"],
        JsonValueKind.Null => [path],
        _ => [$"{path} flag"],
    };

    private void AssertOutline(string list)
    {
        string[] found = [.. Directory.GetFiles(scratch.Root).SelectMany(path => Outline(path).Select(line => $"{Path.GetFileName(path)} {line}"))];
        Assert.All(File.ReadLines(Released(list)), line => Assert.Contains(found, now => now == line || now.StartsWith($"{line},", StringComparison.Ordinal)));
    }
}
