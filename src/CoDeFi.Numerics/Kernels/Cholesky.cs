using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CoDeFi.Numerics;

/// <summary>A = L Lᵀ for a symmetric positive definite, row-major matrix.</summary>
internal static class Cholesky
{
    /// <summary>Above this many columns, halves are joined by a matrix product.</summary>
    private const int PanelColumns = 16;

    /// <summary>Reads the lower triangle and leaves L there, with zeros above. False, with the matrix spoilt, when it is not positive definite.</summary>
    public static bool TryFactor(Span<double> matrix, int size, VectorWidth width = VectorWidth.Widest)
    {
        MatrixView.RequireFit(matrix.Length, size, size, size, 1);
        if (!TryFactorColumns(matrix, size, 0, size, width))
        {
            return false;
        }

        for (var row = 0; row < size; row++)
        {
            matrix.Slice((row * size) + row + 1, size - row - 1).Clear();
        }

        return true;
    }

    /// <summary>L for a correlation matrix that may be singular. Where a variable adds nothing to those before it, its column is zero.</summary>
    /// <param name="entry">By row and column; only the lower triangle is read.</param>
    public static double[] FactorSemiDefinite(int size, Func<int, int, double> entry)
    {
        const double SmallestPivot = 1e-9;
        var lower = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = entry(i, j) - VectorMath.Dot(lower.AsSpan(i * size, j), lower.AsSpan(j * size, j));
                var pivot = lower[(j * size) + j];
                lower[(i * size) + j] = i == j ? (rest > SmallestPivot ? Math.Sqrt(rest) : 0) : (pivot > 0 ? rest / pivot : 0);
            }
        }

        return lower;
    }

    /// <summary>Replaces b by the solution of L Lᵀ x = b.</summary>
    public static void Solve(ReadOnlySpan<double> factor, int size, Span<double> b)
    {
        SolveLower(factor, size, b);
        for (var row = size - 1; row >= 0; row--)
        {
            b[row] /= factor[(row * size) + row];
            VectorMath.AddScaled(factor.Slice(row * size, row), -b[row], b[..row]);
        }
    }

    /// <summary>Replaces b by the solution of L x = b.</summary>
    public static void SolveLower(ReadOnlySpan<double> factor, int size, Span<double> b)
    {
        for (var row = 0; row < size; row++)
        {
            b[row] = (b[row] - VectorMath.Dot(factor.Slice(row * size, row), b[..row])) / factor[(row * size) + row];
        }
    }

    private static bool TryFactorColumns(Span<double> matrix, int size, int first, int end, VectorWidth width)
    {
        if (end - first <= PanelColumns)
        {
            return TryFactorPanel(matrix, size, first, end);
        }

        var middle = first + ((((end - first) / 2) + PanelColumns - 1) / PanelColumns * PanelColumns);
        if (!TryFactorColumns(matrix, size, first, middle, width))
        {
            return false;
        }

        // Strips keep the update close to the lower triangle.
        const int Strip = 128;
        for (var column = middle; column < end; column += Strip)
        {
            var done = matrix[((column * size) + first)..];
            var below = new MatrixView(done, size - column, middle - first, size);
            var beside = new MatrixView(done, Math.Min(Strip, end - column), middle - first, size);
            MatrixProduct.Multiply(below, beside.Transposed, matrix[((column * size) + column)..], size, accumulate: true, scale: -1, width);
        }

        return TryFactorColumns(matrix, size, middle, end, width);
    }

    private static bool TryFactorPanel(Span<double> matrix, int size, int first, int end)
    {
        if (!TryFactorCorner(matrix, size, first, end))
        {
            return false;
        }

        SolveRowsBelow(matrix, size, first, end);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFactorCorner(Span<double> matrix, int size, int first, int end)
    {
        for (var column = first; column < end; column++)
        {
            var pivotRow = matrix.Slice((column * size) + first, column - first + 1);
            for (var row = column; row < end; row++)
            {
                var entries = matrix.Slice((row * size) + first, pivotRow.Length);
                var rest = entries[^1];
                for (var k = 0; k < entries.Length - 1; k++)
                {
                    rest = Math.FusedMultiplyAdd(-entries[k], pivotRow[k], rest);
                }

                if (row == column && !(rest > 0 && double.IsFinite(rest)))
                {
                    return false;
                }

                entries[^1] = row == column ? Math.Sqrt(rest) : rest / pivotRow[^1];
            }
        }

        return true;
    }

    /// <summary>Rows below the corner are independent, so each takes a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveRowsBelow(Span<double> matrix, int size, int first, int end)
    {
        Span<double> transposed = stackalloc double[PanelColumns * VectorMath.Lanes];
        var columns = VectorMath.AsVectors(transposed)[..(end - first)];
        for (var top = end; top < size; top += VectorMath.Lanes)
        {
            var rows = Math.Min(VectorMath.Lanes, size - top);
            for (var lane = 0; lane < rows; lane++)
            {
                var entries = matrix.Slice(((top + lane) * size) + first, columns.Length);
                for (var k = 0; k < entries.Length; k++)
                {
                    transposed[(k * VectorMath.Lanes) + lane] = entries[k];
                }
            }

            for (var column = 0; column < columns.Length; column++)
            {
                var pivotRow = matrix.Slice(((first + column) * size) + first, column + 1);
                var rest = columns[column];
                for (var k = 0; k < column; k++)
                {
                    rest = Vector512.FusedMultiplyAdd(columns[k], Vector512.Create(-pivotRow[k]), rest);
                }

                columns[column] = rest / pivotRow[column];
            }

            for (var lane = 0; lane < rows; lane++)
            {
                var entries = matrix.Slice(((top + lane) * size) + first, columns.Length);
                for (var k = 0; k < entries.Length; k++)
                {
                    entries[k] = transposed[(k * VectorMath.Lanes) + lane];
                }
            }
        }
    }
}
