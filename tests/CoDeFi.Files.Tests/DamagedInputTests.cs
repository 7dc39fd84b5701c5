using System.Text;
using System.Text.RegularExpressions;
using CoDeFi.Capital;
using CoDeFi.Finance;
using CoDeFi.Solver;

namespace CoDeFi.Files.Tests;

/// <summary>Whatever is done to a file, reading and checking it ends in a result or in messages that name a file.</summary>
public partial class DamagedInputTests
{
    private const int Rounds = 250;

    private static readonly string[] Tokens =
    [
        "", " ", "0", "-1", "1e308", "1e-320", "99999999999", "NaN", "null", "true", "0D", "150Y", "1D", "1900-01-01", "2200-12-31", "2026-01-15", "01/02/2030", "1,234",
        "\"", "'", ",", ";", "|", "\n", "\r", "\0", "{", "}", "[", "]", "<", ">", "&", "/", "\\ud800", "%", "é", "EUR", "USD", "Bermudan", "Zero",
    ];

    [Theory]
    [InlineData("market.json")]
    [InlineData("run.json")]
    [InlineData("trades.csv")]
    [InlineData("netting-sets.csv")]
    [InlineData("counterparties.csv")]
    public void A_damaged_file_of_a_book_gives_a_book_or_messages(string name)
    {
        string text = StarterBook.Files().Text(name);

        AssertSurvives(random => SampleBook.With((name, Bytes(Damage(text, random), random))));
    }

    [Fact]
    public void A_damaged_workbook_gives_a_book_or_messages() => AssertSurvives(random =>
    {
        var workbook = new Xlsx().Sheet("Trades", Xlsx.Cells(SampleBook.Trades), merged: "A1:A1");
        byte[] bytes = workbook.ToBytes(xml => random.Next(4) == 0 ? Damage(xml, random) : xml);
        bytes[random.Next(bytes.Length)] ^= (byte)(random.Next(4) == 0 ? random.Next(256) : 0);
        return SampleBook.With(("trades.xlsx", bytes));
    });

    [Fact]
    public void Damaged_ore_files_give_a_book_or_messages()
    {
        string[] trades = [.. OreTests.Twins.Select(row => row.Data.Item2)];

        AssertSurvives(
            random => SampleBook.With(
                ("portfolio.xml", Bytes(OreSamples.Portfolio(Damage(trades[random.Next(trades.Length)], random, Values())), random)),
                ("netting.xml", Bytes(random.Next(4) == 0 ? Damage(OreSamples.Agreement, random, Values()) : OreSamples.Agreement, random))),
            6 * Rounds);
    }

    [Fact]
    public void A_damaged_problem_gives_a_problem_or_messages()
    {
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var file = InputFile.Of("problem.json", Bytes(Damage(ProblemReaderTests.Text, random), random));

            if (Record.Exception(() => CheckedProblem.From(ProblemReader.Read(file), file.Name)) is { } error)
            {
                Assert.True(error is InputException { Problems.Count: > 0 }, $"Seed {seed}: {error}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    [Fact]
    public void No_row_of_a_table_is_lost_without_a_word()
    {
        string[] lines = StarterBook.Files().Text("trades.csv").TrimEnd().Split('\n');
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var reading = SampleBook.ReadTrades(string.Join('\n', lines.Select((line, row) => row > 0 && random.Next(3) == 0 ? Damage(line, random) : line)));

            Assert.True(reading.Book!.Trades.Count == lines.Length - 1 || reading.Problems.Count > 0, $"Seed {seed}");
        }
    }

    private static void AssertSurvives(Func<Random, MemoryFiles> damaged, int rounds = Rounds)
    {
        int refused = 0;
        for (int seed = 0; seed < rounds; seed++)
        {
            var files = damaged(new Random(seed));
            IReadOnlyList<InputProblem> problems = [];

            var error = Record.Exception(() => problems = ReadAndCheck(files));

            Assert.True(error is null, $"Seed {seed}: {error}");
            Assert.All(problems, problem => Assert.True(problem.File.Length > 0 && problem.Message.Length is > 0 and < 1000, $"Seed {seed}: {problem}"));
            refused += problems.Any(problem => problem.Severity == Severity.Error) ? 1 : 0;
        }

        Assert.InRange(refused, 1, rounds - 1);
    }

    private static IReadOnlyList<InputProblem> ReadAndCheck(MemoryFiles files)
    {
        var reading = SampleBook.Read(files);
        if (reading.Book is null)
        {
            Assert.NotEmpty(reading.Errors());
            return reading.Problems;
        }

        var check = BookValidation.Check(reading.Book, TestContext.Current.CancellationToken);
        return reading.ProblemsWith(CapitalValidation.Extend(check).Problems);
    }

    /// <summary>Mostly swaps a whole value for another, which gets past the syntax; sometimes cuts or inserts anywhere.</summary>
    private static string Damage(string text, Random random, Regex? values = null)
    {
        for (int count = random.Next(1, 3); count > 0 && text.Length > 0; count--)
        {
            var words = (values ?? Words()).Matches(text);
            int start = random.Next(text.Length), length = Math.Min(random.Next(3) * random.Next(20), text.Length - start);
            if (words.Count > 0 && random.Next(5) > 0)
            {
                var word = words[random.Next(words.Count)];
                (start, length) = (word.Index, word.Length);
            }

            text = text[..start] + Tokens[random.Next(Tokens.Length)] + text[(start + length)..];
        }

        return text;
    }

    private static byte[] Bytes(string text, Random random)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        if (bytes.Length > 0 && random.Next(20) == 0)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return bytes;
    }

    [GeneratedRegex(@"[\w./-]+")]
    private static partial Regex Words();

    [GeneratedRegex(@"(?<=>)[\w./-]+(?=<)|<(\w+)>[^<]*</\1>")]
    private static partial Regex Values();
}
