namespace CoDeFi.Solver.Projection;

/// <summary>How hard to work. Budgets count arithmetic, not time, so results are the same on any machine.</summary>
/// <param name="TrainingPaths">The paths that the value function is fitted to, if memory allows.</param>
/// <param name="EuropeanPrecision">The standard error, relative to the value, at which a Sobol average stops.</param>
/// <param name="Precision">The same for a contract that is priced by following its exercise rule.</param>
/// <param name="Draws">The normals that either may draw before it stops anyway.</param>
/// <param name="AuditedStates">The decisions that are checked by nested simulation.</param>
internal sealed record Effort(int TrainingPaths, double EuropeanPrecision, double Precision, long Draws, int AuditedStates)
{
    /// <summary>For a contract whose value is the result.</summary>
    public static Effort Pricing { get; } = new(1 << 17, 8e-5, 3e-4, 700_000_000, 256);

    /// <summary>For a contract on four or five factors, whose mesh value comes from a joint mesh. Twice the paths improve its rule by under 0.01%.</summary>
    public static Effort BesideJointMesh { get; } = Pricing with { TrainingPaths = 1 << 16, WithMesh = false };

    /// <summary>For a value function that is read along scenarios, whose own sampling error is far larger.</summary>
    public static Effort Exposure { get; } = new(1 << 15, 2e-4, 1e-3, 50_000_000, 48);

    /// <summary>Whether to roll back on the projected mesh too. Without it a contract has no surface, and its mesh value means nothing.</summary>
    public bool WithMesh { get; init; } = true;
}
