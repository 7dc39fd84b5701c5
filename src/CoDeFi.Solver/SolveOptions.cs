namespace CoDeFi.Solver;

/// <summary>How much of each contract's surface a solution keeps.</summary>
public enum SurfaceDetail
{
    /// <summary>None of it.</summary>
    None,

    /// <summary>Enough to draw: a few times, for the first few contracts.</summary>
    Sample,

    /// <summary>Every time, for every contract. Many Americans then get a finer mesh, and so better mesh values.</summary>
    Full,
}

/// <summary>How to run a solve. None of this changes a best estimate.</summary>
public sealed record SolveOptions
{
    /// <summary>Under <see cref="SurfaceDetail.Sample"/>, contracts with a lower index get a surface.</summary>
    internal const int SampledContracts = 12;

    /// <summary>Under <see cref="SurfaceDetail.Sample"/>, the most slices in a surface.</summary>
    internal const int SampledTimes = 5;

    /// <summary>How much of each surface to keep.</summary>
    public SurfaceDetail Surface { get; init; }

    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the share of the work that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
