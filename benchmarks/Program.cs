using System.Globalization;
using CoDeFi.Benchmarks;

var benchmarks = new Dictionary<string, (string About, Action<string[]> Run)>
{
    ["speed"] = ("[GROUP...]: the table of speed targets, with QuantLib beside it", SpeedBenchmark.Run),
    ["product"] = ("the backward product against OpenBLAS, one thread each", _ => ProductBenchmark.Run()),
    ["paper"] = ("the paper's tables beside exact values and ours", _ => PaperBenchmark.Run()),
    ["many-factors"] = ("whole processes on 10 to 500 factors, against published values", _ => ManyFactorBenchmark.Run()),
    ["accuracy"] = ("CVA at default settings against 16 times the scenarios", _ => AccuracyBenchmark.Run()),
    ["scaling"] = ("[sensitivities|plain]: two silos against one, and a projection to 64", ScalingBenchmark.Run),
    ["book"] = ("DIR TRADES NETTING_SETS: writes the synthetic bank", words => Console.WriteLine(SyntheticBook.Write(words[0], int.Parse(words[1], CultureInfo.InvariantCulture), int.Parse(words[2], CultureInfo.InvariantCulture)))),
};

if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var chosen))
{
    Console.Error.WriteLine("Usage: dotnet run --project benchmarks -- NAME");
    foreach (var (name, benchmark) in benchmarks)
    {
        Console.Error.WriteLine($"  {name,-14}{benchmark.About}");
    }

    return 2;
}

chosen.Run(args[1..]);
return 0;
