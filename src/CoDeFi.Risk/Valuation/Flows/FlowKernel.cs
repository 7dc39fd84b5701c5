using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using static CoDeFi.Risk.ColumnMath;
using static CoDeFi.Risk.NarrowColumn;

namespace CoDeFi.Risk;

/// <summary>
/// The collapsed flows of one point, read on all scenarios at once. Each direction is one pass over all the columns that it
/// needs, since memory delivers several at once faster than one after another. Four vectors go together, so that their
/// chains of multiply-adds overlap.
/// </summary>
internal sealed unsafe class FlowKernel(CurrencyScenarios currency, FlowTerms terms, Workspace workspace)
{
    private readonly List<PastColumn> states = [], noises = [], growths = [];
    private Column? laneSums;
    private int step;
    private double scale, shift;

    /// <summary>Finds the past steps that a point reads.</summary>
    /// <param name="used">By slot; empty if no flow is left at the point.</param>
    public void Aim(int point, ValuationPoint at, ReadOnlySpan<bool> used)
    {
        var (paths, moments) = (currency.Paths, currency.Table.Moments(at.Day));
        scale = moments.StateVariance > 0 ? 1 / Math.Sqrt(moments.StateVariance) : 0;
        (step, shift) = (at.Step, moments.Covariance * scale);
        states.Clear();
        noises.Clear();
        growths.Clear();
        for (int past = used.IsEmpty ? step + 1 : terms.EarliestPastStep(point); past <= step; past++)
        {
            int slot = terms.PastSlot(point, past, PastTerm.State);
            if (used[slot])
            {
                states.Add(new PastColumn(paths.State[past], slot));
            }

            if (used[slot + (int)PastTerm.Noise])
            {
                noises.Add(new PastColumn(currency.BridgeNoise(past), slot + (int)PastTerm.Noise));
            }

            if (used[slot + (int)PastTerm.Growth])
            {
                growths.Add(new PastColumn(paths.Decay[past], slot + (int)PastTerm.Growth));
            }
        }
    }

    /// <summary>total += factor × (the forward values + Σ others).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> polynomial, ReadOnlySpan<double> coefficients, ReadOnlySpan<Column> others, Column factor, Column total)
    {
        ReadOnlySpan<PastColumn> pastStates = CollectionsMarshal.AsSpan(states), pastNoises = CollectionsMarshal.AsSpan(noises), pastGrowths = CollectionsMarshal.AsSpan(growths);
        Vector256<float>* state = currency.Paths.State[step].Vectors, decay = currency.Paths.Decay[step].Vectors;
        var (toScale, toShift) = (Vector512.Create(scale), Vector512.Create(shift));
        for (int i = 0, count = total.VectorCount; i < count; i += 4)
        {
            FetchAhead(state + i);
            FetchAhead(factor.Vectors + i);
            Vector512<double> x0 = Widen(state[i]), x1 = Widen(state[i + 1]), x2 = Widen(state[i + 2]), x3 = Widen(state[i + 3]);
            Vector512<double> u0 = Fma(x0, toScale, toShift), u1 = Fma(x1, toScale, toShift), u2 = Fma(x2, toScale, toShift), u3 = Fma(x3, toScale, toShift);
            Vector512<double> a = Vector512.Create(polynomial[^1]), b = a, c = a, d = a;
            for (int n = polynomial.Length - 2; n >= 0; n--)
            {
                var next = Vector512.Create(polynomial[n]);
                (a, b, c, d) = (Fma(a, u0, next), Fma(b, u1, next), Fma(c, u2, next), Fma(d, u3, next));
            }

            foreach (ref readonly var past in pastStates)
            {
                var y = past.Vectors + i;
                FetchAhead(y);
                Vector512<double> y0 = Widen(y[0]), y1 = Widen(y[1]), y2 = Widen(y[2]), y3 = Widen(y[3]);
                var linear = Vector512.Create(coefficients[past.Slot]);
                var square = Vector512.Create(coefficients[past.Slot + (int)PastTerm.Square]);
                var cross = Vector512.Create(coefficients[past.Slot + (int)PastTerm.Cross]);
                a = Fma(y0, Fma(y0, square, Fma(x0, cross, linear)), a);
                b = Fma(y1, Fma(y1, square, Fma(x1, cross, linear)), b);
                c = Fma(y2, Fma(y2, square, Fma(x2, cross, linear)), c);
                d = Fma(y3, Fma(y3, square, Fma(x3, cross, linear)), d);
            }

            foreach (ref readonly var past in pastNoises)
            {
                var y = past.Vectors + i;
                FetchAhead(y);
                var weight = Vector512.Create(coefficients[past.Slot]);
                (a, b, c, d) = (Fma(Widen(y[0]), weight, a), Fma(Widen(y[1]), weight, b), Fma(Widen(y[2]), weight, c), Fma(Widen(y[3]), weight, d));
            }

            if (!pastGrowths.IsEmpty)
            {
                FetchAhead(decay + i);
                Vector512<double> e = default, f = default, g = default, h = default;
                foreach (ref readonly var past in pastGrowths)
                {
                    var y = past.Vectors + i;
                    FetchAhead(y);
                    var weight = Vector512.Create(coefficients[past.Slot]);
                    (e, f, g, h) = (Fma(Widen(y[0]), weight, e), Fma(Widen(y[1]), weight, f), Fma(Widen(y[2]), weight, g), Fma(Widen(y[3]), weight, h));
                }

                (a, b, c, d) = (a + (e / Widen(decay[i])), b + (f / Widen(decay[i + 1])), c + (g / Widen(decay[i + 2])), d + (h / Widen(decay[i + 3])));
            }

            foreach (var other in others)
            {
                var y = other.Vectors + i;
                (a, b, c, d) = (a + y[0], b + y[1], c + y[2], d + y[3]);
            }

            Vector512<double>* by = factor.Vectors + i, z = total.Vectors + i;
            (z[0], z[1], z[2], z[3]) = (Fma(a, by[0], z[0]), Fma(b, by[1], z[1]), Fma(c, by[2], z[2]), Fma(d, by[3], z[3]));
        }
    }

