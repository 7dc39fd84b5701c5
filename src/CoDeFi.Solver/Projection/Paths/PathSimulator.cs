using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using static CoDeFi.Solver.Projection.PathBatch;

namespace CoDeFi.Solver.Projection;

/// <summary>Moves one batch of paths along a grid. Every factor, less its forward's growth, is an exact martingale of the scheme.</summary>
internal sealed class PathSimulator
{
    private readonly StepGrid grid;
    private readonly IShocks shocks;
    private readonly double[] mixed;
    private readonly double[] leverage = new double[Width];
    private PathFactor[] factors;
    private TiltMixer? tilts;
    private double[] levels;
    private double[] variances;

    public PathSimulator(StepGrid grid, IShocks shocks)
    {
        (this.grid, this.shocks) = (grid, shocks);
        Batch = new PathBatch(grid.Model);
        (levels, variances, mixed) = (new double[Batch.Levels.Length], new double[Batch.Variances.Length], new double[Batch.Levels.Length]);
        Recalibrate(grid.Model);
    }

    public PathBatch Batch { get; }

    /// <summary>Follows another calibration of the same prior, to the same quote times.</summary>
    [MemberNotNull(nameof(factors))]
    public void Recalibrate(PathModel model) => (factors, tilts) = (model.Factors, model.Tilts.Length > 0 ? new TiltMixer(model) : null);

    /// <summary>Chooses the batch's random numbers, and puts its paths at today's spots.</summary>
    public void Begin(ulong seed, int batch)
    {
        shocks.Begin(seed, batch);
        Batch.StartToday();
    }

    /// <summary>Takes the paths from a date to the next.</summary>
    public void Advance(int date)
    {
        Simulate(date, recordShocks: false);
        Arrive();
    }

    /// <summary>Fills in the batch's moves and shocks towards the next date, but leaves it where it is until <see cref="Arrive"/>.</summary>
    public void LookAhead(int date)
    {
        Simulate(date, recordShocks: true);
        for (var i = 0; i < factors.Length; i++)
        {
            Surprise(Vectors(levels, i), 1 / grid.GrowthToNext[date][i], Vectors(Batch.Levels, i), 1, 0, Vectors(Batch.Moves, i));
            if (factors[i].Variance is { } process)
            {
                var decay = Math.Exp(-process.MeanReversion * (grid.Times[date + 1] - grid.Times[date]));
                Surprise(Vectors(variances, i), 1, Vectors(Batch.Variances, i), decay, process.LongVariance * (1 - decay), Vectors(Batch.VarianceMoves, i));
            }
        }
    }

    public void Arrive()
    {
        (Batch.Levels, levels) = (levels, Batch.Levels);
        (Batch.Variances, variances) = (variances, Batch.Variances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Surprise(
        Span<Vector512<double>> after, double scale, Span<Vector512<double>> before, double weight, double offset, Span<Vector512<double>> result)
    {
        for (var v = 0; v < result.Length; v++)
        {
            result[v] = (after[v] * scale) - (before[v] * weight) - Vector512.Create(offset);
        }
    }

    private void Simulate(int date, bool recordShocks)
    {
        var (first, end) = grid.StepsAfter(date);
        Batch.Variances.CopyTo(variances, 0);
        if (recordShocks)
        {
            Array.Clear(Batch.Shocks);
        }

        for (var index = first; index < end; index++)
        {
            var step = grid.Steps[index];
            var normals = shocks.Draw(index);
            grid.Model.Correlation.Mix(normals[..mixed.Length], mixed);
            if (recordShocks)
            {
                VectorMath.AddScaled(mixed, Math.Sqrt(step.Length / (grid.Times[date + 1] - grid.Times[date])), Batch.Shocks);
            }

            for (var i = 0; i < step.Blends.Length; i++)
            {
                Elementwise.Multiply(Column(mixed, i), step.Blends[i].Own, Column(mixed, i));
                VectorMath.AddScaled(Column(mixed, step.Blends.Length), step.Blends[i].Rate, Column(mixed, i));
            }

            var from = index == first ? Batch.Levels : levels;
            tilts?.Apply(step.Middle, from, mixed);
            Step(step, from, normals[mixed.Length..]);
        }
    }

    private void Step(PathStep step, double[] from, ReadOnlySpan<double> extras)
    {
        leverage.AsSpan().Fill(1);
        for (var i = 0; i < factors.Length; i++)
        {
            var factor = factors[i];
            factor.Leverage?.Evaluate(step.Middle, Column(from, i), leverage);
            if (factor.Variance is null)
            {
                StepGaussian(step, i, Vectors(from, i));
            }
            else
            {
                StepHeston(step, i, Vectors(from, i), VectorMath.AsVectors(extras[..Width]));
                extras = extras[Width..];
            }

            if (factor.Leverage is not null)
            {
                leverage.AsSpan().Fill(1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepGaussian(PathStep step, int factor, Span<Vector512<double>> from)
    {
        var (growth, deviation, isNormal) = (step.Growth[factor], step.Deviation[factor], factors[factor].IsNormal);
        var shock = Vectors(mixed, factor);
        var local = Vectors(leverage, 0);
        var to = Vectors(levels, factor);
        for (var v = 0; v < to.Length; v++)
        {
            var spread = local[v] * deviation;
            to[v] = isNormal ? (from[v] * growth) + (spread * shock[v]) : from[v] * growth * VectorMath.Exp(spread * (shock[v] - (spread * 0.5)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepHeston(PathStep step, int factor, Span<Vector512<double>> from, ReadOnlySpan<Vector512<double>> extra)
    {
        var shock = Vectors(mixed, factor);
        var local = Vectors(leverage, 0);
        var variance = Vectors(variances, factor);
        var to = Vectors(levels, factor);
        for (var v = 0; v < to.Length; v++)
        {
            to[v] = from[v] * step.Growth[factor] * step.Heston[factor].Advance(ref variance[v], shock[v], extra[v], local[v]);
        }
    }
}
