namespace CoDeFi.Solver.Planning;

/// <summary>How finely a problem is solved where it does not say. A problem of many contracts trades digits that few need for time.</summary>
/// <param name="detail">Sizes only meshes that give no best estimate.</param>
internal sealed class Resolution(CheckedProblem problem, SurfaceDetail detail = SurfaceDetail.None)
{
    public const int UsualPoints = 512;

    /// <summary>Beyond this many contracts with exercise or knock-out on four or five assets, a mesh values them all instead of paths valuing each.</summary>
    public const int MostSimulated = 256;

    private readonly bool isLarge = problem.Contracts.Length > 100;

    /// <summary>Whether an option that pays in a tail gets an even line of its own, which costs many times its column on a mesh.</summary>
    public bool RefinesTails => !isLarge;

    /// <summary>Of each Sobol sample for European values.</summary>
    public int SampleSize => problem.Contracts.Length switch { <= 100 => 32_768, <= 2000 => 8192, _ => 2048 };

    /// <summary>The dates that stand for "any time" on a mesh of one asset.</summary>
    public int LineSteps(Estimator estimator) => IsQuick(estimator) ? 24 : isLarge ? 72 : 96;

    /// <summary>The dates of an even line. Its error grows with the carry, which is what exercise earns.</summary>
    public int EvenSteps(Asset asset, double maturity)
    {
        var carry = Math.Max(Math.Abs(problem.Rate), Math.Abs(problem.Rate - asset.Drift)) * maturity;
        return 2 * (int)Math.Min(128, (isLarge ? 16 : 40) * (1 + (2.5 * Math.Sqrt(carry))));
    }

    public int ProductSteps(int assets) => assets == 1 ? 2 * LineSteps(Estimator.Product) : isLarge ? 24 : 64;

    /// <summary>A joint mesh is too coarse to gain from more.</summary>
    public static int JointSteps => 16;

    /// <summary>The side of a product grid on which this many contract-steps take a second or two, or null when they would take minutes on any.</summary>
    public static int? ProductSide(int rank, long steps)
    {
        var (least, most) = rank switch { 1 => (256, 640), 2 => (64, 256), _ => (40, 88) };
        return steps * Math.Pow(least, rank) > 4e9 ? null : (int)Math.Clamp(Math.Pow(1.5e8 / steps, 1.0 / rank), least, most) & -8;
    }

    public int LinePoints(int steps, Estimator estimator) => problem.Mesh.Points ?? (IsQuick(estimator) ? 128 : isLarge || steps > 400 ? 320 : steps > 64 ? 384 : UsualPoints);

    /// <summary>Where paths give the value and no profile is asked for, the mesh gives nothing but its own value, and is kept quick.</summary>
    public int JointPoints(int steps, Estimator estimator) => problem.Mesh.Points
        ?? (problem.Mesh.Method != MeshMethod.Joint && (steps > 12 || (estimator == Estimator.Paths && problem.Source.ProfileTimes.Count == 0)) ? UsualPoints / 2 : UsualPoints);

    /// <summary>Where an even line gives many values, and no profile, whole surface or size of mesh is asked for, the mesh gives nothing but its own value.</summary>
    private bool IsQuick(Estimator estimator) =>
        estimator == Estimator.Line && isLarge && detail != SurfaceDetail.Full && problem.Mesh.Points is null && problem.Source.ProfileTimes.Count == 0;
}
