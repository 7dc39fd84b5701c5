namespace CoDeFi.Risk;

/// <summary>Keeps what was used most lately, up to a size. An entry is made once, however many threads ask for it.</summary>
internal sealed class ScenarioCache(long capacityBytes)
{
    private readonly Dictionary<object, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byAge = [];
    private long heldBytes;

    /// <param name="key">Must name everything that the value depends on.</param>
    public T Get<T>(object key, long bytes, Func<T> make) where T : class
    {
        Entry entry;
        lock (entries)
        {
            if (entries.TryGetValue(key, out var node))
            {
                byAge.Remove(node);
            }
            else
            {
                entries[key] = node = new LinkedListNode<Entry>(new Entry(key, bytes, new Lazy<object>(make)));
                heldBytes += bytes;
                Evict();
            }

            byAge.AddLast(node);
            entry = node.Value;
        }

        return (T)entry.Value.Value;
    }

    /// <summary>Whether an entry is made or being made.</summary>
    public bool Holds(object key) => Find(key) is not null;

    public bool IsBeingMade(object key) => Find(key) is { Value.IsValueCreated: false };

    private Entry? Find(object key)
    {
        lock (entries)
        {
            return entries.GetValueOrDefault(key)?.Value;
        }
    }

    private void Evict()
    {
        while (heldBytes > capacityBytes && byAge.First is { Value: var oldest })
        {
            byAge.RemoveFirst();
            entries.Remove(oldest.Key);
            heldBytes -= oldest.Bytes;
        }
    }

    private sealed record Entry(object Key, long Bytes, Lazy<object> Value);
}
