using CoDeFi.Solver.Expressions;
using CoDeFi.Solver.Laws;
using CoDeFi.Solver.Meshes;
using CoDeFi.Solver.Valuation;

namespace CoDeFi.Solver.Planning;

/// <summary>Sorts contracts into groups, and chooses each group's meshes and estimator. Nothing large is built until a mesh is used.</summary>
internal sealed class Grouping(CheckedProblem problem, CalibratedFactors calibrated, Routing routing, SurfaceDetail detail, CancellationToken cancellation)
{
    /// <summary>Americans of more maturities than this on one asset share one mesh, and mature between its slices.</summary>
    private const int MostOwnMeshes = 4;

    private const int MostProductRank = 3;

    private readonly Resolution resolution = new(problem, detail);
    private readonly Dictionary<(JointLaw, int), Lazy<JointSlices>> jointSlices = [];

    public ContractGroup[] Groups(IEnumerable<CheckedContract> contracts)
    {
        var alike = contracts.GroupBy(contract => string.Join(',', routing.MeshAssets(contract)))
            .SelectMany(same => ByEstimator(new JointLaw(problem, calibrated.Laws, routing.MeshAssets(same.First())), same))
            .ToArray();

        // The better estimators cost so much for each contract that a large problem falls back on its meshes.
        var productSteps = alike.Where(same => same.Estimator == Estimator.Product).Sum(same => same.Contracts.Sum(contract =>
            Bumps.Columns(same.Law) * (1L + contract.EventTimes.Count() + (contract.IsContinuous ? resolution.ProductSteps(same.Law.Count) : 0))));
        var simulates = alike.Where(same => same.Estimator == Estimator.Paths).Sum(same => same.Contracts.Length) <= Resolution.MostSimulated;
        return [.. alike.SelectMany(same =>
        {
            var side = same.Estimator == Estimator.Product ? Resolution.ProductSide(same.Law.Rank, productSteps) : null;
            var estimator = (same.Estimator == Estimator.Product && side is null) || (same.Estimator == Estimator.Paths && !simulates) ? Estimator.Mesh : same.Estimator;
            return ByDates(same.Law, same.Contracts).Select(members => Group(same.Law, members, estimator, side ?? 0));
        })];
    }

    private static IEnumerable<CheckedContract[]> ByDates(JointLaw law, CheckedContract[] contracts)
    {
        static bool IsPlainAmerican(CheckedContract contract) => contract is { Exercise.IsContinuous: true, KnockOut: null };
        var shares = law.Count == 1 && contracts.Where(IsPlainAmerican).Select(contract => contract.Maturity).Distinct().Count() > MostOwnMeshes;
        var keys = new Dictionary<(Dates, Dates?), string>();
        string Key(CheckedContract contract) => keys.TryGetValue((contract.Exercise, contract.KnockOut?.Dates), out var key) ? key
            : keys[(contract.Exercise, contract.KnockOut?.Dates)] = StableHash.Key(new ByteWriter().WriteNumbers(Dates.Merge(contract.EventTimes)).Written);
        return contracts
            .GroupBy(contract => shares && IsPlainAmerican(contract) ? default : (contract.Maturity, Key(contract), contract.IsEuropean, contract.IsContinuous))
            .Select(members => members.OrderByDescending(contract => contract.Maturity).ToArray());
    }

    /// <summary>Whether the outermost of 64 equally likely cells hold a quarter of the payoff, as they do for a put with less than one chance in five of paying.</summary>
    private static bool PaysInTails(MarginalLaw law, CheckedContract contract)
    {
        const int Cells = 64;
        var (growth, payoffs) = (law.Asset.Growth(contract.Maturity), new double[Cells]);
        double[] levels = [.. law.Slice(contract.Maturity, Cells).Select(state => state * growth)];
        contract.Payoff.Substitute(_ => new Variable(0)).Evaluate(levels, Cells, contract.Maturity, payoffs);
        return 4 * (Math.Abs(payoffs[0]) + Math.Abs(payoffs[^1])) >= payoffs.Sum(Math.Abs);
    }

