using CoDeFi.Numerics;

namespace CoDeFi.Solver.Transitions;

/// <summary>
/// The rows of a dense matrix over several assets. A point near the edge of the mesh may lie outside the next slice's hull, so each
/// row pays slack × |h|² / 2 for its tilt, in units of the step's standard deviations, and misses its mean by slack × h.
/// </summary>
internal sealed class JointRows : RowFitter
{
    private const int MostTiltSteps = 100;

    /// <summary>A row is fitted when a Newton step would gain less than this.</summary>
    private const double LeastGain = 1e-23;

    private readonly int points;
    private readonly int assets;
    private readonly CancellationToken cancellation;
    private readonly double[] penalties;
    private readonly double[] untilted;

    // Of the row in hand: for each asset the moves y − x, their mean, and the same less that mean and weighted by the row.
    private readonly double[] moves;
    private readonly double[] means;
    private readonly double[] weighted;
    private readonly double[] factor;

    public JointRows(TransitionProblem problem, double slack, CancellationToken cancellation)
        : base(problem, Start(problem))
    {
        (points, assets, this.cancellation) = (problem.Points, problem.Assets, cancellation);
        (untilted, moves, weighted) = (new double[points], new double[assets * points], new double[assets * points]);
        (means, factor) = (new double[assets], new double[assets * assets]);
        penalties = [.. Enumerable.Range(0, assets).Select(asset => slack * StepVariance(problem, asset))];
    }

    public override double Fit(Span<double> columnSums)
    {
        columnSums.Clear();
        var objective = -VectorMath.Sum(Potentials.Columns);
        for (var row = 0; row < points; row++)
        {
            objective += FitRow(row);
            VectorMath.AddScaled(Matrix.Row(row, out _), 1, columnSums);
        }

        return objective;
    }

    public override void SubtractResponses(Span<double> hessian)
    {
        var together = Math.Max(1, 192 / (assets + 1));

        // A stride that is not a power of two keeps a column's entries in different sets of the cache.
        var stride = points + VectorMath.Lanes;
        var stack = new double[together * (assets + 1) * stride];
        for (var top = 0; top < points; top += together)
        {
            var count = 0;
            for (var row = top; row < Math.Min(points, top + together); row++)
            {
                Matrix.Row(row, out _).CopyTo(stack.AsSpan(count++ * stride));
                LoadMoves(row);
                FindMeans(row);
                FactorCovariance(row);
                for (var asset = 0; asset < assets; asset++)
                {
                    for (var earlier = 0; earlier < asset; earlier++)
                    {
                        VectorMath.AddScaled(Of(weighted, earlier), -factor[(asset * assets) + earlier], Of(weighted, asset));
                    }

                    Elementwise.Multiply(Of(weighted, asset), 1 / factor[asset * (assets + 1)], Of(weighted, asset));
                    Of(weighted, asset).CopyTo(stack.AsSpan(count++ * stride));
                }
            }

            SubtractSquare(new MatrixView(stack, count, points, stride), 0, hessian);
        }
    }

    public override void TiltResponse(ReadOnlySpan<double> step, Span<double> response)
    {
        for (var row = 0; row < points; row++)
        {
            LoadMoves(row);
            FindMeans(row);
            FactorCovariance(row);
            for (var asset = 0; asset < assets; asset++)
            {
                response[(row * assets) + asset] = -VectorMath.Dot(Of(weighted, asset), step);
            }

            Cholesky.Solve(factor, assets, response.Slice(row * assets, assets));
        }
    }

    /// <summary>The Gaussian kernel, widened where it is too narrow to reach a point's neighbours.</summary>
    private static Potentials Start(TransitionProblem problem)
    {
        var (points, w) = (problem.Points, problem.Coordinates);
        var dimension = w.Length / points;
        var squaredGap = dimension * Math.Pow(points, -2.0 / dimension) * 4;
        var precision = 1 / Math.Max(1 - problem.VarianceRatio, squaredGap / 8);
        var columns = new double[points];
        for (var entry = 0; entry < w.Length; entry++)
        {
            columns[entry % points] -= precision * problem.VarianceRatio * w[entry] * w[entry] / 2;
        }

        return new Potentials(precision * Math.Sqrt(problem.VarianceRatio), TransitionMatrix.FullBands(points), new double[points], columns, new double[points * problem.Assets]);
    }

