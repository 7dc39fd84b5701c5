namespace CoDeFi.Benchmarks;

/// <summary>One line of the table of speed targets.</summary>
internal sealed record SpeedRow(string Work, string Measured, string Target, bool Met);

/// <summary>Prints the table of speed targets. Arguments name the groups of rows to measure; without any, all are.</summary>
internal static class SpeedBenchmark
{
    public static void Run(string[] chosen)
    {
        var scratch = Directory.CreateTempSubdirectory("codefi-speed-");
        try
        {
            var codefi = Path.Combine(PublishedProgram.Publish("client"), "codefi");
            var books = new BookSpeed(codefi, scratch.FullName);
            var solver = new SolverSpeed(codefi, scratch.FullName);
            var groups = new Dictionary<string, Func<IEnumerable<SpeedRow>>>
            {
                ["book"] = books.Bank,
                ["million"] = books.TenTimesTheBank,
                ["small"] = books.SmallJobs,
                ["sensitivities"] = books.Sensitivities,
                ["americans"] = solver.Americans,
                ["max-call"] = solver.FiveStockMaxCall,
            };
            if (chosen.Except(groups.Keys).Any())
            {
                throw new ArgumentException($"The groups are {string.Join(", ", groups.Keys)}.");
            }

            MarkdownTable.Start($"{Environment.ProcessorCount} processors", "Work", "Measured", "Target", "Met");
            foreach (var row in groups.Where(group => chosen.Length == 0 || chosen.Contains(group.Key)).SelectMany(group => group.Value()))
            {
                MarkdownTable.Row(row.Work, row.Measured, row.Target, row.Met ? "yes" : "no");
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
