namespace CoDeFi.Risk;

/// <summary>
/// The random numbers of one grid, as one set of scenarios reads them. They do not depend on the model, so shifted models
/// share them through the cache.
/// </summary>
internal sealed class RandomSource(TimeGrid grid, Sampling sampling, ScenarioCache cache, Workspace workspace)
{
    private const int StepsPerBlock = 32;

    private readonly Dictionary<(int Slot, int Block), NarrowColumn[]> blocks = [];

    public TimeGrid Grid => grid;

    public Sampling Sampling => sampling;

    public Workspace Workspace => workspace;

    public NoisePool Noise { get; } = cache.Get((sampling.Count, sampling.Seed), 4L * sizeof(float) * sampling.Count, () => new NoisePool(sampling.Count, sampling.Seed));

    /// <summary>The size of one number for every scenario and step.</summary>
    public long PathBytes => (long)sizeof(double) * sampling.Count * grid.Days.Length;

    /// <summary>How many slots the scenarios may come to read.</summary>
    public int SlotCount { get; set; }

    /// <summary>A slot's standard normal increment into a step. Steps are drawn in blocks, since many slots are read for a few years only.</summary>
    public NarrowColumn Increment(int slot, int step)
    {
        var (block, offset) = Math.DivRem(step - 1, StepsPerBlock);
        return (blocks.TryGetValue((slot, block), out var known) ? known : blocks[(slot, block)] = Block(slot, block))[offset];
    }

    /// <summary>Something that follows from these random numbers and from what its name says.</summary>
    public T Cached<T>(string name, long bytes, Func<T> make) where T : class => cache.Get(Key(name), bytes, make);

    /// <summary>One of several such things that are wanted in turn. While another thread makes it, this one makes later ones instead of waiting.</summary>
    public T Cached<T>(int index, int count, Func<int, (string Name, long Bytes)> describe, Func<int, T> make) where T : class
    {
        var (name, bytes) = describe(index);
        for (int later = index + 1; later < count && cache.IsBeingMade(Key(name)); later++)
        {
            var (which, (laterName, laterBytes)) = (later, describe(later));
            if (!cache.Holds(Key(laterName)))
            {
                Cached(laterName, laterBytes, () => make(which));
            }
        }

        return Cached(name, bytes, () => make(index));
    }

    private object Key(string name) => (grid.Key, sampling, name);

    private NarrowColumn[] Block(int slot, int block)
    {
        int first = 1 + (block * StepsPerBlock), count = Math.Min(StepsPerBlock, grid.Days.Length - first);
        return Cached(
            slot,
            SlotCount,
            each => ($"slot {each} block {block}", (long)sizeof(float) * sampling.Count * count),
            each => Cached("sampler", 0, () => new PathSampler(grid, sampling)).Increments(each, first, count, workspace));
    }
}
