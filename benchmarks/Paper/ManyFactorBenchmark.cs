using System.Text.Json;
using System.Text.Json.Nodes;

namespace CoDeFi.Benchmarks;

/// <summary>Times whole <c>codefi solve</c> processes on many-factor contracts, and sets their values beside exact or published ones.</summary>
internal static class ManyFactorBenchmark
{
    public static void Run()
    {
        var program = Path.Combine(PublishedProgram.Publish("client"), "codefi");
        var file = Path.Combine(Checkout.Root, "artifacts", "many-factors.json");
        double[] unequal = [.. Enumerable.Range(1, 10).Select(stock => 0.1 + (stock / 20.0))];

        // Intervals: Becker, Cheridito and Jentzen, Deep optimal stopping (2019), Tables 1 and 2.
        (string Name, JsonObject Problem, string Reference, string Target)[] cases =
        [
            ("Bermudan best-of, 64", BestOf(64), $"{PaperFigures.Exact(64):F6}, exact", "5 s"),
            ("Max-call, 10", MaxCall(10, 0.2), "38.300 to 38.367", ""),
            ("Max-call, 10, volatilities 15% to 60%", MaxCall(10, JsonSerializer.SerializeToNode(unequal)!), "104.603 to 104.864", ""),
            ("Max-call, 50", MaxCall(50, 0.2), "69.560 to 69.945", ""),
            ("Max-call, 100", MaxCall(100, 0.2), "83.357 to 83.862", "10 s"),
            ("Max-call, 500", MaxCall(500, 0.2), "116.210 to 116.685", "60 s, 2 GB"),
        ];
        MarkdownTable.Start($"Whole process, {Environment.ProcessorCount} cores", "Contract, factors", "`value`", "`error`", "`mesh_value`", "Reference", "Seconds", "CPU seconds", "GB", "Target");
        foreach (var (name, problem, reference, target) in cases)
        {
            File.WriteAllText(file, problem.ToJsonString());
            var before = ChildSeconds();
            var run = PublishedProgram.Measure(program, "solve", file, "--json");
            var result = JsonElement.Parse(run.Output).GetProperty("contracts")[0];
            string[] values = [$"{result.Number("value"):G6}", $"{result.Number("error"):G2}", $"{result.Number("mesh_value"):G6}"];
            MarkdownTable.Row([name, .. values, reference, $"{run.Seconds:F1}", $"{ChildSeconds() - before:F1}", $"{run.Gigabytes:F2}", target]);
        }
    }

    /// <summary>The processor time of this process's finished children, which Linux alone reports: fields 16 and 17 of its status, in hundredths.</summary>
    private static double? ChildSeconds() => OperatingSystem.IsLinux()
        ? File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15].Sum(long.Parse) / 100.0
        : null;

    private static JsonObject BestOf(int count) => Call(rate: 0, count, spot: 1, yield: 0, volatility: 0.1, maturity: 10, dates: 10);

    private static JsonObject MaxCall(int count, JsonNode volatility) => Call(rate: 0.05, count, spot: 100, yield: 0.1, volatility, maturity: 3, dates: 9);

    private static JsonObject Call(double rate, int count, int spot, double yield, JsonNode volatility, double maturity, int dates) => new()
    {
        ["rate"] = rate,
        ["factors"] = new JsonArray(new JsonObject { ["name"] = "S", ["count"] = count, ["model"] = "lognormal", ["spot"] = spot, ["yield"] = yield, ["volatility"] = volatility }),
        ["contracts"] = new JsonArray(new JsonObject { ["id"] = "call", ["payoff"] = $"max(max(S) - {spot}, 0)", ["maturity"] = maturity, ["exercise"] = dates }),
    };
}
