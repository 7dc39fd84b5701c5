using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using static CoDeFi.Risk.ColumnMath;

namespace CoDeFi.Risk;

/// <summary>
/// One currency's caplets and European swaptions before they expire. They are functions of the state alone, so they are
/// summed on a few nodes and read on the scenarios together.
/// </summary>
internal sealed unsafe class CollapsedOptions(CurrencyScenarios currency, ValuationPoints points)
{
    private const int Nodes = StateSpline.Nodes;

    /// <summary>Keeps a deviation of zero from being divided by.</summary>
    private const double SmallestVariance = 1e-30;

    private readonly List<(int Trade, int LastExpiry, BondOption[] Options)> positions = [];
    private readonly StateSpline spline = new();

    /// <summary>Each position's values on the nodes at the last two points read, which is what allocation asks for next.</summary>
    private (int Point, double[] Values) newer = (-1, []), older = (-1, []);
    private int lastExpiry, nextToLastExpiry, lastTrade;
    private bool holdsAny, wroteAny;

    public void Add(int trade, bool isHeld, BondOption[] options)
    {
        positions.Add((trade, options.Select(option => option.Expiry).DefaultIfEmpty().Max(), options));
        int expiry = positions[^1].LastExpiry;
        (lastExpiry, nextToLastExpiry, lastTrade) = expiry > lastExpiry ? (expiry, lastExpiry, trade) : (lastExpiry, Math.Max(nextToLastExpiry, expiry), lastTrade);
        (holdsAny, wroteAny) = (holdsAny || isHeld, wroteAny || !isHeld);
    }

    public bool IsLive(int point) => points[point].Day < lastExpiry;

    /// <summary>The trade of the only position left at a point, if there is just one.</summary>
    public int? SoleTrade(int point) => IsLive(point) && points[point].Day >= nextToLastExpiry ? lastTrade : null;

    /// <summary>Writes the forward values at a live point.</summary>
    public void Write(int point, Column destination)
    {
        Span<double> total = stackalloc double[Nodes];
        double[] values = NodeValues(point);
        for (int i = 0; i < positions.Count; i++)
        {
            if (points[point].Day < positions[i].LastExpiry)
            {
                VectorMath.AddScaled(values.AsSpan(i * Nodes, Nodes), 1, total);
            }
        }

        // Interpolation overshoots a little at a kink, which must not turn an option held into a debt.
        spline.Write(total, wroteAny ? double.MinValue : 0, holdsAny ? double.MaxValue : 0, destination);
    }

    /// <summary>Adds to each trade Σ weight × its own forward value at a live point.</summary>
    public void AddShares(int point, Column weights, Span<double> shares)
    {
        Span<double> nodeWeights = stackalloc double[Nodes];
        double[] values = NodeValues(point);
        spline.Weigh(weights, nodeWeights);
        for (int i = 0; i < positions.Count; i++)
        {
            if (points[point].Day < positions[i].LastExpiry)
            {
                shares[positions[i].Trade] += VectorMath.Dot(values.AsSpan(i * Nodes, Nodes), nodeWeights);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] NodeValues(int point)
    {
        var (step, day, _) = points[point];
        spline.Aim(currency.Paths.State[step], currency.Paths.Ranges[step]);
        if (point == newer.Point || point == older.Point)
        {
            return (point == newer.Point ? newer : older).Values;
        }

        (older, newer) = (newer, (point, older.Values.Length > 0 ? older.Values : new double[positions.Count * Nodes]));
        Span<double> states = stackalloc double[Nodes];
        spline.WriteNodes(currency.Table.Moments(day).Covariance, states);
        for (int i = 0; i < positions.Count; i++)
        {
            var values = newer.Values.AsSpan(i * Nodes, Nodes);
            values.Clear();
            foreach (var option in day < positions[i].LastExpiry ? positions[i].Options : [])
            {
                if (day < option.Expiry)
                {
                    AddOption(option, day, VectorMath.AsVectors(states), VectorMath.AsVectors(values));
                }
            }
        }

        return newer.Values;
    }

    /// <summary>Each bond's forward value times the chance, under that bond's own measure, that it is received.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOption(BondOption option, int day, ReadOnlySpan<Vector512<double>> states, Span<Vector512<double>> values)
    {
        double toExpiry = currency.Table.B(option.Expiry - day), persistence = currency.Table.Persistence(option.Expiry - day);
        double varianceNow = currency.Table.Moments(day).StateVariance, varianceLeft = Math.Max(option.Variance - (persistence * persistence * varianceNow), 0);
        double perDeviation = option.Direction / Math.Sqrt(varianceLeft + option.LaterVariance + SmallestVariance);
        var scoreSlope = Vector512.Create(persistence * perDeviation);

        // Each vector of nodes is the first one shifted, so two exponentials give a bond on all eight.
        double* tails = TabulatedCdf.Tails, ratios = stackalloc double[VectorMath.Lanes];
        var shifts = spline.VectorShifts;
        foreach (var bond in option.Bonds)
        {
            double b = toExpiry + (persistence * bond.B);
            var score = Vector512.Create(((persistence * toExpiry * varianceNow) - (bond.B * varianceLeft) + bond.Shift - option.Boundary) * perDeviation);
            var first = Exp(Fma(states[0], Vector512.Create(-b), Vector512.Create(-0.5 * b * b * varianceNow))) * bond.Value;
            Exp(shifts * -b).Store(ratios);
            for (int i = 0; i < states.Length; i++)
            {
                values[i] = Fma(first * ratios[i], TabulatedCdf.Of(Fma(states[i], scoreSlope, score), tails), values[i]);
            }
        }
    }
}
