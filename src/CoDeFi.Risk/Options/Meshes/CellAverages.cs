using System.Buffers;
using System.Runtime.CompilerServices;
using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>Conditions that may jump inside a cell. Each side of a jump counts by its share of the cell.</summary>
internal static class CellAverages
{
    /// <summary>What the contract pays at maturity.</summary>
    public static void Settle(MeshContract contract, Chain chain, Span<double> column)
    {
        var states = new double[MeshNodes.Parts.Length];
        var payments = new double[states.Length];
        Elementwise.Multiply(MeshNodes.Parts, chain.Width(contract.Maturity), states);
        contract.Settle(states, payments);
        for (int cell = 0; cell < column.Length; cell++)
        {
            column[cell] = Mean(payments, cell);
        }
    }

    /// <summary>The spot depends on the residual, so each layer meets the barrier at another state.</summary>
    public static void KnockOut(MeshContract contract, Chain chain, Layers layers, double time, ValueColumns columns)
    {
        int count = MeshNodes.Parts.Length;
        double[] rented = ArrayPool<double>.Shared.Rent(4 * count);
        Span<double> states = rented.AsSpan(0, count), hits = rented.AsSpan(count, count), payments = rented.AsSpan(2 * count, count);
        var residuals = rented.AsSpan(3 * count, contract.SecondFactor is null ? 0 : count);
        Span<double> shares = stackalloc double[columns.Fine.Length], paid = stackalloc double[shares.Length];
        Elementwise.Multiply(MeshNodes.Parts, chain.Width(time), states);
        for (int layer = 0, at = 0; layer < layers.Count; layer++)
        {
            residuals.Fill(layers.Residuals[layer]);
            contract.KnockOut(time, states, residuals, hits, payments);
            for (int cell = 0; cell < MeshNodes.Count; cell++, at++)
            {
                (shares[at], paid[at]) = (Mean(hits, cell), Mean(payments, cell));
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        End(layers, shares, paid, columns.Fine);
        if (contract.IsAmerican)
        {
            End(layers, shares, paid, columns.Coarse);
        }
    }

    /// <summary>Replaces a share of each cell's value by what is paid there.</summary>
    private static void End(Layers layers, ReadOnlySpan<double> shares, ReadOnlySpan<double> paid, Span<double> terms)
    {
        Span<double> values = stackalloc double[terms.Length];
        layers.ToLayers(terms, values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ((1 - shares[i]) * values[i]) + paid[i];
        }

        layers.ToTerms(values, terms);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mean(ReadOnlySpan<double> parts, int cell) =>
        VectorMath.Sum(parts.Slice(cell * MeshNodes.PartsPerCell, MeshNodes.PartsPerCell)) / MeshNodes.PartsPerCell;
}
