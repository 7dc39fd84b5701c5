using System.Text.Json;

namespace CoDeFi.Benchmarks;

/// <summary>Writes the bank that speed is measured on: 100 dates to 29 years, 4,096 scenarios, every second netting set margined, and a few sets holding most trades.</summary>
internal static class SyntheticBook
{
    private const int Scenarios = 4096;

    /// <summary>Monthly for two years, quarterly to thirteen, then half-yearly.</summary>
    private static readonly DateOnly[] Dates =
        [.. Enumerable.Range(1, 348).Where(month => month % (month <= 24 ? 1 : month <= 156 ? 3 : 6) == 0).Select(SyntheticMarket.Today.AddMonths)];

    /// <summary>Returns how many valuations it would take to reprice every live trade on every date and scenario.</summary>
    public static long Write(string folder, int trades, int nettingSets, int seed = 1, int scenarios = Scenarios)
    {
        var random = new Random(seed);
        var parties = Enumerable.Range(0, Math.Max(1, nettingSets * 4 / 5)).Select(number => $"C{number}").ToArray();
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "market.json"), SyntheticMarket.Create([.. parties, "BANK"], random).ToJsonString());
        File.WriteAllText(Path.Combine(folder, "run.json"), JsonSerializer.Serialize(new { dates = Dates, scenarios, own_credit = "BANK" }));
        File.WriteAllLines(Path.Combine(folder, "counterparties.csv"), parties.Select((id, i) => Counterparty(id, i, random)).Prepend("id,name,class,sector,rating,pd,lgd"));
        File.WriteAllLines(
            Path.Combine(folder, "netting-sets.csv"),
            Enumerable.Range(0, nettingSets)
                .Select(i => $"N{i},{parties[i % parties.Length]}," + (i % 2 == 0 ? $"yes,{(i % 3 == 0 ? 1_000_000 : 0)},0,250000,10" : "no,,,,"))
                .Prepend("id,counterparty,margined,threshold,own_threshold,minimum_transfer,mpor_days"));
        return WriteTrades(Path.Combine(folder, "trades.csv"), trades, nettingSets, random) * scenarios;
    }

    private static string Counterparty(string id, int number, Random random)
    {
        string[] kinds = ["bank,financials", "corporate,industrials", "corporate,consumer", "corporate,technology"];
        string[] ratings = ["AA", "A", "BBB", "BB"];
        return $"{id},Firm {number},{kinds[number % kinds.Length]},{ratings[random.Next(ratings.Length)]},{random.Between(0.0005, 0.02)},0.4";
    }

    private static long WriteTrades(string path, int trades, int nettingSets, Random random)
    {
        var weighted = SyntheticMarket.Currencies.SelectMany(currency => Enumerable.Repeat(currency, currency.Weight)).ToArray();
        var makers = Enumerable.Range(0, nettingSets)
            .Select(i => i <= nettingSets / 20 ? 12 : random.Next(1, 4))
            .Select(breadth => new SyntheticTrade(random, random.GetItems(weighted, breadth), [.. SyntheticMarket.Stocks.OrderBy(_ => random.Next()).Take(breadth)]))
            .ToArray();

        // Sizes fall off as a power of the set's rank.
        var total = 0.0;
        var cumulative = Enumerable.Range(5, nettingSets).Select(rank => total += Math.Pow(rank, -0.9)).ToArray();
        var liveDates = 0L;
        using var file = new StreamWriter(path);
        file.WriteLine(string.Join(',', SyntheticTrade.Columns));
        for (var i = 0; i < trades; i++)
        {
            var set = i < nettingSets ? i : CountBelow(cumulative, total * random.NextDouble());
            var row = makers[set].Next();
            (row["id"], row["netting_set"]) = ($"T{i}", $"N{set}");
            liveDates += CountBelow(Dates, (DateOnly)row["maturity"]);
            file.WriteLine(string.Join(',', SyntheticTrade.Columns.Select(column => row.GetValueOrDefault(column)).Select(cell => cell is DateOnly date ? $"{date:O}" : cell)));
        }

        return liveDates;
    }

    private static int CountBelow<T>(T[] sorted, T value) => Array.BinarySearch(sorted, value) is var place && place < 0 ? ~place : place;
}
