using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoDeFi.Solver.Projection;

/// <summary>One level of a partition: the feature that it splits on, and into how many equally likely parts.</summary>
internal readonly record struct Split(int Feature, int Parts);

/// <summary>Equally likely cells, made by splitting paths on one feature after another.</summary>
/// <param name="Splits">Outermost first.</param>
/// <param name="Edges">For each split and each cell made before it: the lowest key, then the highest key of each part.</param>
internal sealed record CellPartition(Split[] Splits, float[][] Edges)
{
    /// <summary>Where a cell's paths start in the order that <see cref="Of"/> gives.</summary>
    public static int Start(int cell, int cells, int paths) => (int)((long)cell * paths / cells);

    /// <summary>Partitions the rows, and lists them cell by cell. Ties are split too, so the cells are exactly equal.</summary>
    public static (CellPartition Partition, int[] Order) Of(PathRows rows, Split[] splits)
    {
        var order = Enumerable.Range(0, rows.Count).ToArray();
        var (keys, packed, scratch) = (new uint[rows.Count], new ulong[rows.Count], new ulong[rows.Count]);
        var edges = new float[splits.Length][];
        var parents = 1;
        for (var level = 0; level < splits.Length; level++)
        {
            var (feature, parts) = splits[level];
            edges[level] = new float[parents * (parts + 1)];
            ReadKeys(rows, feature, keys);
            for (var parent = 0; parent < parents; parent++)
            {
                var (start, end) = (Start(parent, parents, rows.Count), Start(parent + 1, parents, rows.Count));
                Sort(keys, order.AsSpan(start..end), packed, scratch);
                for (var part = 0; part <= parts; part++)
                {
                    var last = Math.Max(start, Start((parent * parts) + part, parents * parts, rows.Count) - 1);
                    edges[level][(parent * (parts + 1)) + part] = rows[order[last]][feature];
                }
            }

            parents *= parts;
            Regroup(order, parents, keys);
        }

        return (new CellPartition(splits, edges), order);
    }

    public static CellPartition Read(ByteReader reader) => new(reader.ReadArray<Split>(), reader.ReadList(item => item.ReadArray<float>()));

    public void Write(ByteWriter writer) => writer.WriteArray<Split>(Splits).WriteList(Edges, (item, edges) => item.WriteArray<float>(edges));

    /// <summary>The cell of a row. The outer cells reach to infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<float> row)
    {
        var cell = 0;
        for (var level = 0; level < Splits.Length; level++)
        {
            var (feature, parts) = Splits[level];
            var edges = new ReadOnlySpan<float>(Edges[level], cell * (parts + 1), parts);
            var key = row[feature];
            var part = 0;

            // Parts are a power of two, and the search has no branch to mispredict.
            for (var half = parts >> 1; half > 0; half >>= 1)
            {
                part += half & -(key > edges[part + half] ? 1 : 0);
            }

            cell = (cell * parts) + part;
        }

        return cell;
    }

    /// <summary>
    /// Puts each cell's paths back in their own order. Ties in the next key are then split at random, and not by the last key,
    /// so the one cell that <see cref="Find"/> gives for a tied value is a fair sample of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Regroup(int[] order, int cells, uint[] cellOf)
    {
        var next = new int[cells];
        for (var cell = 0; cell < cells; cell++)
        {
            next[cell] = Start(cell, cells, order.Length);
            foreach (var path in order.AsSpan(next[cell]..Start(cell + 1, cells, order.Length)))
            {
                cellOf[path] = (uint)cell;
            }
        }

        for (var path = 0; path < order.Length; path++)
        {
            order[next[cellOf[path]]++] = path;
        }
    }

    /// <summary>A feature as whole numbers in the same order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadKeys(PathRows rows, int feature, uint[] keys)
    {
        for (var path = 0; path < keys.Length; path++)
        {
            var bits = BitConverter.SingleToInt32Bits(rows[path][feature]);
            keys[path] = (uint)(bits ^ ((bits >> 31) | int.MinValue));
        }
    }

    /// <summary>A radix sort, which is stable and several times faster here than comparing. It uses only the leading bits in which keys differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(uint[] keys, Span<int> order, Span<ulong> packed, Span<ulong> scratch)
    {
        const int Digit = 11, Mask = (1 << Digit) - 1;
        var (low, high) = (uint.MaxValue, 0u);
        foreach (var path in order)
        {
            (low, high) = (Math.Min(low, keys[path]), Math.Max(high, keys[path]));
        }

        var dropped = Math.Max(0, 32 - BitOperations.LeadingZeroCount(high - low) - (2 * Digit));
        Span<int> fine = stackalloc int[Mask + 2];
        Span<int> coarse = stackalloc int[Mask + 2];
        for (var i = 0; i < order.Length; i++)
        {
            var key = (keys[order[i]] - low) >> dropped;
            packed[i] = ((ulong)key << 32) | (uint)order[i];
            fine[(int)(key & Mask) + 1]++;
            coarse[(int)(key >> Digit) + 1]++;
        }

        for (var digit = 1; digit < fine.Length; digit++)
        {
            (fine[digit], coarse[digit]) = (fine[digit] + fine[digit - 1], coarse[digit] + coarse[digit - 1]);
        }

        foreach (var item in packed[..order.Length])
        {
            scratch[fine[(int)(item >> 32) & Mask]++] = item;
        }

        foreach (var item in scratch[..order.Length])
        {
            order[coarse[(int)(item >> (32 + Digit))]++] = (int)(uint)item;
        }
    }
}
