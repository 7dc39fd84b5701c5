using System.Runtime.CompilerServices;

namespace CoDeFi.Solver.Projection;

/// <summary>The value of going on at one date, discounted to today, and its hedge over the next step: one local fit in each of some equally likely cells.</summary>
/// <param name="Index">The coefficients that give the index feature; empty where the layout has none.</param>
/// <param name="Partition">The cells.</param>
/// <param name="Fits">Cell after cell, as <see cref="CellFit"/> writes them.</param>
/// <param name="Floor">Zero if nothing negative was ever paid later, else minus infinity.</param>
internal sealed record DateFit(double[] Index, CellPartition Partition, double[] Fits, double Floor)
{
    /// <summary>Enough paths to set the ridge's scale, or an index.</summary>
    private const int SamplePaths = 4096;

    /// <summary>Fits the targets, takes their hedges out of them, and writes each path's fitted mean.</summary>
    public static DateFit Of(RowLayout layout, PathRows rows, int cells, double floor, double[] targets, double[] means, Workers workers)
    {
        var variances = Variances(layout, rows.First(SamplePaths));
        var index = FitIndex(layout, rows, targets, variances);
        var (partition, order) = CellPartition.Of(rows, layout.Splits(cells));
        var length = CellFit.Length(layout);
        var fits = new double[cells * length];
        workers.For(cells, () => new CellFit(layout, variances), (solver, cell) =>
        {
            var members = order.AsSpan(CellPartition.Start(cell, cells, rows.Count)..CellPartition.Start(cell + 1, cells, rows.Count));
            var fit = fits.AsSpan(cell * length, length);
            solver.Solve(rows, members, targets, fit);
            TakeOutHedges(layout, rows, members, fit, targets, means);
        });
        return new DateFit(index, partition, fits, floor);
    }

    public static DateFit Read(ByteReader reader) => new(reader.ReadArray<double>(), CellPartition.Read(reader), reader.ReadArray<double>(), reader.Read<double>());

    public void Write(ByteWriter writer)
    {
        Partition.Write(writer.WriteArray<double>(Index));
        writer.WriteArray<double>(Fits).Write(Floor);
    }

    /// <summary>Reads the fit on a batch's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(RowLayout layout, Span<float> rows, Span<double> continuations, Span<double> hedges)
    {
        var length = CellFit.Length(layout);
        for (var path = 0; path < continuations.Length; path++)
        {
            var row = rows.Slice(path * layout.Size, layout.Size);
            if (Index.Length > 0)
            {
                WriteIndex(Index, row);
            }

            var (mean, hedge) = CellFit.Evaluate(layout, new ReadOnlySpan<double>(Fits, Partition.Find(row) * length, length), row);
            (continuations[path], hedges[path]) = (double.MaxNative(mean, Floor), hedge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeOutHedges(RowLayout layout, PathRows rows, ReadOnlySpan<int> members, ReadOnlySpan<double> fit, double[] targets, double[] means)
    {
        foreach (var path in members)
        {
            (means[path], var hedge) = CellFit.Evaluate(layout, fit, rows[path]);
            targets[path] -= hedge;
        }
    }

    /// <summary>One fit over all cells, in which the index's place still holds the payoff.</summary>
    private static double[] FitIndex(RowLayout layout, PathRows rows, double[] targets, double[] variances)
    {
        if (layout.IndexFeature is null)
        {
            return [];
        }

        var fit = new double[CellFit.Length(layout)];
        new CellFit(layout, variances).Solve(rows, [.. Enumerable.Range(0, Math.Min(rows.Count, 4 * SamplePaths))], targets, fit);
        var index = fit[..layout.Features];
        for (var path = 0; path < rows.Count; path++)
        {
            WriteIndex(index, rows[path]);
        }

        Variances(layout, rows.First(SamplePaths)).CopyTo(variances, 0);
        return index;
    }

    /// <summary>The index is the last feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteIndex(double[] index, Span<float> row)
    {
        var sum = 0.0;
        for (var i = 0; i < index.Length; i++)
        {
            sum += index[i] * row[i];
        }

        row[index.Length - 1] = (float)sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Variances(RowLayout layout, PathRows rows)
    {
        var (sums, squares) = (new double[layout.Regressors], new double[layout.Regressors]);
        for (var path = 0; path < rows.Count; path++)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                var gap = (double)rows[path][i] - rows[0][i];
                (sums[i], squares[i]) = (sums[i] + (gap / rows.Count), squares[i] + (gap * gap / rows.Count));
            }
        }

        // Without volatility a control is constant rounding noise, which must not stand in for the intercept.
        var floor = 1e-16 * rows[0][..layout.Features].ToArray().Max(feature => (double)feature * feature);
        return [.. sums.Zip(squares, (mean, square) => Math.Max(floor, square - (mean * mean)))];
    }
}
