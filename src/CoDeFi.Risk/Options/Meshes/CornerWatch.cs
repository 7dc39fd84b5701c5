using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>Follows the corners of an American payoff on one layer, from maturity back to today.</summary>
internal sealed class CornerWatch
{
    /// <summary>Half the width of a corner's own exercise range, in deviations of a rung.</summary>
    private const double Margin = 0.002;

    /// <summary>The outer cells are too wide to read a value in.</summary>
    private const int OuterParts = 5 * MeshNodes.PartsPerCell / 2;

    /// <summary>Whether a payoff has corners at all is tried at this many even times up to maturity.</summary>
    private const int Probes = 12;

    private readonly MeshContract contract;
    private readonly Chain chain;
    private readonly double residual;
    private readonly double[] fineStates, finePayoffs, fineResiduals;
    private readonly bool looksClosely;
    private Corner[] later;

    public CornerWatch(MeshContract contract, Chain chain, double residual)
    {
        int count = MeshNodes.Parts.Length - (2 * OuterParts);
        (this.contract, this.chain, this.residual) = (contract, chain, residual);
        (fineStates, finePayoffs, fineResiduals) = (new double[count], new double[count], new double[contract.SecondFactor is null ? 0 : count]);
        Array.Fill(fineResiduals, residual);
        later = FindClosely(contract.Maturity);
        looksClosely = later.Length > 0 || Enumerable.Range(1, Probes - 1).Any(probe => FindClosely(contract.Maturity * probe / Probes).Length > 0);
    }

    public Corner[] Corners { get; private set; } = [];

    /// <summary>A payoff with corners is searched between the points too, since a narrow range can hide there.</summary>
    public void MoveTo(double time, ReadOnlySpan<double> states, ReadOnlySpan<double> payoffs) =>
        Corners = looksClosely ? FindClosely(time) : PayoffCorners.Find(contract, time, residual, states, payoffs);

    /// <summary>
    /// The exercise ranges of a rung, with the corners at which the holder exercises. A range that ends near one ends at it: just inside
    /// a jump, beyond which nothing may be paid, and just outside a cap. A corner near no range has one of its own.
    /// </summary>
    /// <param name="deviation">Of the state until the next rung.</param>
    /// <param name="held">The value of waiting for that rung.</param>
    public (double Low, double High)[] WithCorners((double Low, double High)[] ranges, double[] states, double deviation, ReadOnlySpan<double> held)
    {
        double[] gains = PayoffCorners.Gains(Corners, states, deviation, held);
        Stop[] stops = [.. Corners.Where((_, index) => gains[index] > 0).Select(corner => StopAt(corner, states, deviation))];
        later = Corners;
        return
        [
            .. ranges.Select(range => EndAt(range, Array.FindAll(stops, stop => stop.Adjoins(range)))),
            .. stops.Where(stop => !ranges.Any(stop.Adjoins)).Select(stop => (stop.Low, stop.High)),
        ];
    }

    private static (double Low, double High) EndAt((double Low, double High) range, Stop[] stops) => (
        stops.Select(stop => stop.Low).Append(stops.Any(stop => stop.Side >= 0 && range.Low > stop.Low - stop.Near) ? double.PositiveInfinity : range.Low).Min(),
        stops.Select(stop => stop.High).Append(stops.Any(stop => stop.Side <= 0 && range.High < stop.High + stop.Near) ? double.NegativeInfinity : range.High).Max());

    /// <summary>Scenarios are paid between rungs, so the range stays inside a jump by as much as that moves in a rung.</summary>
    private Stop StopAt(Corner corner, double[] states, double deviation)
    {
        int above = Math.Clamp(Array.FindIndex(states, state => state >= corner.State), 1, states.Length - 1);
        double moved = later.Select(then => Math.Abs(then.State - corner.State)).Append(deviation).Min(), margin = Margin * deviation;
        double centre = corner.State + (corner.Side * (moved + (2 * margin)));
        return new Stop(centre - margin, centre + margin, corner.Side, deviation + states[above] - states[above - 1]);
    }

    private Corner[] FindClosely(double time)
    {
        Elementwise.Multiply(MeshNodes.Parts[OuterParts..^OuterParts], chain.Width(time), fineStates);
        contract.Payoff(time, fineStates, fineResiduals, finePayoffs);
        return PayoffCorners.Find(contract, time, residual, fineStates, finePayoffs);
    }

    /// <summary>A corner's own range, and how far from it the mesh may put the end of a range that belongs there.</summary>
    private sealed record Stop(double Low, double High, int Side, double Near)
    {
        public bool Adjoins((double Low, double High) range) => range.Low < High + Near && range.High > Low - Near;
    }
}
