using CoDeFi.Files;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>
/// Runs a book. Three things go on at once: netting sets are valued, counterparties are summed as soon as their sets are done,
/// and finished sets are written in order. Only the bank's sum and the last tables wait for the end.
/// </summary>
internal sealed class BookJob(AcceptedBook book) : NettingSetJob(book)
{
    private readonly BookPlan plan = new(book.Model.Reference.NettingSets, book.Trades);

    public override async Task<RunEnding> RunAsync(RunSession session)
    {
        var notes = StartNotes(session);
        using var writer = await session.WriteAsync(() => new ResultWriter(session.Results, notes.Description));
        var bank = await ComputeAsync(session, set =>
        {
            notes.Add(set);
            writer.Add(set.Risk, set.Capital);
        });
        await NoteSmilesAsync(session, notes);
        return notes.Ending(await session.WriteAsync(() => Complete(writer, bank)));
    }

    private static IReadOnlyList<InputProblem> Complete(ResultWriter writer, Totals bank)
    {
        foreach (var counterparty in bank.Counterparties)
        {
            writer.AddCounterparty(counterparty.Id, counterparty.Risk, counterparty.TailRisk);
        }

        return writer.Complete(bank.Risk, bank.Capital);
    }

    private static WorkItem Item(SumOrder order) => new(order.Key, order.Label, Parcel.Of(order, each => each.ToBytes()));

    private static async Task WriteInOrderAsync(RunSession session, OrderedOutcomes outcomes, Action<SetOutcome> write, CancellationToken cancellation)
    {
        await foreach (var page in outcomes.ReadPagesAsync(cancellation))
        {
            await session.Workshop.ComputeAsync("write", Urgency.Coordination, () => Array.ForEach(page, set => write(set.Open(SetOutcome.FromBytes))), cancellation);
        }

        session.Progress.Enter("summing and writing");
    }

    private async Task<Totals> ComputeAsync(RunSession session, Action<SetOutcome> write)
    {
        var outcomes = new OrderedOutcomes(plan.Sets, session.Workshop.Store.Work, session.Run);
        var sums = Array.ConvertAll(plan.Groups, order => new Countdown(order.Units.Length));
        var sumOf = plan.Groups.Zip(sums).SelectMany(pair => pair.First.Units, (pair, set) => (set, pair.Second)).ToDictionary();
        Totals? bank = null;
        using var group = new TaskGroup(session.Cancellation);
        group.Start(() => ValueAsync(session, plan.Sets, OnDone, group.Cancellation));
        group.Start(() => WriteInOrderAsync(session, outcomes, write, group.Cancellation));
        group.Start(async () => bank = await AggregateAsync(session, sums, group.Cancellation));
        await group.JoinAsync();
        return bank!;

        void OnDone(int set, Parcel? outcome)
        {
            outcomes.Add(set, outcome);
            sumOf[plan.Sets[set].Key].Signal();
        }
    }

    private async Task<Totals> AggregateAsync(RunSession session, Countdown[] sums, CancellationToken cancellation)
    {
        using var group = new TaskGroup(cancellation);
        foreach (var (order, setsLeft) in plan.Groups.Zip(sums).Where(pair => !session.Finished.Contains(pair.First.Key)))
        {
            group.Start(async () =>
            {
                await setsLeft.Reached.WaitAsync(group.Cancellation);
                await session.Dispatcher.SendAsync<ICounterpartyGrain>(session.Run, Lane.Sums, Item(order), group.Cancellation);
            });
        }

        await group.JoinAsync();
        return (await session.Dispatcher.SendAsync<IBankGrain>(session.Run, Lane.Sums, Item(plan.Bank), cancellation)).Open(Totals.FromBytes);
    }
}
