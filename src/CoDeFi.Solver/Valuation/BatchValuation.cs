using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Meshes;
using CoDeFi.Solver.Planning;
using CoDeFi.Solver.Projection;
using CoDeFi.Solver.Transitions;

namespace CoDeFi.Solver.Valuation;

/// <summary>Values some contracts of one group: first plainly on its mesh, then as well as its estimator can.</summary>
internal sealed class BatchValuation
{
    private readonly CheckedProblem problem;
    private readonly ContractGroup group;
    private readonly JointLaw law;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<Mesh, MeshGrid> grids = [];
    private readonly CheckedContract[] originals;

    /// <summary>Reading the law's assets as columns from 0.</summary>
    private readonly CheckedContract[] contracts;

    public BatchValuation(CheckedProblem problem, ContractGroup group, CheckedContract[] originals, IReadOnlyList<Transition> transitions, CancellationToken cancellation)
    {
        (this.problem, this.group, this.originals, this.cancellation, law) = (problem, group, originals, cancellation, group.Law);
        contracts = law.Indices[^1] == law.Count - 1
            ? originals
            : [.. originals.Select(contract => contract.Substitute(variable => new Variable(Array.BinarySearch(law.Indices, variable.Column))))];
        var taken = 0;
        foreach (var mesh in group.Meshes)
        {
            grids[mesh] = new MeshGrid(mesh, [.. transitions.Skip(taken).Take(mesh.Steps.Length)]);
            taken += mesh.Steps.Length;
        }
    }

    /// <summary>What a joint mesh alone was seen to miss by, at worst.</summary>
    private string Roughness => law.Rank > 3 ? "several percent" : "a percent";

    private int EvenSteps => new Resolution(problem).EvenSteps(law.Assets[0], contracts[0].Maturity);

    public Solution Run(SurfaceDetail detail, int threads)
    {
        var recorder = new Recorder(grids[group.Shown], contracts, problem.Source.ProfileTimes, detail);
        var (rolled, best) = RollAndEstimate(recorder, threads);
        var profiles = recorder.Profiles(cancellation);
        ContractValue[] values = [.. contracts.Select((contract, index) =>
        {
            // A European's mesh value is the mean on its last slice, so that it does not depend on which slices are shown.
            var (plain, endsToday) = Today.Settle(contract, law, contract.IsEuropean ? rolled[index].European : rolled[index].Held);
            return best[index] with
            {
                MeshValue = plain.Value,
                Surface = recorder.Surface(index),
                Profile = [.. profiles[index].Select(point => point.Time == 0 ? ProfilePoint.Certain(0, best[index].Value) : endsToday ? ProfilePoint.Certain(point.Time, 0) : point)],
            };
        })];
        return new Solution(values, Calibration.None, Diagnostics.Worst(grids.Values.SelectMany(grid => grid.Residuals)));
    }

    /// <summary>Paths need nothing from the mesh, so they go on beside it.</summary>
    private (Rolled[] OnShown, ContractValue[] Best) RollAndEstimate(Recorder recorder, int threads)
    {
        Rolled[] Roll() => Rollback.Run(grids[group.Shown], contracts, problem.Rate, recorder, cancellation);
        if (group.Estimator == Estimator.Paths)
        {
            return new Workers(threads, cancellation).Both(Roll, () => AlongPaths(threads));
        }

        var rolled = Roll();
        return (rolled, OnGrids(rolled));
    }

    private ContractValue[] AlongPaths(int threads)
    {
        // These contracts read no calibrated factor, so the paths need not fit anybody's quotes.
        var values = ProjectedSolver.Solve(problem with { Constraints = [] }, originals, SurfaceDetail.None, Effort.BesideJointMesh, threads, cancellation).Contracts;
        return [.. values.Select((value, index) => value with
        {
            // A right to exercise is never worth less than nothing, though two samples may make it seem so.
            Value = HasEuropeanTwin(originals[index]) ? Math.Max(value.Value, European([contracts[index]])[0].Value) : value.Value,
            Method = $"{value.Method}; mesh value from a {Describe(group.Shown)}",
        })];
    }

