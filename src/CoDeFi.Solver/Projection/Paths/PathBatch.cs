using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;

namespace CoDeFi.Solver.Projection;

/// <summary>A fixed number of paths at one date, factor × path, and the noise that takes them to the next. One thread's workspace.</summary>
internal sealed class PathBatch
{
    public const int Width = 256;

    private readonly double[]? mapped;

    public PathBatch(PathModel model)
    {
        Model = model;
        var size = model.Count * Width;
        mapped = model is { Map: null, Rate: null } ? null : new double[size];
        var varianceSize = model.HasVariance ? size : 0;
        (Levels, Volatilities, Moves, Shocks) = (new double[size], new double[size], new double[size], new double[size]);
        (Variances, VarianceMoves) = (new double[varianceSize], new double[varianceSize]);
        for (var i = 0; i < model.Count; i++)
        {
            Column(Volatilities, i).Fill(model.Factors[i].Volatility);
        }
    }

    public PathModel Model { get; }

    public double[] Levels { get; set; }

    /// <summary>What payoffs see, once <see cref="MapPrices"/> has been called at this date.</summary>
    public double[] Prices => mapped ?? Levels;

    /// <summary>Empty unless the model has a Heston factor.</summary>
    public double[] Variances { get; set; }

    /// <summary>The prior's volatility; for a Heston factor, see <see cref="ExpectVolatilities"/>.</summary>
    public double[] Volatilities { get; }

    /// <summary>The next level, with the forward's growth taken out, less this one. Its mean is zero.</summary>
    public double[] Moves { get; }

    /// <summary>The next variance less its mean.</summary>
    public double[] VarianceMoves { get; }

    /// <summary>The standard normals behind the moves, correlated as the prior is.</summary>
    public double[] Shocks { get; }

    public static Span<double> Column(double[] columns, int index) => new(columns, index * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Vectors(double[] columns, int index) => VectorMath.AsVectors(Column(columns, index));

    /// <summary>Writes scale × an expression of the columns − offset, and tells whether it is finite on all paths.</summary>
    public static bool TryEvaluate(Expression expression, double[] columns, double time, double scale, double offset, Span<double> destination)
    {
        Span<double> values = stackalloc double[Width];
        expression.Evaluate(columns, Width, time, values);
        destination.Fill(-offset);
        VectorMath.AddScaled(values, scale, destination);
        return double.IsFinite(VectorMath.Sum(destination));
    }

    public void StartToday()
    {
        for (var i = 0; i < Model.Count; i++)
        {
            Column(Levels, i).Fill(Model.Factors[i].Spot);
            if (Model.Factors[i].Variance is { } process)
            {
                Column(Variances, i).Fill(process.Initial);
            }
        }
    }

    public void MapPrices(double time)
    {
        if (mapped is null)
        {
            return;
        }

        Levels.CopyTo(mapped, 0);
        var assets = Model.Rate is null ? Model.Count : Model.Count - 1;
        if (Model.Rate?.LogDeflator(time) is var (intercept, slope))
        {
            var deflators = Column(mapped, assets);
            Elementwise.Multiply(deflators, slope, deflators);
            VectorMath.Exp(deflators, deflators, intercept);
            for (var i = 0; i < assets; i++)
            {
                Elementwise.Divide(Column(mapped, i), deflators, Column(mapped, i));
            }
        }

        for (var i = 0; i < assets; i++)
        {
            Model.Map?.Invoke(i, time, Column(mapped, i));
        }
    }

    /// <summary>One path's levels, then its variances.</summary>
    public double[] StateOf(int path)
    {
        var state = new double[(Levels.Length + Variances.Length) / Width];
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = i < Model.Count ? Levels[(i * Width) + path] : Variances[((i - Model.Count) * Width) + path];
        }

        return state;
    }

    /// <summary>Puts every path in a state taken by <see cref="StateOf"/>.</summary>
    public void StartFrom(double[] state)
    {
        for (var i = 0; i < state.Length; i++)
        {
            (i < Model.Count ? Column(Levels, i) : Column(Variances, i - Model.Count)).Fill(state[i]);
        }
    }

    /// <summary>Sets each Heston factor's volatility to the root of its mean variance over the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExpectVolatilities(double horizon)
    {
        for (var i = 0; i < Variances.Length / Width; i++)
        {
            if (Model.Factors[i].Variance is not { } process)
            {
                continue;
            }

            var weight = process.Persistence(horizon);
            var variances = Vectors(Variances, i);
            var volatilities = Vectors(Volatilities, i);
            for (var v = 0; v < variances.Length; v++)
            {
                volatilities[v] = Vector512.Sqrt((variances[v] * weight) + Vector512.Create(process.LongVariance * (1 - weight)));
            }
        }
    }
}
