using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace CoDeFi.Risk.Options;

/// <summary>A cap of a payoff, or the upper side of a jump.</summary>
/// <param name="Side">Where a jump pays more: 1 above it and −1 below. A cap has 0.</param>
internal readonly record struct Corner(double State, double Payoff, int Side);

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

    /// <summary>Corners a tenth of a deviation apart settle their weights to 1e-6 in this many passes. Closer ones act as one.</summary>
    private const int Passes = 64;

    /// <summary>The corners of one layer's payoffs. Two that lie within two states of each other are missed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Corner[] Find(MeshContract contract, double time, double residual, ReadOnlySpan<double> states, ReadOnlySpan<double> payoffs)
    {
        Span<double> falls = stackalloc double[states.Length];
        double size = 0, slope = (payoffs[1] - payoffs[0]) / (states[1] - states[0]);
        for (int i = 1; i < states.Length - 1; i++)
        {
            double next = (payoffs[i + 1] - payoffs[i]) / (states[i + 1] - states[i]);
            (falls[i], slope, size) = (slope - next, next, double.MaxNative(size, Math.Abs(payoffs[i])));
        }

        Corner[] corners = [];
        for (int i = 3; i < states.Length - 3; i++)
        {
            if (falls[i] * (states[i + 1] - states[i]) > ExerciseOffer.Indifference * size
                && falls[i] > Sharpness * Math.Max(Math.Abs(falls[i - 2]), Math.Abs(falls[i + 2])) && falls[i] > falls[i - 1] && falls[i] >= falls[i + 1])
            {
                corners = [.. corners, Locate(contract, time, residual, states.Slice(i - 1, 3), (payoffs[i + 1] - payoffs[i - 1]) / (states[i + 1] - states[i - 1]))];
            }
        }

        return corners;
    }

    /// <summary>
    /// Adds the right to exercise on touching a corner before the next decision. The value has a kink there, and the paths that cross
    /// it lose in proportion to the time they spend on it. That is a Bachelier call's time value.
    /// </summary>
    /// <param name="deviation">Of the state until the next decision.</param>
    /// <param name="held">The value of waiting for that decision.</param>
    public static void AddTouches(Corner[] corners, ReadOnlySpan<double> states, double deviation, Span<double> held)
    {
        foreach (var (corner, gain) in corners.Zip(Gains(corners, states, deviation, held)))
        {
            for (int i = 0; gain > 0 && i < states.Length; i++)
            {
                held[i] += gain * Share((states[i] - corner.State) / deviation);
            }
        }
    }

    /// <summary>What touching each corner adds there, so that all of them together lift the value to its payoff. It is zero where the holder waits.</summary>
    public static double[] Gains(Corner[] corners, ReadOnlySpan<double> states, double deviation, ReadOnlySpan<double> held)
    {
        double[] gains = new double[corners.Length], gaps = new double[corners.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            gaps[i] = corners[i].Payoff - MeshNodes.Cubic(held, corners[i].State * MeshNodes.Means[^1] / states[^1]);
        }

        double[][] shares = Array.ConvertAll(corners, from => Array.ConvertAll(corners, to => Share((to.State - from.State) / deviation)));
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int i = 0; i < corners.Length; i++)
            {
                double change = Math.Max(gaps[i], -gains[i]);
                gains[i] += change;
                for (int j = 0; j < corners.Length; j++)
                {
                    gaps[j] -= change * shares[i][j];
                }
            }
        }

        return gains;
    }

    /// <summary>What a touch is worth some deviations from its corner, for each unit at the corner.</summary>
    private static double Share(double deviations) => Math.Abs(deviations) is < Reach and var distance
        ? (Normal.PDF(0, 1, distance) - (distance * Normal.CDF(0, 1, -distance))) / Normal.PDF(0, 1, 0)
        : 0;

    /// <summary>The corner is where the payoff stands highest over its chord.</summary>
    private static Corner Locate(MeshContract contract, double time, double residual, ReadOnlySpan<double> around, double chordSlope)
    {
        Span<double> states = stackalloc double[Parts + 1], payoffs = stackalloc double[Parts + 1];
        Span<double> residuals = stackalloc double[contract.SecondFactor is null ? 0 : Parts + 1];
        residuals.Fill(residual);
        var (low, high, best, firstSteps, rise, fall) = (around[0], around[2], 0, 0.0, 0.0, 0.0);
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
            (low, high, rise, fall) = (states[before], states[after], Math.Abs(payoffs[best] - payoffs[before]), Math.Abs(payoffs[best] - payoffs[after]));
            firstSteps = round == 0 ? rise + fall : firstSteps;
        }

        // The steps beside a cap shrink with the bracket, and those of a jump do not.
        return new Corner(states[best], payoffs[best], rise + fall > 0.5 * firstSteps ? Math.Sign(rise - fall) : 0);
    }
}