    private bool HasEuropeanTwin(CheckedContract contract) => contract.KnockOut is null
        && problem.Contracts.Any(other => other.IsEuropean && other.Maturity == contract.Maturity && other.Payoff.Root == contract.Payoff.Root);

    private Estimate[] European(CheckedContract[] columns) => law.Count == 1
        ? EuropeanValues.ByQuadrature(law, columns, problem.Rate)
        : EuropeanValues.BySampling(law, columns, problem.Rate, new Resolution(problem).SampleSize, problem.Mesh.Seed, cancellation);

    private ContractValue[] OnGrids(Rolled[] shown)
    {
        var columns = Bumps.Expand(law, contracts);
        var exact = group.IsDisplaced ? null : European(columns);
        var held = group.Estimator == Estimator.European ? exact! : Refine(columns, exact, shown);
        var estimates = Bumps.Collapse(law, [.. columns.Zip(held, (contract, value) => Today.Settle(contract, law, value).Result)]);
        var method = Method();
        return [.. contracts.Zip(estimates, (contract, estimate) => new ContractValue(contract.Id, estimate.Value, estimate.Error, 0, method)
        {
            Delta = problem.ByFactor(law.Indices, estimate.Deltas),
            Warnings = Warnings(contract),
        })];
    }

    private Estimate[] Refine(CheckedContract[] columns, Estimate[]? exact, Rolled[] shown)
    {
        var (fine, coarse) = BestGrids();
        var fineValues = fine == grids[group.Shown] && columns == contracts ? shown : Rollback.Run(fine, columns, problem.Rate, null, cancellation);
        var coarseValues = Rollback.Run(coarse, columns, problem.Rate, null, cancellation);
        var refinement = new Refinement(fine, problem.Rate);
        return [.. columns.Select((contract, index) => refinement.Combine(contract, fineValues[index], coarseValues[index], exact?[index]))];
    }

    private (StateGrid Fine, StateGrid Coarse) BestGrids()
    {
        if (group.Estimator == Estimator.Line)
        {
            return (EvenLine.Of(law, contracts[0].Maturity, EvenSteps), EvenLine.Of(law, contracts[0].Maturity, EvenSteps / 2));
        }

        // The two product grids are turned differently, so that their errors do not agree by construction.
        return group.Product is var (side, fineTimes, coarseTimes)
            ? (new ProductGrid(law, fineTimes, side, 0.5536), new ProductGrid(law, coarseTimes, side * 5 / 8, 0.3927))
            : (grids[group.Pair!.Value.Fine], grids[group.Pair.Value.Coarse]);
    }

    private string Method()
    {
        var european = law.Count == 1 ? "quadrature" : $"{EuropeanValues.Replicates} × {new Resolution(problem).SampleSize} Sobol points";
        if (group.Estimator == Estimator.Line)
        {
            return $"even line of {EvenSteps} dates, with a European control by {european}; mesh value from a {Describe(group.Shown)}";
        }

        var grid = group.Product is var (side, times, _) ? $"product grid of {string.Join(" × ", Enumerable.Repeat(side, law.Rank))} points and {times.Length} dates"
            : Describe(group.Pair?.Fine ?? group.Shown);
        return group.Estimator == Estimator.European ? european : group.IsDisplaced ? grid : $"{grid}, with a European control by {european}";
    }

    private static string Describe(Mesh mesh) => $"{(mesh.Law.Count > 1 ? "joint " : "")}mesh of {mesh.Points} points and {mesh.Times.Length} dates";

    private string[] Warnings(CheckedContract contract) => group.Estimator != Estimator.Mesh || (law.Count == 1 && !group.IsDisplaced) ? []
        : law.Rank > Routing.MostJointAssets && !contract.IsEuropean
            ? [$"A joint mesh cannot resolve one step of {law.Rank} factors and may lose all the worth of exercise or knock-out; leave mesh.method out for a projected mesh."]
        : law.IsCalibrated || group.IsDisplaced
            ? [$"This value comes from a joint mesh of {law.Count} calibrated factors alone, and may be off by {Roughness}; mesh.method \"projected\" usually gives a smaller error."]
        : [$"The problem has too many contracts to refine each, so this value comes from the joint mesh alone, and may be off by {Roughness}; a smaller problem would give a smaller error."];
}
