using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Pseudo-random columns for what happens inside a step, where Sobol points would gain nothing. Each is a window into
/// one long stream, placed by its name, so that any number of them cost neither time nor memory.
/// </summary>
internal sealed class NoisePool
{
    private const int Windows = 1 << 14;

    private readonly Lazy<Column> uniforms, normals, triangular, exponentials;
    private readonly int count;
    private readonly ulong seed;

    public NoisePool(int count, ulong seed)
    {
        (this.count, this.seed) = (count, StableHash.Combine(seed, "inside steps"));
        uniforms = new(() => Stream(_ => { }));
        normals = new(() => Stream(draws => Gaussian.Quantile(draws, draws)));
        triangular = new(() => Stream(ToTriangular));
        exponentials = new(() => Stream(ToExponential));
    }

    public Column Uniforms(ulong name, int day) => Window(uniforms.Value, name, day);

    public Column Normals(ulong name, int day) => Window(normals.Value, name, day);

    /// <summary>With the density 1 − |x| on (−1, 1).</summary>
    public Column Triangular(ulong name, int day) => Window(triangular.Value, name, day);

    /// <summary>With the mean one.</summary>
    public Column Exponentials(ulong name, int day) => Window(exponentials.Value, name, day);

    private static void ToTriangular(Span<double> uniforms)
    {
        foreach (ref double draw in uniforms)
        {
            draw = Math.CopySign(1 - Math.Sqrt(2 * Math.Min(draw, 1 - draw)), draw - 0.5);
        }
    }

    private static void ToExponential(Span<double> uniforms)
    {
        VectorMath.Log(uniforms, uniforms);
        new Affine(0, -1).Apply(uniforms);
    }

    private Column Stream(Action<Span<double>> fromUniforms)
    {
        var stream = new Column(count + (Windows * VectorMath.Lanes));
        RandomStream.Uniforms(seed, 0, stream.Span);
        fromUniforms(stream.Span);
        return stream;
    }

    private Column Window(Column stream, ulong name, int day) => stream.Slice((int)(StableHash.Combine(name, day) % Windows), count);
}