    /// <summary>Never zero, so that an asset without volatility gets no tilt.</summary>
    private static double StepVariance(TransitionProblem problem, int asset)
    {
        var later = problem.To[(asset * problem.Points)..((asset + 1) * problem.Points)];
        var mean = later.Average();
        return (later.Average(y => (y - mean) * (y - mean)) * Math.Max(1 - problem.VarianceRatio, 1e-6)) + (1e-14 * mean * mean) + 1e-200;
    }

    private Span<double> Of(double[] byAsset, int asset) => byAsset.AsSpan(asset * points, points);

    private void LoadMoves(int row)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var asset = 0; asset < assets; asset++)
        {
            Elementwise.Subtract(Of(Problem.To, asset), Problem.From[(asset * points) + row], Of(moves, asset));
        }
    }

    /// <summary>Damped Newton on the row's convex objective, which it returns.</summary>
    private double FitRow(int row)
    {
        var tilt = Potentials.Tilts.AsSpan(row * assets, assets);
        Span<double> step = stackalloc double[assets];
        Potentials.Untilted(Problem, row, 0, untilted);
        LoadMoves(row);
        var objective = Weigh(row, tilt);
        var factoredGain = double.MaxValue;
        for (var count = 0; count < MostTiltSteps; count++)
        {
            // The covariance changes by about the root of the gain, so near the end the last factor will do.
            var isFresh = factoredGain > 1e-3;
            FindMeans(row);
            if (isFresh)
            {
                FactorCovariance(row);
            }

            for (var asset = 0; asset < assets; asset++)
            {
                step[asset] = means[asset] += penalties[asset] * tilt[asset];
            }

            Cholesky.Solve(factor, assets, step);
            var gain = VectorMath.Dot(step, means);
            factoredGain = isFresh ? gain : factoredGain;
            if (!(gain > LeastGain))
            {
                break;
            }

            var (before, length) = (objective, Math.Min(1, 3 / Math.Sqrt(gain)));
            VectorMath.AddScaled(step, -length, tilt);
            while ((objective = Weigh(row, tilt)) > before - (0.1 * length * gain) && length * gain > 1e-9)
            {
                length /= 2;
                VectorMath.AddScaled(step, length, tilt);
            }

            // That product is about the next gain.
            if (gain * factoredGain < LeastGain)
            {
                break;
            }
        }

        return objective;
    }

    /// <summary>Writes the row for this tilt, and returns its objective.</summary>
    private double Weigh(int row, ReadOnlySpan<double> tilt)
    {
        var weights = Matrix.Row(row, out _);
        untilted.CopyTo(weights);
        var penalty = 0.0;
        for (var asset = 0; asset < assets; asset++)
        {
            VectorMath.AddScaled(Of(moves, asset), tilt[asset], weights);
            penalty += penalties[asset] * tilt[asset] * tilt[asset] / 2;
        }

        var peak = Elementwise.Largest(weights);
        Elementwise.AtLeast(weights, peak + Potentials.LowestLog, weights);
        var total = VectorMath.ExpSum(weights, weights, -peak);
        Elementwise.Multiply(weights, 1 / total, weights);
        Potentials.Rows[row] = -peak - Math.Log(total);
        return penalty - Potentials.Rows[row];
    }

    private void FindMeans(int row)
    {
        for (var asset = 0; asset < assets; asset++)
        {
            means[asset] = VectorMath.Dot(Matrix.Row(row, out _), Of(moves, asset));
        }
    }

    /// <summary>Leaves the Cholesky factor of the Hessian in the tilt: the covariance of the row's moves, plus the penalties.</summary>
    private void FactorCovariance(int row)
    {
        var weights = Matrix.Row(row, out _);
        for (var asset = 0; asset < assets; asset++)
        {
            Elementwise.Subtract(Of(moves, asset), means[asset], Of(weighted, asset));
            Elementwise.Multiply(Of(weighted, asset), weights, Of(weighted, asset));
            for (var other = 0; other <= asset; other++)
            {
                factor[(asset * assets) + other] = VectorMath.Dot(Of(weighted, asset), Of(moves, other));
            }

            factor[asset * (assets + 1)] += penalties[asset];
        }

        if (!Cholesky.TryFactor(factor, assets))
        {
            factor.AsSpan().Fill(double.NaN);
        }
    }
}
