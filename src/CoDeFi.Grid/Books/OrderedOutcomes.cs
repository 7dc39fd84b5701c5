using System.Runtime.CompilerServices;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>
/// Puts netting sets' outcomes, which arrive in any order, into the order of the plan. Those that come far ahead of their turn are
/// dropped and read again from the store, so one slow set cannot make the rest pile up in memory.
/// </summary>
internal sealed class OrderedOutcomes(SetTerms[] sets, WorkTable records, string run, long capacity = OrderedOutcomes.DefaultCapacity)
{
    /// <summary>In recorded bytes, since an outcome grows with its scenarios and dates as well as with its trades.</summary>
    private const long DefaultCapacity = 64 << 20;

    private readonly Countdown[] pages = [.. sets.Chunk(WorkTable.PageSize).Select(page => new Countdown(page.Length))];
    private readonly Parcel?[] held = new Parcel?[sets.Length];
    private long weight;

    /// <summary>Takes note that a set is in the store.</summary>
    /// <param name="outcome">What is recorded there, if it is at hand.</param>
    public void Add(int set, Parcel? outcome)
    {
        if (outcome is not null && Interlocked.Read(ref weight) + outcome.Bytes.Length <= capacity)
        {
            Interlocked.Add(ref weight, outcome.Bytes.Length);
            held[set] = outcome;
        }

        pages[set / WorkTable.PageSize].Signal();
    }

    /// <summary>Every outcome, a few at a time, as soon as all before them are there.</summary>
    public async IAsyncEnumerable<Parcel[]> ReadPagesAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var (page, arrivals) in Enumerable.Range(0, sets.Length).Chunk(WorkTable.PageSize).Zip(pages))
        {
            await arrivals.Reached.WaitAsync(cancellation);
            string[] missing = [.. page.Where(set => held[set] is null).Select(set => sets[set].Key)];
            var recorded = new Queue<byte[]>(missing.Length == 0 ? [] : await records.ReadAsync(run, missing, cancellation));
            yield return Array.ConvertAll(page, set => Release(set) ?? new Parcel { Bytes = recorded.Dequeue() });
        }
    }

    private Parcel? Release(int set)
    {
        var outcome = Interlocked.Exchange(ref held[set], null);
        Interlocked.Add(ref weight, outcome is null ? 0 : -outcome.Bytes.Length);
        return outcome;
    }
}
