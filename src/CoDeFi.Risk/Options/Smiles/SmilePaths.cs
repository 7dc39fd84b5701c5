using CoDeFi.Numerics;

namespace CoDeFi.Risk.Options;

/// <summary>
/// A calibrated equity along scenarios, driven by the shocks of its lognormal paths. It moves from one scenario step to the
/// next, and reaches other dates from the step before them, so its path is the same for every contract.
/// </summary>
internal sealed class SmilePaths(SmileLadder ladder, Workspace scratch)
{
    private readonly Column lastStates = scratch.Rent().Fill(0), lastNormals = scratch.Rent(), spare = scratch.Rent();
    private double lastTime, lastVariance, deviation;
    private SmileStep? step;

    /// <summary>The variance of the last move near a state, over that of a lognormal path.</summary>
    public double Speed(double state) => step?.Speed(state / deviation) ?? 1;

    /// <summary>Replaces lognormal states by those with the calibrated path's quantile. Every step must be visited, in order.</summary>
    public void Move(double time, double variance, bool isStep, Span<double> states)
    {
        var normals = spare.Span;
        states.CopyTo(normals);
        VectorMath.AddScaled(lastStates.Span, -1, normals);
        Elementwise.Multiply(normals, 1 / Math.Sqrt(variance - lastVariance), normals);
        (step, deviation) = (lastTime > 0 ? ladder.Step(lastTime, time) : null, Math.Sqrt(variance));
        step?.Move(lastNormals.Span, normals);
        if (isStep)
        {
            states.CopyTo(lastStates.Span);
            normals.CopyTo(lastNormals.Span);
            (lastTime, lastVariance) = (time, variance);
        }

        Elementwise.Multiply(normals, deviation, states);
    }
}
