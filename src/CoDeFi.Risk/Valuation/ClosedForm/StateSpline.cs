using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using static CoDeFi.Risk.ColumnMath;
using static CoDeFi.Risk.PiecewisePolynomial;

namespace CoDeFi.Risk;

/// <summary>Reads a function of one state on all scenarios, from its values on nodes that span them, by piecewise cubics.</summary>
internal sealed unsafe class StateSpline
{
    /// <summary>Node j of interval i stands at j × <see cref="Intervals"/> + i.</summary>
    public const int Nodes = PerInterval * Intervals;

    private const int PerInterval = 4;

    private static readonly double[] Offsets = PiecewisePolynomial.Nodes(PerInterval);
    private static readonly double[][] ToCoefficients = Interpolation(PerInterval);
    private static readonly double[] Places = [.. Enumerable.Range(0, Nodes).Select(node => (node % Intervals) + 0.5 + Offsets[node / Intervals])];
    private static readonly Vector512<double> UnitShifts = Vector512.Create<double>([.. Places.Chunk(VectorMath.Lanes).Select(vector => vector[0] - Places[0])]);

    private NarrowColumn states = null!;
    private double low, width;

    /// <summary>How far each of the eight vectors of nodes lies from the first.</summary>
    public Vector512<double> VectorShifts => UnitShifts * width;

    private Vector512<double> Slope => Vector512.Create(width > 0 ? 1 / width : 0);

    private Vector512<double> Intercept => Vector512.Create(width > 0 ? (-low / width) - 0.5 : 0);

    public void Aim(NarrowColumn scenarioStates, (double Low, double High) range) => (states, low, width) = (scenarioStates, range.Low, (range.High - range.Low) / Intervals);

    /// <summary>Writes each node's state plus a shift.</summary>
    public void WriteNodes(double shift, Span<double> destination) => new Affine(shift + low, width).Write(Places, destination);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> nodeValues, double least, double most, Column destination)
    {
        double* buffer = stackalloc double[Nodes + VectorMath.Lanes], table = Aligned(buffer);
        Fit(ToCoefficients, nodeValues, new Span<double>(table, Nodes));
        var (slope, intercept, floor, cap) = (Slope, Intercept, Vector512.Create(least), Vector512.Create(most));
        var x = states.Vectors;
        var output = destination.Vectors;
        for (int i = 0, count = destination.VectorCount; i < count; i++)
        {
            var index = Locate(Fma(NarrowColumn.Widen(x[i]), slope, intercept), out var offset);
            var value = Fma(LookUp(table + (3 * Intervals), index), offset, LookUp(table + (2 * Intervals), index));
            value = Fma(Fma(value, offset, LookUp(table + Intervals, index)), offset, LookUp(table, index));
            output[i] = Vector512.MinNative(Vector512.MaxNative(value, floor), cap);
        }
    }

    /// <summary>The transpose of <see cref="Write"/>: what each node's value adds to Σ weight × value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Column weights, Span<double> nodeWeights)
    {
        // Each lane has its own sums, so that neighbours in one interval do not wait for each other.
        double* buffer = stackalloc double[((PerInterval + 2) * Intervals * VectorMath.Lanes) + VectorMath.Lanes];
        var block = (Vector512<double>*)Aligned(buffer);
        var sums = (Vector256<double>*)(block + (2 * Intervals));
        var (slope, intercept) = (Slope, Intercept);
        var laneStarts = Vector512.CreateSequence(0L, Intervals);
        for (int first = 0; first < weights.VectorCount; first += Intervals)
        {
            for (int i = 0; i < Intervals; i++)
            {
                block[i] = ((Locate(Fma(NarrowColumn.Widen(states.Vectors[first + i]), slope, intercept), out var offset) & Vector512.Create(Intervals - 1L)) + laneStarts).AsDouble();
                block[Intervals + i] = offset;
            }

            AddPowers((long*)block, (double*)(block + Intervals), (double*)(weights.Vectors + first), sums);
        }

        for (int interval = 0; interval < Intervals; interval++)
        {
            var powers = Vector256<double>.Zero;
            for (int lane = 0; lane < VectorMath.Lanes; lane++)
            {
                powers += sums[(lane * Intervals) + interval];
            }

            for (int j = 0; j < PerInterval; j++)
            {
                nodeWeights[(j * Intervals) + interval] =
                    (powers[0] * ToCoefficients[0][j]) + (powers[1] * ToCoefficients[1][j]) + (powers[2] * ToCoefficients[2][j]) + (powers[3] * ToCoefficients[3][j]);
            }
        }
    }

    /// <summary>Adds weight × (1, offset, offset², offset³) to each scenario's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPowers(long* places, double* offsets, double* weights, Vector256<double>* sums)
    {
        for (int i = 0; i < Intervals * VectorMath.Lanes; i++)
        {
            var offset = Vector256.Create(offsets[i]);
            var odd = Vector256.FusedMultiplyAdd(offset, Vector256.Create(0.0, 1, 0, 1), Vector256.Create(1.0, 0, 1, 0));
            var high = Vector256.FusedMultiplyAdd(offset * offset, Vector256.Create(0.0, 0, 1, 1), Vector256.Create(1.0, 1, 0, 0));
            sums[places[i]] = Vector256.FusedMultiplyAdd(odd * weights[i], high, sums[places[i]]);
        }
    }
}
