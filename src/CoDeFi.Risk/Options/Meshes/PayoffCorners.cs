using MathNet.Numerics.Distributions;

namespace CoDeFi.Risk.Options;

/// <summary>A cap of a payoff, or the upper side of a jump.</summary>
internal readonly record struct Corner(double State, double Payoff, bool IsJump);

/// <summary>
/// An American contract is exercised the moment that it touches a corner of its payoff. Waiting for a rung costs there as the
/// root of the rung's length, which extrapolation does not remove, so that cost is added back.
/// </summary>
internal static class PayoffCorners
{
    /// <summary>At a corner the slope falls by more than this many times its change two points away.</summary>
    private const double Sharpness = 4;

    /// <summary>Each round narrows a corner's place to two of this many parts.</summary>
    private const int Parts = 15, Rounds = 4;

    /// <summary>In deviations of a rung: further away, a touch is worth under a ten-thousandth of one at the corner.</summary>
    private const double Reach = 3.7;

    /// <summary>The corners of one layer's payoffs.</summary>
    /// <param name="tolerance">A difference of payoffs that is rounding.</param>
    public static Corner[] Find(MeshContract contract, double time, double residual, ReadOnlySpan<double> states, ReadOnlySpan<double> payoffs, double tolerance)
    {
        Span<double> falls = stackalloc double[states.Length];
        for (int i = 1; i < states.Length - 1; i++)
        {
            falls[i] = ((payoffs[i] - payoffs[i - 1]) / (states[i] - states[i - 1])) - ((payoffs[i + 1] - payoffs[i]) / (states[i + 1] - states[i]));
        }

        Corner[] corners = [];
        for (int i = 3; i < states.Length - 3; i++)
        {
            if (falls[i] > Sharpness * Math.Max(Math.Abs(falls[i - 2]), Math.Abs(falls[i + 2])) && falls[i] > falls[i - 1] && falls[i] >= falls[i + 1]
                && falls[i] * (states[i + 1] - states[i]) > tolerance)
            {
                corners = [.. corners, Locate(contract, time, residual, states.Slice(i - 1, 3), (payoffs[i + 1] - payoffs[i - 1]) / (states[i + 1] - states[i - 1]))];
            }
        }

        return corners;
    }

    /// <summary>
    /// Adds the right to exercise on touching a corner before the next decision. The value has a kink there, and the paths that cross
    /// it lose in proportion to the time they spend on it. That is a Bachelier call's time value, and at the corner it is the whole gap.
    /// </summary>
    /// <param name="deviation">Of the state until the next decision.</param>
    /// <param name="held">The value of waiting for that decision.</param>
    public static void AddTouches(Corner[] corners, ReadOnlySpan<double> states, double deviation, Span<double> held)
    {
        foreach (var corner in corners)
        {
            double gap = corner.Payoff - MeshNodes.Cubic(held, corner.State * MeshNodes.Means[^1] / states[^1]);
            for (int i = 0; gap > 0 && i < states.Length; i++)
            {
                if (Math.Abs(states[i] - corner.State) / deviation is < Reach and var distance)
                {
                    held[i] += gap * (Normal.PDF(0, 1, distance) - (distance * Normal.CDF(0, 1, -distance))) / Normal.PDF(0, 1, 0);
                }
            }
        }
    }

    /// <summary>The corner is where the payoff stands highest over its chord.</summary>
    private static Corner Locate(MeshContract contract, double time, double residual, ReadOnlySpan<double> around, double chordSlope)
    {
        Span<double> states = stackalloc double[Parts + 1], payoffs = stackalloc double[Parts + 1];
        Span<double> residuals = stackalloc double[contract.SecondFactor is null ? 0 : Parts + 1];
        residuals.Fill(residual);
        var (low, high, best, firstRange, range) = (around[0], around[2], 0, 0.0, 0.0);
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i <= Parts; i++)
            {
                states[i] = double.Lerp(low, high, i / (double)Parts);
            }

            contract.Payoff(time, states, residuals, payoffs);
            best = 0;
            for (int i = 1; i <= Parts; i++)
            {
                best = payoffs[i] - payoffs[best] > chordSlope * (states[i] - states[best]) ? i : best;
            }

            var (before, after) = (Math.Max(best - 1, 0), Math.Min(best + 1, Parts));
            (low, high, range) = (states[before], states[after], Math.Abs(payoffs[best] - payoffs[before]) + Math.Abs(payoffs[best] - payoffs[after]));
            firstRange = round == 0 ? range : firstRange;
        }

        return new Corner(states[best], payoffs[best], IsJump: range > 0.5 * firstRange);
    }
}
