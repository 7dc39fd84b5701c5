using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>Keeps what a walk records until each point is valued, so that one walk gives both exposure and the share of CVA.</summary>
internal sealed class KeptWalk(CurrencyScenarios currency, ValuationPoints points, Workspace workspace, RemainingValue? remaining, CancellationToken cancellation)
    : PathRecorder(currency, points, remaining, cancellation), IScenarioValuer
{
    private readonly Column?[] columns = new Column?[points.Count];

    /// <summary>The memory that the walk has filled.</summary>
    public long Bytes { get; private set; }

    public Column? Values(int point) => columns[point];

    protected override void Record(int point, ReadOnlySpan<double> values, Column density, double scale)
    {
        if (columns[point] is { } sum)
        {
            VectorMath.AddScaled(values[..sum.Length], scale, sum.Span);
        }
        else
        {
            new Affine(0, scale).Write(values, (columns[point] = workspace.Rent()).Span);
            Bytes += sizeof(double) * density.Length;
        }
    }
}
