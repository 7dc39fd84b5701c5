using CoDeFi.Capital;
using CoDeFi.Finance;
using CoDeFi.Risk;

namespace CoDeFi.Files;

/// <summary>A netting set without and with the added trades, on the same dates and scenarios.</summary>
internal sealed record NettingSetChange(NettingSetResult Before, NettingSetResult After, NettingSetCapital? CapitalBefore, NettingSetCapital? CapitalAfter);

/// <summary>Writes what added trades change.</summary>
internal static class WhatIfWriter
{
    /// <summary>Figures that add up over netting sets. Peaks and quantiles do not.</summary>
    private static readonly (string Name, Func<NettingSetOverview, double?> Of)[] Sums =
    [
        ("npv", set => set.Npv),
        ("cva", set => set.Exposure?.Xva.Cva),
        ("dva", set => set.Exposure?.Xva.Dva),
        ("fca", set => set.Exposure?.Xva.Fca),
        ("fba", set => set.Exposure?.Xva.Fba),
        ("saccr_ead", set => set.Capital?.SaCcr.Ead),
        ("imm_ead", set => set.Capital?.Imm?.Ead),
        ("stressed_imm_ead", set => set.Capital?.StressedImm?.Ead),
    ];

    private static readonly (string Name, Func<NettingSetOverview, double?> Of)[] Others =
    [
        ("peak_epe", set => set.Exposure?.Profile.Max(point => point.Epe)),
        ("peak_pfe", set => set.Exposure?.Profile.Max(point => point.Pfe)),
        ("var", set => set.TailRisk?.Var),
        ("es", set => set.TailRisk?.Es),
    ];

    private static readonly (string Name, Func<CapitalChange, double> Of)[] Rwa =
    [
        ("ead", change => change.Ead),
        ("rwa_standardised", change => change.RwaStandardised),
        ("rwa_irb", change => change.RwaIrb),
    ];

    private static readonly ResultTable<Change> Changes = new ResultTable<Change>(ResultNames.WhatIf)
        .Text("level", row => row.Scope.Level)
        .Text("id", row => row.Scope.Id)
        .Text("measure", row => row.Measure)
        .Number("before", row => row.Before)
        .Number("after", row => row.After)
        .Number("change", row => row.Difference)
        .Flag("complete", row => row.Scope.IsComplete);

    private static readonly ResultTable<(NettingSetOverview Set, ExposurePoint Before, ExposurePoint After)> Exposure =
        new ResultTable<(NettingSetOverview Set, ExposurePoint Before, ExposurePoint After)>(ResultNames.WhatIfExposure)
            .Text("netting_set", row => row.Set.Id)
            .Date("date", row => row.After.Date)
            .Number("epe_before", row => row.Before.Epe)
            .Number("epe_after", row => row.After.Epe)
            .Number("ene_before", row => row.Before.Ene)
            .Number("ene_after", row => row.After.Ene)
            .Number("pfe_before", row => row.Before.Pfe)
            .Number("pfe_after", row => row.After.Pfe)
            .Flag("complete", row => row.Set.IsComplete);

