using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>What exercise adds to a contract's European value on each layer of one slice, and the holder's answer to it.</summary>
internal sealed class ExerciseOffer(MeshContract contract, Chain chain, Layers layers)
{
    /// <summary>A gain from exercise below this share of the payoff's size is rounding.</summary>
    public const double Indifference = 1e-9;

    /// <summary>In deviations of a rung, how far a range's end stays inside a jump, beyond what that moves in a rung, or outside a cap.</summary>
    private const double Margin = 0.002;

    private const int Points = MeshNodes.Count;

    private readonly double[] states = new double[Points], european = new double[Points];
    private readonly double[] payoffs = new double[layers.Count * Points], held = new double[layers.Count * Points];
    private readonly Corner[][] corners = [.. Enumerable.Repeat<Corner[]>([], layers.Count)];
    private readonly Corner[][] laterCorners = [.. Enumerable.Repeat<Corner[]>([], layers.Count)];
    private double tolerance;

    /// <summary>Whether the payoff has corners on this slice. They are sought only where the state is Gaussian over a rung.</summary>
    public bool HasCorners => Array.Exists(corners, layer => layer.Length > 0);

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
        for (int layer = 0; contract is { IsAmerican: true, CanJump: true } && chain.IsSmooth && layer < layers.Count; layer++)
        {
            corners[layer] = PayoffCorners.Find(contract, time, layers.Residuals[layer], states, payoffs.AsSpan(layer * Points, Points), tolerance);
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
            EndAtCorners(byLayer[layer], layer, Math.Sqrt(waitVariance));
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
        for (int layer = 0; waitVariance > 0 && layer < layers.Count; layer++)
        {
            PayoffCorners.AddTouches(corners[layer], states, Math.Sqrt(waitVariance), held.AsSpan(layer * Points, Points));
        }
    }

    /// <summary>
    /// A range that ends near a corner ends at it: just inside a jump, beyond which nothing may be paid, and just outside a cap, so
    /// that the range at a peak is not empty.
    /// </summary>
    private void EndAtCorners(Span<(double Low, double High)> ranges, int layer, double deviation)
    {
        foreach (var corner in corners[layer])
        {
            int above = Math.Clamp(Place(corner.State), 1, Points - 1);
            double near = deviation + states[above] - states[above - 1];
            double moved = laterCorners[layer].Select(later => Math.Abs(later.State - corner.State)).Append(deviation).Min();
            double margin = corner.IsJump ? moved + (Margin * deviation) : -Margin * deviation;
            foreach (ref var range in ranges)
            {
                double low = Math.Abs(range.Low - corner.State) < near ? corner.State + margin : range.Low;
                double high = Math.Abs(range.High - corner.State) < near ? corner.State - margin : range.High;
                range = low <= high ? (low, high) : range;
            }
        }

        laterCorners[layer] = corners[layer];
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