    private IEnumerable<(JointLaw Law, Estimator Estimator, CheckedContract[] Contracts)> ByEstimator(JointLaw law, IEnumerable<CheckedContract> contracts) =>
        contracts.GroupBy(contract => BestEstimator(law, contract)).Select(same => (law, same.Key, same.ToArray()));

    private Estimator BestEstimator(JointLaw law, CheckedContract contract) =>
        routing.DisplacesJointMesh ? Estimator.Mesh
        : contract.IsEuropean ? Estimator.European
        : law.IsCalibrated ? Estimator.Mesh
        : law.Count == 1 ? law.IsDegenerate ? Estimator.Mesh : OnOneAsset(law.Laws[0], contract)
        : law is { Rank: <= MostProductRank, SharesClock: true } ? Estimator.Product
        : Estimator.Paths;

    private Estimator OnOneAsset(MarginalLaw law, CheckedContract contract) =>
        new Barriers(contract, law).NeedTails ? Estimator.Product
        : contract is { Exercise.IsContinuous: true, KnockOut: null, Payoff: { CanJump: false, UsesTime: false } } && law.Asset.Model == FactorModel.Lognormal ? Estimator.Line
        : resolution.RefinesTails && !contract.Exercise.IsEmpty && PaysInTails(law, contract) ? Estimator.Product
        : Estimator.Mesh;

    private ContractGroup Group(JointLaw law, CheckedContract[] members, Estimator estimator, int productSide)
    {
        var isLine = law.Count == 1 && !routing.DisplacesJointMesh;
        var dates = RequiredTimes(law, members);
        double[] Times(int steps) => members[0].IsContinuous ? TimeGrid.Refine(dates, [.. members.Select(contract => contract.Maturity).Reverse()], steps) : dates;
        Mesh Make(double[] at, int size, bool asLine) => new(law, at, size, asLine ? null : Joint(law, size));
        var (steps, productSteps) = (isLine ? resolution.LineSteps(estimator) : Resolution.JointSteps, resolution.ProductSteps(law.Count));
        var times = Times(steps);
        var points = isLine ? resolution.LinePoints(times.Length, estimator) : resolution.JointPoints(times.Length, estimator);
        var shown = Make(times, points, isLine && problem.Mesh is { Kind: MeshKind.Optimal, MatchMoments: false });
        var coarsePoints = Math.Max(points / 2, Math.Min(points - 1, law.Count + 1));
        return new ContractGroup(members, shown, estimator)
        {
            IsDisplaced = routing.DisplacesJointMesh,
            Pair = estimator == Estimator.Mesh ? (shown.IsLine == isLine ? shown : Make(times, points, isLine), Make(Times(steps / 2), coarsePoints, isLine)) : null,
            Product = estimator == Estimator.Product ? (productSide, Times(productSteps), Times(productSteps / 2)) : null,
        };
    }

    /// <summary>A matrix conserves means, so a European needs slices before its maturity only to show them.</summary>
    private double[] RequiredTimes(JointLaw law, CheckedContract[] members)
    {
        var (first, horizon) = (members[0], members[0].Maturity);
        var pillars = routing.DisplacesJointMesh ? problem.Constraints.Select(constraint => constraint.Time) : law.Laws.SelectMany(marginal => marginal.Pillars);
        var own = !first.IsEuropean ? first.EventTimes.Concat(pillars)
            : members.Any(contract => contract.HasSurface(detail)) ? [horizon / 4, horizon / 2, 3 * horizon / 4] : [];
        return TimeGrid.Through(own.Concat(problem.Source.ProfileTimes), horizon);
    }

    private Lazy<JointSlices> Joint(JointLaw law, int points) => jointSlices.TryGetValue((law, points), out var known) ? known
        : jointSlices[(law, points)] = new(() => new JointSlices(problem, law, points, routing.DisplacesJointMesh ? problem.Constraints : [], cancellation));
}
