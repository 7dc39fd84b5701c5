using System.Runtime.CompilerServices;
using CoDeFi.Numerics;

namespace CoDeFi.Solver.Projection;

/// <summary>
/// What is kept of one path at one date: features, then controls, then what the contract would pay.
/// The more statistics a contract has, the fewer features each of them gets. A deflator adds itself and its square
/// to their features, and its shock to their controls.
/// </summary>
internal sealed class RowLayout
{
    /// <summary>With more statistics than this, no mesh of a few coordinates describes a contract closely.</summary>
    public const int FullyDescribed = 4;

    private const int PartlyDescribed = 8;
    private const int MostDescribed = 24;

    /// <summary>The parts along the first key for each part along the second.</summary>
    private readonly double aspect;

    public RowLayout(Statistic[] statistics, PathModel model)
    {
        var count = statistics.Length;
        Shares = [.. statistics.Take(MostDescribed).Select(statistic => statistic.CreateFeatures(model)).Select(features => count switch
        {
            <= FullyDescribed => (features.FeatureCount, features.ControlCount),
            <= PartlyDescribed => (3, 2),
            _ => (1, 1),
        })];
        var described = Shares.Sum(share => share.Features) + (model.HasDeflator ? 2 : 0);
        PayoffFeature = count > 1 ? described : null;
        IndexFeature = count > 2 ? described + 1 : null;
        Features = described + Math.Min(count - 1, 2);
        Regressors = Features + Shares.Sum(share => share.Controls) + (model.HasDeflator ? 1 : 0);
        (FirstKey, SecondKey) = count switch
        {
            1 => (0, 1),
            2 => (0, Shares[0].Features),
            _ => (described + 1, described),
        };
        aspect = statistics switch { [Extreme] => 2, [_, _] => 1, _ => 8 };
        SecondControl = Features + (count == 2 ? Shares[0].Controls : 0);
    }

    /// <summary>How many features and controls are kept of each statistic, for the first few statistics.</summary>
    public (int Features, int Controls)[] Shares { get; }

    public int Features { get; }

    /// <summary>Features and controls together.</summary>
    public int Regressors { get; }

    /// <summary>The payoff is a feature when it combines statistics, since it knows how they combine.</summary>
    public int? PayoffFeature { get; }

    /// <summary>With three or more statistics, the place of a linear forecast of the value, along which cells are cut.</summary>
    public int? IndexFeature { get; }

    /// <summary>The feature that cells are cut along first.</summary>
    public int FirstKey { get; }

    public int SecondKey { get; }

    /// <summary>The control whose weight varies most with the second key; that for the first key is the first control.</summary>
    public int SecondControl { get; }

    /// <summary>The place of the payoff, discounted to today.</summary>
    public int Payoff => Regressors;

    /// <summary>The place of the knock-out payment, discounted to today, or of NaN if the path is not knocked out.</summary>
    public int Rebate => Regressors + 1;

    /// <summary>The place of the fitted value, including what is due, once the backward pass has been there.</summary>
    public int Fitted => Regressors + 2;

    public int Size => Regressors + 3;

    /// <summary>The more telling a second key is, the more parts it gets. Both numbers are powers of two if the cells are.</summary>
    public Split[] Splits(int cells)
    {
        var most = Math.Sqrt(cells / aspect);
        var second = Enumerable.Range(1, Math.Max(1, (int)most)).Last(parts => cells % parts == 0);
        return [new Split(FirstKey, cells / second), new Split(SecondKey, second)];
    }
}

/// <summary>Rows of a <see cref="RowLayout"/>, one for each path. Single precision halves the memory, and only shapes the fit.</summary>
internal readonly struct PathRows(float[] values, int size, int count, int start = 0)
{
    private const int BlockNumbers = 1 << 24;

    public int Count { get; } = count;

    public Span<float> this[int path]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(values, start + (path * size), size);
    }

    /// <summary>One for each date, in blocks large enough for huge pages.</summary>
    public static PathRows[] Allocate(RowLayout layout, int count, int dates) =>
    [
        .. Enumerable.Range(0, dates).Chunk(Math.Max(1, BlockNumbers / (layout.Size * count))).SelectMany(chunk =>
        {
            var block = GC.AllocateUninitializedArray<float>(layout.Size * count * chunk.Length);
            HugePages.Advise<float>(block);
            return chunk.Select((_, index) => new PathRows(block, layout.Size, count, layout.Size * count * index));
        }),
    ];

    public Span<float> Batch(int batch) => values.AsSpan(start + (batch * PathBatch.Width * size), PathBatch.Width * size);

    public PathRows First(int paths) => new(values, size, Math.Min(paths, Count), start);
}
