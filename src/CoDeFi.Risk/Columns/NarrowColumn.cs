using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>
/// A column of draws or states kept in single precision, since fetching paths from memory costs more than using them. All
/// arithmetic is still in double precision: a scenario is just moved once, by 6e-8 of itself, and is the same for every reader.
/// </summary>
internal sealed unsafe class NarrowColumn
{
    private readonly Column storage;

    /// <summary>The entries start out undefined.</summary>
    public NarrowColumn(int length)
        : this(new Column(length / 2), 0, length)
    {
    }

    private NarrowColumn(Column storage, int firstVector, int length)
    {
        (this.storage, Length) = (storage, length);
        Vectors = (Vector256<float>*)storage.Vectors + firstVector;
    }

    public int Length { get; }

    /// <summary>Read them through <see cref="Widen"/>, and keep the column reachable meanwhile.</summary>
    public Vector256<float>* Vectors { get; }

    public static NarrowColumn[] Block(int count, int length) => Array.ConvertAll(Column.Block(count, length / 2), storage => new NarrowColumn(storage, 0, length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Widen(Vector256<float> entries) =>
        Avx512F.IsSupported ? Avx512F.ConvertToVector512Double(entries) : Vector512.Create(Vector256.WidenLower(entries), Vector256.WidenUpper(entries));

    /// <summary>A view of some of the entries of a whole column.</summary>
    public NarrowColumn Slice(int firstVector, int length) => new(storage, firstVector, length);

    /// <summary>Rounds values into the column, from one of its vectors on.</summary>
    public void Store(ReadOnlySpan<double> values, int firstVector = 0) => Round(values, new Span<float>(Vectors, Length)[(firstVector * VectorMath.Lanes)..]);

    /// <summary>Rounds whole vectors to single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Round(ReadOnlySpan<double> values, Span<float> destination)
    {
        var given = VectorMath.AsVectors(values);
        var rounded = MemoryMarshal.Cast<float, Vector256<float>>(destination[..values.Length]);
        for (int i = 0; i < given.Length; i++)
        {
            rounded[i] = Vector256.Narrow(given[i].GetLower(), given[i].GetUpper());
        }
    }
}
