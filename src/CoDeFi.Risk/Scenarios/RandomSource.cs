using System.Collections.Concurrent;

namespace CoDeFi.Risk;

/// <summary>The random numbers of one grid. They do not depend on the model, so shifted models share them.</summary>
internal sealed class RandomSource(TimeGrid grid, Sampling sampling, ScenarioCache cache)
{
    private const int StepsPerBlock = 64;

    private readonly ConcurrentDictionary<(int Slot, int Block), Column[]> blocks = new();

    public TimeGrid Grid => grid;

    public Sampling Sampling => sampling;

    public NoisePool Noise { get; } = cache.Get((sampling.Count, sampling.Seed), 4L * sizeof(double) * sampling.Count, () => new NoisePool(sampling.Count, sampling.Seed));

    /// <summary>The size of one number for every scenario and step.</summary>
    public long PathBytes => (long)sizeof(double) * sampling.Count * grid.Days.Length;

    /// <summary>A slot's standard normal increment into a step. Steps are drawn in blocks, since many slots are read for a few years only.</summary>
    public Column Increment(int slot, int step)
    {
        var (block, offset) = Math.DivRem(step - 1, StepsPerBlock);
        int first = 1 + (block * StepsPerBlock), count = Math.Min(StepsPerBlock, grid.Days.Length - first);
        return blocks.GetOrAdd((slot, block), _ => Cached(
            $"slot {slot} block {block}",
            (long)sizeof(double) * sampling.Count * count,
            () => Cached("sampler", 0, () => new PathSampler(grid, sampling)).Increments(slot, first, count)))[offset];
    }

    /// <summary>Something that follows from these random numbers and from what its name says.</summary>
    public T Cached<T>(string name, long bytes, Func<T> make) where T : class => cache.Get((grid.Key, sampling, name), bytes, make);
}
