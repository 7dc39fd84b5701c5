using CoDeFi.Solver.Meshes;

namespace CoDeFi.Solver.Planning;

/// <summary>Where a group's best estimates come from. Its mesh values, profiles and surfaces always come from its own mesh.</summary>
internal enum Estimator
{
    /// <summary>Quadrature or Sobol samples, for contracts without exercise or knock-out.</summary>
    European,

    /// <summary>A mesh, with a coarser one for the error.</summary>
    Mesh,

    /// <summary>An even line, with a coarser one for the error, for Americans without barriers on one uncalibrated asset.</summary>
    Line,

    /// <summary>A product grid, with a coarser one for the error.</summary>
    Product,

    /// <summary>The projected solver's exercise rule on fresh paths.</summary>
    Paths,
}

/// <summary>Contracts that share their assets and dates, and so their meshes.</summary>
/// <param name="Contracts">With the latest maturities first.</param>
/// <param name="Shown">The mesh of the kind that the problem asks for.</param>
internal sealed record ContractGroup(CheckedContract[] Contracts, Mesh Shown, Estimator Estimator)
{
    public JointLaw Law => Shown.Law;

    /// <summary>Under <see cref="Estimator.Mesh"/>, a mesh (usually the one shown) and one of half its points and steps.</summary>
    public (Mesh Fine, Mesh Coarse)? Pair { get; init; }

    /// <summary>Under <see cref="Estimator.Product"/>.</summary>
    public (int Side, double[] FineTimes, double[] CoarseTimes)? Product { get; init; }

    /// <summary>The law exists only on the mesh's points, so there are no exact European values to control with.</summary>
    public bool IsDisplaced { get; init; }

    public IEnumerable<Mesh> Meshes => Pair is var (fine, coarse) ? new[] { Shown, fine, coarse }.Distinct() : [Shown];
}
