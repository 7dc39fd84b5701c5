using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>What exercise adds to a contract's European value on each layer of one slice, and the holder's answer to it.</summary>
internal sealed class ExerciseOffer(MeshContract contract, Chain chain, Layers layers)
{
    /// <summary>A gain from exercise below this share of the payoff's size is rounding.</summary>
    public const double Indifference = 1e-9;

    private const int Points = MeshNodes.Count;

    private readonly double[] states = new double[Points], european = new double[Points];
    private readonly double[] payoffs = new double[layers.Count * Points], held = new double[layers.Count * Points];

    /// <summary>One for each layer, or none: corners are sought only where the state is Gaussian over a rung.</summary>
    private readonly CornerWatch[] watches =
        contract is { IsAmerican: true, CanJump: true } && chain.IsSmooth ? [.. layers.Residuals.ToArray().Select(residual => new CornerWatch(contract, chain, residual))] : [];

    private double tolerance;

    public bool SeeksCorners => watches.Length > 0;

    /// <summary>Whether the payoff has corners on this slice.</summary>
    public bool HasCorners => Array.Exists(watches, watch => watch.Corners.Length > 0);

    /// <summary>Sets the states and payoffs of the slice at a time.</summary>
    public void Make(double time)
    {
        chain.States(time, states);
        if (contract.HasEuropeanValue)
        {
            contract.EuropeanValue(time, states, european);
        }

        contract.Payoffs(time, states, layers.Residuals, payoffs);
        tolerance = Indifference * (Math.Abs(payoffs[0]) + Math.Abs(payoffs[Points / 2]) + Math.Abs(payoffs[Points - 1]));
        for (int layer = 0; layer < watches.Length; layer++)
        {
            watches[layer].MoveTo(time, states, payoffs.AsSpan(layer * Points, Points));
        }

        for (int layer = 0; contract.HasEuropeanValue && layer < layers.Count; layer++)
        {
            VectorMath.AddScaled(european, -1, payoffs.AsSpan(layer * Points, Points));
        }
    }

    /// <summary>Answers as <see cref="Answer"/> does, and tells where a holder who need not wait for a rung accepts.</summary>
    /// <param name="waitVariance">The variance up to the next rung.</param>
    public StateRange[] AnswerWithRegion(Span<double> terms, double waitVariance)
    {
        layers.ToLayers(terms, held);
        var byLayer = new (double Low, double High)[layers.Count][];
        for (int layer = 0; layer < byLayer.Length; layer++)
        {
            byLayer[layer] = EarlyExercise.Region(states, payoffs.AsSpan(layer * Points, Points), held.AsSpan(layer * Points, Points), tolerance);
            EarlyExercise.WithoutWaiting(byLayer[layer], waitVariance);
            if (SeeksCorners)
            {
                byLayer[layer] = watches[layer].WithCorners(byLayer[layer], states, Math.Sqrt(waitVariance), held.AsSpan(layer * Points, Points));
            }
        }

        var region = StateRange.Join(byLayer, 1.25 * states[^1], NearestMiss);
        AddTouches(waitVariance);
        Choose(terms);
        return region;
    }

    /// <summary>Replaces the terms of the value of going on by those of the better of it and the payoff.</summary>
    /// <param name="waitVariance">Of an American contract, the variance up to the next decision.</param>
    public void Answer(Span<double> terms, double waitVariance = 0)
    {
        layers.ToLayers(terms, held);
        AddTouches(waitVariance);
        Choose(terms);
    }

    /// <summary>Adds only what it is worth to exercise at a corner before the next decision.</summary>
    public void AddTouches(Span<double> terms, double waitVariance)
    {
        layers.ToLayers(terms, held);
        AddTouches(waitVariance);
        layers.ToTerms(held, terms);
    }

    private void AddTouches(double waitVariance)
    {
        for (int layer = 0; waitVariance > 0 && layer < watches.Length; layer++)
        {
            PayoffCorners.AddTouches(watches[layer].Corners, states, Math.Sqrt(waitVariance), held.AsSpan(layer * Points, Points));
        }
    }

    /// <summary>Looks only where a neighbouring layer exercises: far out of the money, exercise loses next to nothing too.</summary>
    private double NearestMiss(int layer, (double Low, double High) range)
    {
        int first = Math.Max(Place(range.Low) - 1, 0), end = Math.Min(Place(range.High) + 1, Points);
        Span<double> gains = stackalloc double[Points];
        Elementwise.Subtract(payoffs.AsSpan(layer * Points, Points), held.AsSpan(layer * Points, Points), gains);
        return states[first + Math.Max(gains[first..end].IndexOf(Elementwise.Largest(gains[first..end])), 0)];
    }

    private int Place(double state) => Array.BinarySearch(states, state) is var found && found < 0 ? ~found : found;

    private void Choose(Span<double> terms)
    {
        bool correctsKinks = chain.IsSmooth && !contract.IsAmerican && !contract.CanJump;
        for (int start = 0; start < held.Length; start += Points)
        {
            if (correctsKinks)
            {
                EarlyExercise.ApplyWithKinks(payoffs.AsSpan(start, Points), held.AsSpan(start, Points));
            }
            else
            {
                EarlyExercise.Apply(payoffs.AsSpan(start, Points), held.AsSpan(start, Points));
            }
        }

        layers.ToTerms(held, terms);
    }
}