    /// <param name="files">Takes the tables and the summary.</param>
    /// <param name="run">The book with the added trades.</param>
    /// <param name="changes">The netting sets that were computed, in a fixed order.</param>
    /// <param name="capital">The change for each of their counterparties; empty where there is no RWA.</param>
    /// <returns>Warnings that only the results show, which the user must be told.</returns>
    public static IReadOnlyList<InputProblem> Write(
        IResultFiles files, RunDescription run, IReadOnlyList<NettingSetChange> changes, IReadOnlyList<CapitalChange> capital)
    {
        var completeness = new Completeness(run);
        Pair[] pairs = [.. changes.Select(change => new Pair(
            NettingSetOverview.Of(change.Before, change.CapitalBefore, completeness), NettingSetOverview.Of(change.After, change.CapitalAfter, completeness)))];
        (NettingSetOverview Set, TradeResult Trade)[] added = [.. changes.Zip(pairs).SelectMany(
            both => both.First.After.Trades.ExceptBy(both.First.Before.Trades.Select(trade => trade.Id), trade => trade.Id),
            (both, trade) => (both.Second.After, trade))];
        Change[] ofSets = [.. pairs.SelectMany(OfSet)];
        Change[] ofBank = [.. OfGroup(Scope.OfBank(completeness.OfBank), pairs, capital)];

        using var tables = new TableFiles(files, run.Parquet);
        Changes.Write(tables, [.. ofSets, .. OfCounterparties(pairs, capital, completeness), .. ofBank]);
        RiskTables.Npv.Write(tables, added);
        if (Array.Exists(pairs, pair => pair.After.Exposure is not null))
        {
            Exposure.Write(tables, pairs.SelectMany(Profiles));
        }

        if (run.LeftOut.Count > 0)
        {
            RiskTables.LeftOut.Write(tables, run.LeftOut);
        }

        tables.Complete();
        InputProblem[] warnings = [.. RunSummary.WarningsFrom(run, pairs.Select(pair => pair.After)), .. capital.Count > 0 ? StressWarning(run.Book, pairs.Length) : []];
        using var summary = files.Create(ResultNames.Summary);
        JsonOutput.Write(summary, new
        {
            RunSummary.FormatVersion,
            Kind = "what_if",
            Version = RunSummary.ProductVersion,
            run.InputHash,
            run.Book.Market.AsOf,
            run.Book.Market.BaseCurrency,
            Complete = completeness.OfBank,
            Trades = added.Length,
            Change = ofBank.ToDictionary(row => row.Measure, row => row.Difference),
            NettingSetChanges = ofSets.Select(row => new { row.Scope.Id, row.Measure, row.Before, row.After, Change = row.Difference }),
            Settings = RunSummary.Settings(run.Book.Settings),
            Calibration = RunSummary.Calibration(run),
            Matured = added.Where(row => row.Trade.IsMatured).Select(row => new MaturedTrade(row.Trade.Id, row.Set.Id)),
            LeftOut = RunSummary.LeftOut(run),
            Incomplete = RunSummary.Incomplete(run),
            Warnings = RunSummary.InputWarnings(run).Concat(warnings).Select(warning => warning.ToString()),
        });
        return warnings;
    }

    private static InputProblem[] StressWarning(Book book, int setsComputed) =>
        book is { StressedMarket: { } stressed, Settings.ExposureMethod: ExposureMethod.Imm } && setsComputed < book.NettingSets.Count
            ? [new(stressed.File, "", "The change in RWA takes the calibration that gives the computed netting sets more RWA. A run decides on the whole book, and may take the other.", Severity.Warning)]
            : [];

    private static IEnumerable<Change> OfSet(Pair pair) =>
        from figure in Sums.Concat(Others)
        let before = figure.Of(pair.Before)
        let after = figure.Of(pair.After)
        where after is not null
        select new Change(Scope.Of(pair.After), figure.Name, after - before, before, after);

    private static IEnumerable<Change> OfCounterparties(Pair[] pairs, IReadOnlyList<CapitalChange> capital, Completeness completeness)
    {
        var capitalOf = capital.ToLookup(change => change.Counterparty);
        foreach (var sets in pairs.GroupBy(pair => pair.After.Counterparty))
        {
            var scope = Scope.OfCounterparty(sets.Key, completeness.OfCounterparty(sets.Key));
            var standAlone = capitalOf[sets.Key].Select(change => new Change(scope, "rwa_ba_cva_stand_alone", change.RwaBaCvaStandAlone));
            foreach (var row in OfGroup(scope, sets, capitalOf[sets.Key]).Concat(standAlone))
            {
                yield return row;
            }
        }
    }

    /// <summary>Above a netting set only the change is known, since the other sets are not computed.</summary>
    private static IEnumerable<Change> OfGroup(Scope scope, IEnumerable<Pair> pairs, IEnumerable<CapitalChange> capital) =>
        Sums.Select(figure => new Change(scope, figure.Name, RunSummary.Total(pairs, pair => figure.Of(pair.After) - figure.Of(pair.Before))))
            .Concat(Rwa.Select(figure => new Change(scope, figure.Name, RunSummary.Total(capital, change => figure.Of(change)))))
            .Where(row => row.Difference is not null);

    /// <summary>A profile on default dates stops when its set has ended, and has no exposure after that.</summary>
    private static IEnumerable<(NettingSetOverview, ExposurePoint, ExposurePoint)> Profiles(Pair pair) =>
        (pair.After.Exposure?.Profile ?? []).Select((after, date) => (pair.After, pair.Before.Exposure!.Profile.ElementAtOrDefault(date), after));

    private sealed record Pair(NettingSetOverview Before, NettingSetOverview After);

    private sealed record Change(Scope Scope, string Measure, double? Difference, double? Before = null, double? After = null);
}
