using System.Diagnostics;
using System.Text.Json;
using CoDeFi.Files;
using CoDeFi.Solver;

namespace CoDeFi.Benchmarks;

/// <summary>Early exercise on one stock and on five, with each value's distance from its reference.</summary>
internal sealed class SolverSpeed(string codefi, string scratch)
{
    private const int Rounds = 3;

    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public IEnumerable<SpeedRow> Americans()
    {
        const double Spot = 100, Rate = 0.05, Yield = 0.02, Volatility = 0.25;
        var random = new Random(1);
        var options = Enumerable.Range(0, 1000).Select(i => new { Call = i % 2 == 0, Strike = random.Next(70, 131), Days = random.Next(30, 1096) }).ToArray();
        var peer = QuantLibPeer.Ask("americans", Save(new { Spot, Rate, Yield, Volatility, options }));
        var problem = ProblemReader.Read(InputFile.At(Save(new
        {
            Rate,
            Factors = new[] { new { Name = "S", Model = "lognormal", Spot, Yield, Volatility } },
            Contracts = options.Select((option, i) => new
            {
                Id = $"{i}",
                Payoff = option.Call ? $"max(S - {option.Strike}, 0)" : $"max({option.Strike} - S, 0)",
                Maturity = option.Days / 365.0,
                Exercise = "american",
            }),
        })));

        // The first call also compiles the code, which QuantLib has had done beforehand; it is reported apart.
        var (solution, firstCall) = Time(problem, threads: 2);
        var seconds = Enumerable.Range(0, Rounds).Min(_ => Time(problem, threads: 2).Seconds);
        var oneThread = Enumerable.Range(0, Rounds).Min(_ => Time(problem, threads: 1).Seconds);
        var worst = solution.Contracts.Zip(peer.GetProperty("exact").EnumerateArray().Select(exact => exact.GetDouble()))
            .Max(pair => Math.Abs(pair.First.Value - pair.Second) / Math.Max(5e-4 * pair.Second, 2e-5 * Spot));
        var ratio = peer.Number("seconds") / seconds;
        yield return new(
            "1,000 American options within 0.05% or 0.002% of spot",
            $"{seconds:F2} s ({firstCall:F2} s on the first call), worst error {worst:P0} of that; {ratio:F1} × QuantLib's finite differences ({peer.Number("seconds"):F1} s on one core, all on {peer.GetProperty("grid")}), "
                + $"or {peer.Number("seconds") / oneThread:F1} × on one thread and {peer.Number("seconds") / firstCall:F1} × on the first call. "
                + $"Its fixed-point engine, for plain Americans only, takes {peer.Number("fixed_point_seconds"):F2} s",
            "5 ×",
            ratio >= 5 && worst <= 1);
    }

    // The reference is in Becker, Cheridito and Jentzen, "Deep optimal stopping" (2019), Table 1.
    public IEnumerable<SpeedRow> FiveStockMaxCall()
    {
        const double Reference = 26.156;
        var peer = QuantLibPeer.Ask("max-call");
        var (run, value) = Solve(new
        {
            Rate = 0.05,
            Factors = new[] { new { Name = "S", Count = 5, Model = "lognormal", Spot = 100, Yield = 0.1, Volatility = 0.2 } },
            Contracts = new[] { new { Id = "call", Payoff = "max(max(S) - 100, 0)", Maturity = 3, Exercise = 9 } },
        });
        var ratio = peer.Number("seconds") / run.Seconds;
        yield return new(
            "Five-stock max-call within 0.2%",
            $"{run.Seconds:F1} s for the whole process, {(value / Reference) - 1:+0.00%;-0.00%}; {ratio:F1} × QuantLib's least squares ({peer.Number("seconds"):F1} s on one core, {(peer.Number("value") / Reference) - 1:+0.0%;-0.0%})",
            "3 ×",
            ratio >= 3 && Math.Abs((value / Reference) - 1) <= 0.002);
    }

    private static (Solution Solution, double Seconds) Time(Problem problem, int threads)
    {
        var clock = Stopwatch.StartNew();
        return (MeshSolver.Solve(problem, new SolveOptions { Threads = threads }), clock.Elapsed.TotalSeconds);
    }

    private (Measurement Run, double Value) Solve(object problem)
    {
        var run = PublishedProgram.MeasureOn(cores: 2, codefi, "solve", Save(problem), "--json");
        return (run, JsonElement.Parse(run.Output).GetProperty("contracts")[0].Number("value"));
    }

    private string Save(object content)
    {
        var path = Path.Combine(scratch, "input.json");
        File.WriteAllText(path, JsonSerializer.Serialize(content, SnakeCase));
        return path;
    }
}
