using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// Pseudo-random columns for what happens inside a step, where Sobol points would gain nothing. Each is a window into
/// one long stream, placed by its name, so that any number of them cost neither time nor memory.
/// </summary>
internal sealed class NoisePool
{
    private const int Windows = 1 << 14, PieceLength = 1024;

    private readonly Lazy<NarrowColumn> uniforms, normals, triangular, exponentials;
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

    public NarrowColumn Uniforms(ulong name, int day) => Window(uniforms.Value, name, day);

    public NarrowColumn Normals(ulong name, int day) => Window(normals.Value, name, day);

    /// <summary>With the density 1 − |x| on (−1, 1).</summary>
    public NarrowColumn Triangular(ulong name, int day) => Window(triangular.Value, name, day);

    /// <summary>With the mean one.</summary>
    public NarrowColumn Exponentials(ulong name, int day) => Window(exponentials.Value, name, day);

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

    private NarrowColumn Stream(Action<Span<double>> fromUniforms)
    {
        var (stream, buffer) = (new NarrowColumn(count + (Windows * VectorMath.Lanes)), new double[PieceLength]);
        for (int first = 0; first < stream.Length; first += PieceLength)
        {
            var piece = buffer.AsSpan(0, Math.Min(PieceLength, stream.Length - first));
            RandomStream.Uniforms(seed, first, piece);
            fromUniforms(piece);
            stream.Store(piece, first / VectorMath.Lanes);
        }

        return stream;
    }

    private NarrowColumn Window(NarrowColumn stream, ulong name, int day) => stream.Slice((int)(StableHash.Combine(name, day) % Windows), count);
}
