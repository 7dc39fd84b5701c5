using System.Runtime.CompilerServices;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>
/// The columns of one contract on their way back, one for each term of its <see cref="Layers"/>. An American contract has
/// them twice: exercised on every rung, and on every second one. Twice the first less the second removes the cost of waiting
/// for a rung, which is proportional to the step.
/// </summary>
internal sealed class ValueColumns
{
    private const int Points = MeshNodes.Count;

    private readonly int terms;
    private double[] values, beforeStep;

    public ValueColumns(int terms, bool isAmerican)
    {
        this.terms = terms;
        values = new double[terms * Points * (isAmerican ? 2 : 1)];
        beforeStep = new double[values.Length];
    }

    public int Count => values.Length / Points;

    public Span<double> All => values;

    /// <summary>The terms that are exercised at every chance.</summary>
    public Span<double> Fine => values.AsSpan(0, terms * Points);

    /// <summary>Empty unless the contract is American.</summary>
    public Span<double> Coarse => values.AsSpan(terms * Points);

    public Span<double> this[int column] => values.AsSpan(column * Points, Points);

    public void Take(ChainStep step)
    {
        (values, beforeStep) = (beforeStep, values);
        step.Transition.Packed.Expect(beforeStep, values);
        if (step.Weight != 1)
        {
            Blend(values, beforeStep, 1 - step.Weight, values);
        }
    }

    /// <summary>The best estimate of each term, some share of the way back to where the last step started.</summary>
    public void Estimate(double shareOfLater, Span<double> estimate)
    {
        Blend(values, beforeStep, shareOfLater, estimate);
        if (!Coarse.IsEmpty)
        {
            Span<double> coarse = stackalloc double[estimate.Length];
            Blend(Coarse, beforeStep.AsSpan(Fine.Length), shareOfLater, coarse);
            Blend(estimate, coarse, -1, estimate);
        }
    }

    /// <summary>Steps the residual back, when its earlier and later values have some correlation.</summary>
    public static void Persist(double correlation, Span<double> terms)
    {
        double scale = 1;
        for (int start = Points; start < terms.Length; start += Points)
        {
            scale *= correlation;
            Elementwise.Multiply(terms.Slice(start, Points), scale, terms.Slice(start, Points));
        }
    }

    /// <summary>Adds shear × (v ∂/∂w − w) ∂/∂g of the value, which is all that ties the residual g to the state w of variance v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shear(double shear, ReadOnlySpan<double> states, double variance)
    {
        Span<double> slopeWeights = stackalloc double[Points], change = stackalloc double[Points];
        var inner = 1..^1;
        Elementwise.Subtract(states[2..], states[..^2], slopeWeights[inner]);
        change.Fill(variance);
        Elementwise.Divide(change[inner], slopeWeights[inner], slopeWeights[inner]);
        for (int column = 0; column < Count; column++)
        {
            if ((column + 1) % terms is > 0 and var degree)
            {
                var higher = this[column + 1];
                Elementwise.Subtract(higher[2..], higher[..^2], change[inner]);
                (change[0], change[^1]) = (0, 0);
                AddShear(change, slopeWeights, higher, states, shear * degree, this[column]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddShear(ReadOnlySpan<double> rises, ReadOnlySpan<double> slopeWeights, ReadOnlySpan<double> higher, ReadOnlySpan<double> states, double scale, Span<double> column)
    {
        var sums = VectorMath.AsVectors(column);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += ((VectorMath.AsVectors(rises)[i] * VectorMath.AsVectors(slopeWeights)[i]) - (VectorMath.AsVectors(higher)[i] * VectorMath.AsVectors(states)[i])) * scale;
        }
    }

    /// <summary>result = first + share × (second − first).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double share, Span<double> result)
    {
        var a = VectorMath.AsVectors(first);
        var b = VectorMath.AsVectors(second);
        var c = VectorMath.AsVectors(result);
        for (int i = 0; i < c.Length; i++)
        {
            c[i] = a[i] + ((b[i] - a[i]) * share);
        }
    }
}
