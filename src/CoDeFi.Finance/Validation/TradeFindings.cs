using System.Runtime.InteropServices;

namespace CoDeFi.Finance;

/// <summary>What checking a range of trades found. Ranges joined in order give the same result however they were cut.</summary>
internal sealed class TradeFindings
{
    /// <summary>A convention that is blank on every row is one warning, not a million.</summary>
    private readonly OrderedDictionary<(string File, TradeProblem Problem), (TradeTerms First, int Count)> warnings = [];

    public List<InputProblem> Errors { get; } = [];

    /// <summary>Each with its index among the book's trades, ascending.</summary>
    public List<(int Index, LeftOutTrade Trade)> LeftOut { get; } = [];

    /// <summary>The netting set of each usable trade that has nothing left to pay.</summary>
    public List<string> SetsOfMatured { get; } = [];

    /// <summary>The last date on which a usable trade depends on each driver.</summary>
    public Dictionary<Driver, DateOnly> Horizons { get; } = [];

    public IEnumerable<InputProblem> Warnings => warnings.Select(entry => TradeResolver.Locate(entry.Value.First, entry.Value.Count == 1
        ? entry.Key.Problem
        : entry.Key.Problem with { Message = $"{entry.Key.Problem.Message} (and likewise for {entry.Value.Count - 1:N0} more)" }));

    public void Warn(TradeTerms trade, TradeProblem problem, int count = 1)
    {
        var key = (trade.Source.File, problem);
        warnings[key] = warnings.TryGetValue(key, out var seen) ? (seen.First, seen.Count + count) : (trade, count);
    }

    public void Extend(Driver driver, DateOnly date)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(Horizons, driver, out _);
        known = date > known ? date : known;
    }

    public void Append(TradeFindings later)
    {
        Errors.AddRange(later.Errors);
        LeftOut.AddRange(later.LeftOut);
        SetsOfMatured.AddRange(later.SetsOfMatured);
        foreach (var (key, (first, count)) in later.warnings)
        {
            Warn(first, key.Problem, count);
        }

        foreach (var (driver, date) in later.Horizons)
        {
            Extend(driver, date);
        }
    }
}
