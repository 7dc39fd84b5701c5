using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Capital;

/// <summary>Lists what stops the Basel figures from being computed, and warns of every fallback they will use.</summary>
internal static class CapitalValidation
{
    /// <summary>Adds these checks to the book's others. A faulty trade can be left out; any other error leaves no model to compute with.</summary>
    public static CheckedBook Extend(CheckedBook outcome)
    {
        var (tradeProblems, usable, leftOut) = TabledTradeChecks.Of(outcome.Book);
        var others = BeyondTrades(outcome.Book with { RegulatoryTrades = usable }, outcome.MaturedTrades);
        var owners = outcome.Book.NettingSets.IntersectBy(leftOut.Select(trade => trade.NettingSet), set => set.Id).Select(set => set.Counterparty);
        var extended = outcome with
        {
            Book = outcome.Book with { RegulatoryTrades = usable },
            Problems = [.. outcome.Problems, .. tradeProblems, .. others],
            LeftOut = [.. outcome.LeftOut, .. leftOut],
            IncompleteCounterparties = outcome.IncompleteCounterparties.Union(owners).ToHashSet(),
        };
        return others.Any(problem => problem.Severity == Severity.Error) ? extended with { Model = null, StressedModel = null } : extended;
    }

    private static InputProblem[] BeyondTrades(Book book, IReadOnlyDictionary<string, int> matured) =>
    [
        .. SettingsChecks.Of(book),
        .. CounterpartyChecks.Of(book),
        .. HedgeChecks.Of(book),
        .. ShortMarginPeriods(book, matured),
        .. EquitiesWithoutBucket(book),
    ];

    // SA-CCR applies the floor by itself, but IMM and SA-CVA rest on the margin period that is simulated.
    private static IEnumerable<InputProblem> ShortMarginPeriods(Book book, IReadOnlyDictionary<string, int> matured)
    {
        if (book.Settings.ExposureMethod != ExposureMethod.Imm && !book.Settings.Measures.HasFlag(Measures.Sensitivities))
        {
            return [];
        }

        // As in SA-CCR, a set's size is that of its live trades, simulated or not.
        var tabled = book.RegulatoryTrades.Where(trade => trade.Maturity > book.Market.AsOf).Select(trade => trade.NettingSet);
        var sizes = book.Trades.Select(trade => trade.NettingSet).Concat(tabled).CountBy(set => set)
            .ToDictionary(size => size.Key, size => size.Value - matured.GetValueOrDefault(size.Key));
        var ccps = (book.Counterparties ?? []).Where(each => each.Class == CounterpartyClass.Ccp).Select(each => each.Id).ToHashSet();
        NettingSet[] tooShort =
        [
            .. book.NettingSets.Where(set => MarginPeriod.Of(set, sizes.GetValueOrDefault(set.Id), ccps.Contains(set.Counterparty)) > set.SimulatedMporDays),
        ];
        return tooShort.Length == 0 ? [] :
        [
            new(tooShort[0].Source.File, "column mpor_days",
                $"{RowChecks.Names(tooShort.Select(set => set.Id))}: simulated with a margin period below the supervisory floor (CRE53.24-26, MAR50.32), "
                + "so IMM and SA-CVA come out too low; raise mpor_days", Severity.Warning),
        ];
    }

    private static IEnumerable<InputProblem> EquitiesWithoutBucket(Book book)
    {
        if (book.Counterparties is null || !book.Settings.Measures.HasFlag(Measures.Sensitivities))
        {
            return [];
        }

        string[] names = [.. book.Market.Equities.Where(each => each.Value.SaCvaBucket is null).Select(each => each.Key).Order(StringComparer.Ordinal)];
        return names.Length == 0 ? [] :
        [
            new(book.Market.File, "equities",
                $"{RowChecks.Names(names)}: no sa_cva_bucket: a share goes to bucket 11 (other sector), an index to 13 (MAR50.70)", Severity.Warning),
        ];
    }
}
