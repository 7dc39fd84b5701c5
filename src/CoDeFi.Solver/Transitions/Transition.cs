using CoDeFi.Numerics;

namespace CoDeFi.Solver.Transitions;

/// <summary>A solved step: the few numbers from which its matrix is rebuilt, and the residuals measured on that matrix.</summary>
/// <param name="potentials">Null for the identity, which joins slices that hardly differ.</param>
internal sealed class Transition(TransitionProblem problem, Potentials? potentials, Diagnostics residuals)
{
    public TransitionProblem Problem => problem;

    public Diagnostics Residuals => residuals;

    /// <summary>The matrix for a few columns at a time, built on first use and kept.</summary>
    public PackedMatrix Packed => field ??= PackedMatrix.Of(this);

    public static Transition Measure(TransitionProblem problem, Potentials? potentials)
    {
        using var matrix = new Transition(problem, potentials, Diagnostics.None).BuildMatrix(pooled: true);
        var (columnSums, rowError, smallest) = (new double[problem.Points], 0.0, double.MaxValue);
        for (var row = 0; row < problem.Points; row++)
        {
            var entries = matrix.Row(row, out var first);
            VectorMath.AddScaled(entries, 1, columnSums.AsSpan(first, entries.Length));
            rowError = Math.Max(rowError, Math.Abs(VectorMath.Sum(entries) - 1));
            smallest = Math.Min(smallest, Math.Min(Elementwise.Smallest(entries), entries.Length < problem.Points ? 0 : 1));
        }

        var residuals = new Diagnostics(rowError, columnSums.Max(sum => Math.Abs(sum - 1)), matrix.MartingaleError(problem.From, problem.To), smallest);
        return new Transition(problem, potentials, residuals);
    }

    public static Transition Read(ReadOnlyMemory<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return new Transition(TransitionProblem.Read(reader), reader.Read<bool>() ? Potentials.Read(reader) : null, reader.ReadDiagnostics());
    }

    public byte[] ToBytes()
    {
        var writer = problem.Write(new ByteWriter()).Write(potentials is not null);
        potentials?.Write(writer);
        return writer.WriteDiagnostics(residuals).ToArray();
    }

    /// <summary>One pass of exp. A pooled matrix gives its memory back when disposed of.</summary>
    public TransitionMatrix BuildMatrix(bool pooled = false)
    {
        if (potentials is null)
        {
            return TransitionMatrix.Identity(problem.Points);
        }

        var matrix = new TransitionMatrix(problem.Points, potentials.Bands, pooled);
        potentials.Fill(problem, matrix);
        return matrix;
    }
}
