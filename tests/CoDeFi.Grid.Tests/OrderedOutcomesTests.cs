using CoDeFi.Finance;

namespace CoDeFi.Grid.Tests;

public sealed class OrderedOutcomesTests
{
    private const string Run = "run";
    private const int Sets = 100;
    private const byte FromStore = 0;
    private const byte FromReply = 1;

    /// <summary>Each outcome has two bytes.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(60, 30)]
    [InlineData(1_000_000, Sets)]
    public async Task Outcomes_come_out_in_order_and_those_past_the_capacity_from_the_store(long capacity, int held)
    {
        using var database = new SqliteDatabase(null);
        var (store, cancellation) = (new RunStore(database), TestContext.Current.CancellationToken);
        await store.Runs.CreateAsync(Run, new(), null, cancellation);
        SetTerms[] sets = [.. Enumerable.Range(0, Sets).Select(set => new SetTerms($"set/{set}", new NettingSet($"S{set}", "A"), [], []))];
        var outcomes = new OrderedOutcomes(sets, store.Work, Run, capacity);
        int[] arrivals = [.. Enumerable.Range(0, Sets)];
        new Random(7).Shuffle(arrivals);

        foreach (var set in arrivals)
        {
            await store.Work.RecordAsync(Run, sets[set].Key, "silo", [(byte)set, FromStore], cancellation);
            outcomes.Add(set, new Parcel { Bytes = [(byte)set, FromReply] });
        }

        var read = await outcomes.ReadPagesAsync(cancellation).SelectMany(page => page).Select(outcome => outcome.Bytes).ToArrayAsync(cancellation);
        Assert.Equal(Enumerable.Range(0, Sets), read.Select(bytes => (int)bytes[0]));
        Assert.Equal(arrivals[..held].Order(), read.Where(bytes => bytes[1] == FromReply).Select(bytes => (int)bytes[0]));
    }
}
