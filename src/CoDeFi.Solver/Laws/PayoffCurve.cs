using CoDeFi.Numerics;
using CoDeFi.Solver.Expressions;

namespace CoDeFi.Solver.Laws;

/// <summary>An expression of one asset at one time, as a function of the standard normal z that drives the asset.</summary>
/// <param name="Growth">Takes the table's driftless state to the asset's level.</param>
internal readonly record struct PayoffCurve(Expression Expression, double Time, QuantileTable Table, double Growth)
{
    /// <summary>Breaks are bracketed to this width in z.</summary>
    private const double Resolution = 1e-10;

    /// <summary>Bounds the work on an expression whose branches flicker with rounding.</summary>
    private const int MostBreaks = 512;

    public void Evaluate(ReadOnlySpan<double> z, Span<double> values)
    {
        Table.At(z, Growth, values);
        Expression.Evaluate(values, values.Length, Time, values);
    }

    public double At(double z) => Expression.At([Growth * Table.At(z)], Time);

    /// <summary>Narrow brackets, ascending, around every kink and jump. Between them the curve is smooth.</summary>
    public List<(double Below, double Above)> Breaks()
    {
        Span<double> states = stackalloc double[Knots.Count];
        Span<long> labels = stackalloc long[Knots.Count];
        Elementwise.Multiply(Table.Values, Growth, states);
        Expression.Evaluate(states, Knots.Count, Time, states, labels);
        List<(double, double)> found = [];
        for (var knot = 0; knot < Knots.Count - 1; knot++)
        {
            if (labels[knot] != labels[knot + 1])
            {
                Narrow(Knots.At(knot), labels[knot], Knots.At(knot + 1), labels[knot + 1], found);
            }
        }

        return found;
    }

    /// <summary>
    /// The jumps and concave kinks, each with the higher value beside it. Exercise at one is like hitting a barrier.
    /// From a summit the curve falls away on both sides.
    /// </summary>
    public List<(double Z, double Value, double Jump, bool IsSummit)> Peaks()
    {
        const double Step = 1e-4;
        List<(double, double, double, bool)> peaks = [];
        foreach (var (below, above) in Breaks())
        {
            var (left, right) = (At(below), At(above));
            var (rise, nextRise) = (left - At(below - Step), At(above + Step) - right);
            var smoothChange = 0.01 * (Math.Abs(rise) + Math.Abs(nextRise));
            if (Math.Abs(right - left) > smoothChange || rise - nextRise > smoothChange)
            {
                var top = Math.Max(left, right);
                peaks.Add((above, top, Math.Abs(right - left), top - Math.Max(left - rise, right + nextRise) > smoothChange));
            }
        }

        return peaks;
    }

    private void Narrow(double low, long lowLabel, double high, long highLabel, List<(double, double)> found)
    {
        const int Parts = 8;
        if (high - low < Resolution)
        {
            found.Add((low, high));
            return;
        }

        Span<double> z = stackalloc double[Parts + 1];
        Span<double> states = stackalloc double[Parts - 1];
        Span<long> labels = stackalloc long[Parts + 1];
        for (var k = 0; k <= Parts; k++)
        {
            z[k] = low + ((high - low) * k / Parts);
        }

        Table.At(z[1..Parts], Growth, states);
        Expression.Evaluate(states, states.Length, Time, states, labels[1..Parts]);
        (labels[0], labels[Parts]) = (lowLabel, highLabel);
        for (var k = 0; k < Parts && found.Count < MostBreaks; k++)
        {
            if (labels[k] != labels[k + 1])
            {
                Narrow(z[k], labels[k], z[k + 1], labels[k + 1], found);
            }
        }
    }
}