    /// <summary>The transpose of <see cref="Add"/>: what each forward value and each coefficient adds to Σ weight × total.</summary>
    public void Weigh(Column weights, Column factor, Column valueWeights, Span<double> polynomialWeights, Span<double> coefficientWeights)
    {
        int count = polynomialWeights.Length + (3 * states.Count) + noises.Count + growths.Count;
        laneSums = laneSums?.VectorCount >= count ? laneSums : workspace.Zeros(2 * count * VectorMath.Lanes);
        new Span<Vector512<double>>(laneSums.Vectors, count).Clear();
        SumProducts(weights, factor, valueWeights, polynomialWeights.Length, laneSums.Vectors);

        var sum = laneSums.Vectors;
        foreach (ref double weight in polynomialWeights)
        {
            weight = VectorMath.Sum(*sum++);
        }

        foreach (var past in states)
        {
            for (var term = PastTerm.State; term <= PastTerm.Cross; term++)
            {
                coefficientWeights[past.Slot + (int)term] = VectorMath.Sum(*sum++);
            }
        }

        foreach (var past in (ReadOnlySpan<PastColumn>)[.. noises, .. growths])
        {
            coefficientWeights[past.Slot] = VectorMath.Sum(*sum++);
        }
    }

    /// <summary>Adds weight × each term of the value to one vector of sums: the powers, each state's three terms, the noises, the growths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumProducts(Column weights, Column factor, Column valueWeights, int powers, Vector512<double>* sums)
    {
        ReadOnlySpan<PastColumn> pastStates = CollectionsMarshal.AsSpan(states), pastNoises = CollectionsMarshal.AsSpan(noises), pastGrowths = CollectionsMarshal.AsSpan(growths);
        Vector256<float>* state = currency.Paths.State[step].Vectors, decay = currency.Paths.Decay[step].Vectors;
        var (toScale, toShift) = (Vector512.Create(scale), Vector512.Create(shift));
        for (int i = 0, count = weights.VectorCount; i < count; i += 4)
        {
            Vector512<double>* given = weights.Vectors + i, by = factor.Vectors + i, w = valueWeights.Vectors + i, sum = sums;
            Vector512<double> w0 = w[0] = given[0] * by[0], w1 = w[1] = given[1] * by[1], w2 = w[2] = given[2] * by[2], w3 = w[3] = given[3] * by[3];
            Vector512<double> x0 = Widen(state[i]), x1 = Widen(state[i + 1]), x2 = Widen(state[i + 2]), x3 = Widen(state[i + 3]);
            Vector512<double> u0 = Fma(x0, toScale, toShift), u1 = Fma(x1, toScale, toShift), u2 = Fma(x2, toScale, toShift), u3 = Fma(x3, toScale, toShift);
            Vector512<double> a = w0, b = w1, c = w2, d = w3;
            for (int n = 0; n < powers; n++)
            {
                *sum++ += a + b + (c + d);
                (a, b, c, d) = (a * u0, b * u1, c * u2, d * u3);
            }

            foreach (ref readonly var past in pastStates)
            {
                var y = past.Vectors + i;
                Vector512<double> y0 = Widen(y[0]), y1 = Widen(y[1]), y2 = Widen(y[2]), y3 = Widen(y[3]);
                (a, b, c, d) = (w0 * y0, w1 * y1, w2 * y2, w3 * y3);
                *sum++ += a + b + (c + d);
                *sum++ += Fma(a, y0, Fma(b, y1, Fma(c, y2, d * y3)));
                *sum++ += Fma(a, x0, Fma(b, x1, Fma(c, x2, d * x3)));
            }

            foreach (ref readonly var past in pastNoises)
            {
                var y = past.Vectors + i;
                *sum++ += Fma(w0, Widen(y[0]), Fma(w1, Widen(y[1]), Fma(w2, Widen(y[2]), w3 * Widen(y[3]))));
            }

            if (!pastGrowths.IsEmpty)
            {
                (a, b, c, d) = (w0 / Widen(decay[i]), w1 / Widen(decay[i + 1]), w2 / Widen(decay[i + 2]), w3 / Widen(decay[i + 3]));
                foreach (ref readonly var past in pastGrowths)
                {
                    var y = past.Vectors + i;
                    *sum++ += Fma(a, Widen(y[0]), Fma(b, Widen(y[1]), Fma(c, Widen(y[2]), d * Widen(y[3]))));
                }
            }
        }
    }

    /// <summary>The currency's scenarios keep the column alive.</summary>
    private readonly struct PastColumn(NarrowColumn column, int slot)
    {
        public Vector256<float>* Vectors { get; } = column.Vectors;

        public int Slot => slot;
    }
}
