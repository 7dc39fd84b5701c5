using System.Collections.Concurrent;
using CoDeFi.Numerics;

namespace CoDeFi.Risk;

/// <summary>Lends columns for one piece of work, and takes them all back at its end for the next one.</summary>
internal sealed class Workspace(int length, ConcurrentStack<Workspace>? idle = null) : IDisposable
{
    private const int BlockEntries = 1 << 21, SumEntries = 1 << 19;

    private readonly List<Column> columns = [];
    private readonly Stack<Column> free = new();
    private Column? sums;
    private int sumsTaken;

    /// <summary>Keeps scenarios alive while kernels point into them, even if the cache lets them go.</summary>
    public ScenarioSet? InUse { get; set; }

    private Workspace? Lender { get; init; }

    /// <summary>For a part of the work. It borrows its columns from this one, and gives them all back when it is disposed.</summary>
    public Workspace Nested() => new(length) { Lender = this };

    /// <summary>The entries are undefined.</summary>
    public Column Rent()
    {
        if (free.Count == 0)
        {
            var block = Lender is not null ? [Lender.Rent()] : Column.Block(Math.Clamp(columns.Count, 8, Math.Max(8, BlockEntries / length)), length);
            columns.AddRange(block);
            Array.ForEach(block, free.Push);
        }

        return free.Pop();
    }

    /// <summary>Zeros of any length, for sums that last until the work ends. Arrays this large would keep the garbage collector busy.</summary>
    public Column Zeros(int count)
    {
        int vectors = (count + VectorMath.Lanes - 1) / VectorMath.Lanes;
        if ((sumsTaken + vectors) * VectorMath.Lanes > SumEntries)
        {
            return new Column(count).Fill(0);
        }

        sumsTaken += vectors;
        return (sums ??= new Column(SumEntries)).Slice(sumsTaken - vectors, count).Fill(0);
    }

    public Column CopyOf(ReadOnlySpan<double> values)
    {
        var column = Rent();
        values.CopyTo(column.Span);
        return column;
    }

    /// <summary>Gives a column back early, while it is still in the processor's cache.</summary>
    public void Return(Column column) => free.Push(column);

    /// <summary>The same for a column that may not have been rented, and whose place is then empty.</summary>
    public void Return(ref Column? column)
    {
        if (column is not null)
        {
            free.Push(column);
        }

        column = null;
    }

    public void Dispose()
    {
        (InUse, sumsTaken) = (null, 0);
        free.Clear();
        columns.ForEach((Lender ?? this).free.Push);
        idle?.Push(this);
    }
}
