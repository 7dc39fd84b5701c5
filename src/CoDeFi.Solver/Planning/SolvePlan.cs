using CoDeFi.Solver.Planning;
using CoDeFi.Solver.Projection;
using CoDeFi.Solver.Transitions;
using CoDeFi.Solver.Valuation;

namespace CoDeFi.Solver;

/// <summary>
/// A solve in pure stages that may run on different threads or machines: calibrate, solve each transition, value each batch of contracts, assemble.
/// The same problem and calibration give the same plan anywhere.
/// </summary>
internal sealed class SolvePlan
{
    /// <summary>Enough columns for the matrix product to outweigh rebuilding the matrix, and few enough to stay in cache.</summary>
    private const int MostColumns = 512;

    /// <summary>An even line's steps cost little to write down, and its dates suit the batch's latest maturity.</summary>
    private const int LineColumns = 125;

    /// <summary>Numbers that one batch may hold.</summary>
    private const long BatchNumbers = 16_000_000;

    private readonly CheckedProblem problem;
    private readonly CalibratedFactors calibrated;
    private readonly SurfaceDetail detail;
    private readonly Routing routing;

    /// <summary>Without a group, a batch goes to the projected solver.</summary>
    private readonly (ContractGroup? Group, CheckedContract[] Contracts)[] batches;

    /// <param name="cancellation">Stops the building of meshes, which waits until a batch needs them. The plan is of no use after that.</param>
    /// <exception cref="InputException">The meshes or surfaces would be past a limit.</exception>
    public SolvePlan(CheckedProblem problem, CalibratedFactors calibrated, SurfaceDetail detail, CancellationToken cancellation)
    {
        (this.problem, this.calibrated, this.detail, routing) = (problem, calibrated, detail, new Routing(problem));
        var projected = problem.Contracts.ToLookup(contract => routing.IsProjected(routing.MeshAssets(contract)));
        var groups = new Grouping(problem, calibrated, routing, detail, cancellation).Groups(projected[false]);
        RefuseOversized(groups);
        batches =
        [
            .. ProjectedBatches([.. projected[true]]).Select(contracts => (default(ContractGroup), contracts)),
            .. groups.SelectMany(group => group.Contracts.Chunk(BatchSize(group)).Select(contracts => ((ContractGroup?)group, contracts))),
        ];
    }

    public int BatchCount => batches.Length;

    public static CalibratedFactors Calibrate(CheckedProblem problem, CancellationToken cancellation) => CalibratedFactors.Fit(problem, cancellation);

    /// <summary>Batches often list the same ones, which have equal keys.</summary>
    public IReadOnlyList<TransitionProblem> TransitionsOf(int batch) => [.. batches[batch].Group?.Meshes.SelectMany(mesh => mesh.Steps) ?? []];

    /// <summary>Whether the batch can use more than one thread.</summary>
    public bool IsParallel(int batch) => batches[batch].Group is null or { Estimator: Estimator.Paths };

    /// <param name="transitions">Solved, in the order of <see cref="TransitionsOf"/>.</param>
    /// <param name="threads">Never changes the result.</param>
    public Solution Value(int batch, IReadOnlyList<Transition> transitions, int threads, CancellationToken cancellation) => batches[batch] is ({ } group, var contracts)
        ? new BatchValuation(problem, group, contracts, transitions, cancellation).Run(detail, threads)
        : ProjectedSolver.Solve(problem, batches[batch].Contracts, detail, threads, cancellation);

    /// <param name="results">Of every batch, in order.</param>
    public Solution Assemble(IReadOnlyList<Solution> results)
    {
        var values = new ContractValue[problem.Contracts.Length];
        foreach (var (contract, value) in batches.Zip(results).SelectMany(pair => pair.First.Contracts.Zip(pair.Second.Contracts)))
        {
            values[contract.Index] = double.IsFinite(value.Value + value.Error + value.MeshValue + value.Delta.Sum(delta => delta.Values.Sum()))
                ? value
                : throw new SolveException($"Contract '{contract.Id}' has no finite result: its payoff is too large to add up.");
        }

        // The batches of a group share their matrices, which should be counted once.
        var diagnostics = batches.Zip(results).DistinctBy(pair => pair.First.Group, ReferenceEqualityComparer.Instance).Select(pair => pair.Second.Diagnostics);
        return new Solution(values, batches is [(null, _), ..] ? WithPathFits(results[0].Calibration) : calibrated.Report, Diagnostics.Worst(diagnostics));
    }

