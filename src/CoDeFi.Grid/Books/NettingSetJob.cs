using CoDeFi.Grid.Contracts;
using CoDeFi.Risk.Options;

namespace CoDeFi.Grid;

/// <summary>What a book's run and a what-if have in common: taking the book in, and having netting sets valued.</summary>
internal abstract class NettingSetJob(AcceptedBook book) : IRunJob
{
    protected AcceptedBook Book { get; } = book;

    public static async Task<IRunJob> PrepareAsync(Workshop workshop, RunScope scope, RunOptions options)
    {
        var cancellation = scope.Cancellation;
        var files = await StoredInputs.OpenAsync(workshop.Store.Files, scope.Run, cancellation);
        var added = options.Kind == RunKind.WhatIf ? files.Named(options.Subject!) : null;
        var intake = await ComputeAsync("read", () => new BookIntake(files, added, options, cancellation));
        var findings = await Task.WhenAll(intake.Ranges.Select(range => ComputeAsync("check", () => intake.CheckTrades(range, cancellation))));
        var book = await ComputeAsync("check", () => intake.Accept(findings, options.KeepGoing, workshop.ScenarioCacheBytes));

        // This silo's grains use the model as it is. The other silos rebuild it from the store.
        await scope.ShareAsync(() => Task.FromResult(book.Model));
        await workshop.Store.Work.RecordAsync(scope.Run, BookWork.ModelKey, WorkTable.Coordinator, await ComputeAsync("split", book.Model.ToBytes), cancellation);
        return await ComputeAsync<IRunJob>("split", () => added is null ? new BookJob(book) : new WhatIfJob(book, added.Name));

        Task<T> ComputeAsync<T>(string stage, Func<T> work) => workshop.ComputeAsync(stage, Urgency.Coordination, work, cancellation);
    }

    public abstract Task<RunEnding> RunAsync(RunSession session);

    /// <summary>Has the sets valued that the store lacks. <paramref name="onDone"/> hears of every set, but without an outcome if the store already holds that.</summary>
    protected static Task ValueAsync(RunSession session, SetTerms[] sets, Action<int, Parcel?> onDone, CancellationToken cancellation)
    {
        var isFinished = BookPlan.DispatchOrder(sets).ToLookup(set => session.Finished.Contains(sets[set].Key));
        session.Progress.Begin("valuing netting sets", sets.Length, isFinished[true].Count());
        isFinished[true].ToList().ForEach(set => onDone(set, null));
        return session.Dispatcher.SendEachAsync<IPortfolioGrain>(
            session.Run,
            Lane.Units,
            isFinished[false],
            set => new WorkItem(sets[set].Key, sets[set].Label, Parcel.Of(sets[set], terms => terms.ToBytes())),
            (set, outcome) =>
            {
                session.Progress.Advance();
                onDone(set, outcome);
            },
            cancellation);
    }

    protected static async Task NoteSmilesAsync(RunSession session, RunNotes notes)
    {
        List<(bool IsStressed, Smile Smile)> smiles = [];
        foreach (var key in notes.SmileKeys)
        {
            smiles.Add((BookWork.IsStressedSmile(key), Smile.FromBytes(await session.Workshop.Store.Work.ReadAsync(session.Run, key, session.Cancellation))));
        }

        foreach (var (isStressed, smile) in smiles.OrderBy(each => each.IsStressed).ThenBy(each => each.Smile.Equity, StringComparer.Ordinal))
        {
            notes.Add(smile, isStressed);
        }
    }

    protected RunNotes StartNotes(RunSession session) => new(Book, session.Claim.InputHash!, session.Options.Parquet);
}
