using CoDeFi.Capital;
using CoDeFi.Files;

namespace CoDeFi.Grid;

/// <summary>Values the netting sets that added trades affect, without and with them, and writes the differences.</summary>
internal sealed class WhatIfJob(AcceptedBook book, string addedFile) : NettingSetJob(book)
{
    private readonly WhatIfPlan plan = new(book, addedFile);

    public override async Task<RunEnding> RunAsync(RunSession session)
    {
        await ValueAsync(session, plan.Units, (_, _) => { }, session.Cancellation);
        session.Progress.Enter("writing");
        var notes = StartNotes(session);
        List<NettingSetChange> changes = [];
        foreach (var pair in plan.Pairs)
        {
            var recorded = await session.Workshop.Store.Work.ReadAsync(session.Run, [pair.Before.Key, pair.After.Key], session.Cancellation);
            var (before, after) = await session.WriteAsync(() => (SetOutcome.FromBytes(recorded[0]), SetOutcome.FromBytes(recorded[1])));
            notes.Add(after);
            changes.Add(new NettingSetChange(before.Risk, after.Risk, before.Capital?.WithoutDrillDown(), after.Capital?.WithoutDrillDown()));
        }

        await NoteSmilesAsync(session, notes);
        return notes.Ending(await session.WriteAsync(() => WhatIfWriter.Write(session.Results, notes.Description, changes, CapitalChanges(changes))));
    }

    private CapitalChange[] CapitalChanges(List<NettingSetChange> changes) => Book.Model.Capital is { HasRwa: true } capital
        ? capital.Change([.. changes.Select(change => change.CapitalBefore!)], [.. changes.Select(change => change.CapitalAfter!)])
        : [];
}
