using System.Runtime.CompilerServices;

namespace CoDeFi.Solver.Projection;

/// <summary>One date of a projected mesh.</summary>
/// <param name="Features">For each feature, its mean in every cell.</param>
/// <param name="Values">The plain backward value in every cell, discounted to today.</param>
/// <param name="Fitted">The mean of the fitted value in every cell. It is the better figure, since it does not blur a cell's paths at every date.</param>
internal sealed record MeshSlice(double[][] Features, double[] Values, double[] Fitted);

/// <summary>
/// The plain backward valuation on equally likely cells of a contract's statistics. A transition probability is the share of a cell's paths
/// that move to another. Every cell holds equally many paths at both dates, so rows and columns sum to one exactly.
/// </summary>
internal static class ProjectedMesh
{
    /// <summary>The slices by date, of paths that have been fitted. Today's has one cell, whose value is the mesh value.</summary>
    public static MeshSlice[] RollBack(TrainingPaths training, int points, Workers workers)
    {
        var problem = training.Problem;
        var paths = training.Rows[0].Count / points * points;
        var orders = workers.Map(training.Rows.Length, date =>
            CellPartition.Of(training.Rows[date].First(paths), date == 0 ? [] : problem.Layout.Splits(points)).Order);
        var slices = new MeshSlice[orders.Length];
        var later = new double[paths];
        for (var date = orders.Length - 1; date >= 0; date--)
        {
            workers.Token.ThrowIfCancellationRequested();
            var cells = date == 0 ? 1 : points;
            slices[date] = new MeshSlice([.. Enumerable.Range(0, problem.Layout.Features).Select(_ => new double[cells])], new double[cells], new double[cells]);
            for (var cell = 0; cell < cells; cell++)
            {
                Value(problem, date, training.Rows[date], orders[date].AsSpan(cell * (paths / cells), paths / cells), later, slices[date], cell);
            }
        }

        return slices;
    }

    /// <summary>Values one cell from its paths' values at the next date, and replaces those. A barrier splits the cell by the share on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Value(PathProblem problem, int date, PathRows rows, ReadOnlySpan<int> members, double[] later, MeshSlice slice, int cell)
    {
        var layout = problem.Layout;
        Span<double> features = stackalloc double[layout.Features];
        var (rebates, payoffs, continuations, fitted) = (0.0, 0.0, 0.0, 0.0);
        foreach (var path in members)
        {
            var row = rows[path];
            var isOut = !float.IsNaN(row[layout.Rebate]);
            rebates += isOut ? row[layout.Rebate] : 0;
            payoffs += isOut ? 0 : row[layout.Payoff];
            continuations += isOut ? 0 : later[path];
            fitted += row[layout.Fitted];
            for (var i = 0; i < features.Length; i++)
            {
                features[i] += row[i];
            }
        }

        var alive = date == problem.Timeline.Last ? payoffs : problem.Timeline.CanExercise[date] ? Math.Max(payoffs, continuations) : continuations;
        (slice.Values[cell], slice.Fitted[cell]) = ((rebates + alive) / members.Length, fitted / members.Length);
        for (var i = 0; i < features.Length; i++)
        {
            slice.Features[i][cell] = features[i] / members.Length;
        }

        foreach (var path in members)
        {
            later[path] = slice.Values[cell];
        }
    }
}