    /// <summary>Each constraint's fit is that of the model which values contracts on its assets. The prices' own diagnosis goes before a failure to fit.</summary>
    private Calibration WithPathFits(Calibration alongPaths)
    {
        var own = calibrated.Report;
        var named = own.Arbitrage.SelectMany(found => found.Constraints).ToHashSet();
        var usedAssets = batches.Where(batch => batch.Group is null).SelectMany(batch => batch.Contracts).SelectMany(contract => contract.Assets).ToHashSet();
        bool IsUsedAlongPaths(int index) => problem.Constraints[index].Payoff.Columns is var read && (routing.IsProjected(read) || read.Any(usedAssets.Contains));
        Arbitrage[] arbitrage = [.. own.Arbitrage, .. alongPaths.Arbitrage.Where(found => found.Constraints.Any(IsUsedAlongPaths) && !found.Constraints.Any(named.Contains))];
        return new Calibration(
            arbitrage.Length == 0, [.. own.Constraints.Select((fit, index) => IsUsedAlongPaths(index) ? alongPaths.Constraints[index] : fit)], arbitrage, own.Quantiles);
    }

    /// <summary>The projected solver calibrates anew for each batch, so under constraints it gets just one.</summary>
    private IEnumerable<CheckedContract[]> ProjectedBatches(CheckedContract[] contracts) =>
        problem.Constraints.Length == 0 ? UncalibratedBatches(contracts)
        : contracts.Length > 0 || problem.Constraints.Any(constraint => routing.IsProjected(constraint.Payoff.Columns)) ? [contracts] : [];

    /// <summary>A contract with exercise prices its European form anyway, so a European contract of that form joins its batch.</summary>
    private static IEnumerable<CheckedContract[]> UncalibratedBatches(CheckedContract[] contracts)
    {
        var hosts = contracts.Where(contract => contract is { IsEuropean: false, KnockOut: null }).ToLookup(contract => (contract.Maturity, contract.Payoff.Root));
        var guests = contracts.Where(contract => contract.IsEuropean).ToLookup(contract => hosts[(contract.Maturity, contract.Payoff.Root)].FirstOrDefault()?.Index);
        return guests[null].Chunk(1024).Concat(contracts.Where(contract => !contract.IsEuropean).Select(contract => guests[contract.Index].Prepend(contract).ToArray()));
    }

    private int BatchSize(ContractGroup group)
    {
        var kept = problem.Source.ProfileTimes.Count > 0 ? (long)group.Shown.Times.Length * group.Shown.Points : 1;
        var columns = group switch
        {
            { Product: var (side, _, _) } => BatchNumbers / 4 / (long)Math.Pow(side, group.Law.Rank),
            { Estimator: Estimator.Paths } => 1,
            { Estimator: Estimator.Line } => LineColumns,
            _ => MostColumns,
        };
        return (int)Math.Clamp(Math.Min(columns / Bumps.Columns(group.Law), BatchNumbers / kept), 1, MostColumns);
    }

    private void RefuseOversized(ContractGroup[] groups)
    {
        var findings = new Findings("");
        var meshNumbers = groups.SelectMany(group => group.Meshes).Sum(mesh => (mesh.Times.Length - 1L) * mesh.Points * mesh.Law.Count);
        findings.AtMost("contracts", meshNumbers, Limits.MeshNumbers, "numbers in all meshes (dates × points × factors)");
        var surfaceNumbers = groups.Sum(group => (long)group.Contracts.Length * group.Shown.Times.Length * group.Shown.Points * (group.Law.Count + 1));
        findings.AtMost("contracts", detail == SurfaceDetail.Full ? surfaceNumbers : 0, Limits.ResultNumbers, "numbers in all surfaces");
        findings.ThrowIfAny();
    }
}
