namespace CoDeFi.Solver;

/// <summary>What all of the solver's byte forms share.</summary>
internal static class ByteExtensions
{
    public static ByteWriter WriteNumbers(this ByteWriter writer, IReadOnlyList<double> numbers) => writer.WriteArray<double>(numbers as double[] ?? [.. numbers]);
}
