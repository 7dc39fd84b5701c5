namespace CoDeFi.Solver.Projection;

/// <summary>A sampled value.</summary>
/// <param name="Value">The mean, after controls.</param>
/// <param name="StandardError">Of that mean.</param>
/// <param name="Paths">How many were used.</param>
/// <param name="Deltas">By factor, if they were taken.</param>
internal sealed record SampledValue(double Value, double StandardError, long Paths, double[]? Deltas)
{
    /// <summary>Reported errors allow this many standard errors.</summary>
    private const double Coverage = 3;

    /// <summary>The mean before controls.</summary>
    public double Plain { get; init; } = Value;

    /// <summary>The share of the payoff's deviation that the controls leave.</summary>
    public double Unexplained { get; init; } = 1;

    /// <summary>How far the true value may be for reasons other than sampling.</summary>
    public double Bias { get; init; }

    /// <summary>The part of the bias that the exercise rule is estimated to lose.</summary>
    public double RuleLoss { get; init; }

    public double Error => (Coverage * StandardError) + Bias;
}
