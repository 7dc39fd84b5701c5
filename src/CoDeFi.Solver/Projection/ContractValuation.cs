namespace CoDeFi.Solver.Projection;

/// <summary>Puts together all the results of one contract of a problem.</summary>
internal sealed class ContractValuation(CheckedProblem problem, ContractModel law, PayoffProjection projection, Effort effort, ulong seed, Workers workers)
{
    private const int DefaultPoints = 512;

    /// <summary>A hedge that is adjusted fewer times than this takes out too little noise.</summary>
    private const int FewestSteps = 8;

    /// <summary>"At any time" is valued on this many dates and on a quarter as many, and extrapolated. A barrier converges more slowly.</summary>
    private const int ExerciseSteps = 64, BarrierSteps = 128;

    private readonly CheckedContract contract = projection.Original;

    private bool HasContinuousBarrier => contract.KnockOut?.Dates.IsContinuous == true;

    /// <summary>Extrapolating a barrier leaves far more doubt than sampling does, so fewer paths will do.</summary>
    private Effort Effort => HasContinuousBarrier ? effort with { Precision = 5 * effort.Precision } : effort;

    private int ContinuousSteps => HasContinuousBarrier ? BarrierSteps : ExerciseSteps;

    /// <param name="european">The value without early exercise, unless there is a knock-out.</param>
    /// <param name="detail">How much of the surface to keep.</param>
    public ContractValue Value(SampledValue? european, SurfaceDetail detail)
    {
        var hasSurface = contract.HasSurface(detail);
        var paths = new Lazy<PathProblem>(() => ProblemOn(ContinuousSteps));
        var (fits, mesh) = contract.IsEuropean && european!.Deltas is not null && !hasSurface ? ([], []) : Train(paths.Value, effort.WithMesh && (!contract.IsEuropean || hasSurface));
        var waiting = contract.IsEuropean
            ? european! with { Deltas = european.Deltas ?? new RulePricer(paths.Value, fits, Effort, StableHash.Combine(seed, "fresh"), workers).BumpedDeltas() }
            : Extrapolate(RuleValuation.Waiting(paths.Value, fits, european, withDeltas: true, Effort, seed, workers), european);
        waiting = waiting with { Bias = waiting.Bias + (law.RelativeBias * Math.Abs(waiting.Value) * (law.IsMatched ? waiting.Unexplained : 1)) };
        var today = RuleValuation.Today(law.Model, contract, waiting);
        if (!double.IsFinite(today.Value + today.Error + today.Deltas!.Sum()))
        {
            throw new SolveException($"Contract '{contract.Id}' could not be valued: its factors or payments reach sizes that cannot be represented.");
        }

        // Rolling back conserves means, so a European contract's mesh value is the plain mean of its payoff.
        return new ContractValue(contract.Id, today.Value, today.Error, contract.IsEuropean || !effort.WithMesh ? today.Plain : mesh[0].Values[0], Method(today))
        {
            Delta = problem.ByFactor(law.Assets, today.Deltas!),
            Profile = ProfileSampler.Of(law.Model, projection, problem.Source.ProfileTimes, today.Value, !ReferenceEquals(today, waiting), effort, seed, workers),
            Surface = hasSurface ? Surface(paths.Value, mesh, today.Value, detail) : [],
            Warnings = [.. Warnings(today, hasSurface), .. ReferenceEquals(today, waiting) ? Cautions.IfNeverPaid(waiting) : []],
        };
    }

    /// <summary>The sum of all further gains, in units of the last, if they go on shrinking alike: a third at the rate 1/n, one at 1/√n.</summary>
    private static double GainsToCome(double last, double before) => before >= 4 * last || last == 0 ? 1.0 / 3 : before <= 2 * last ? 1 : last / (before - last);

    private PathProblem ProblemOn(int continuousSteps) => new(law.Model, projection, Timeline.Of(contract, Math.Min(FewestSteps, continuousSteps), continuousSteps));

    private (DateFit[] Fits, MeshSlice[] Mesh) Train(PathProblem paths, bool withMesh)
    {
        var training = new TrainingPaths(paths, Effort.TrainingPaths, 0, StableHash.Combine(seed, "training"), workers);
        var fits = training.Fit(workers);
        return (fits, withMesh ? ProjectedMesh.RollBack(training, problem.Mesh.Points ?? DefaultPoints, workers) : []);
    }

    /// <summary>
    /// With n dates, a barrier's effect is short by about 1/√n. The value of exercise is short by about 1/n, but by 1/√n where the payoff
    /// is taken on a jump or a ridge, as a digital or a capped call is; a third, rougher set of dates tells which.
    /// </summary>
    private SampledValue Extrapolate(SampledValue fine, SampledValue? european)
    {
        if (!contract.IsContinuous)
        {
            return fine;
        }

        var coarse = PriceOn(ContinuousSteps / 4, european, withDeltas: HasContinuousBarrier || contract.Payoff.CanJump);
        var (gain, weight) = (fine.Value - coarse.Value, 1.0);
        if (!HasContinuousBarrier)
        {
            gain = Math.Max(0, gain);
            weight = GainsToCome(gain, coarse.Value - PriceOn(ContinuousSteps / 16, european, withDeltas: false).Value);
        }

        // Knock-out dates are in all three sets and blur the rate, so the doubt then spans both rates.
        var (correction, doubt) = (weight * gain, contract.KnockOut is null || HasContinuousBarrier ? 1.0 / 3 : 2.0 / 3);
        return fine with
        {
            Value = fine.Value + correction,
            StandardError = double.Hypot((1 + weight) * fine.StandardError, weight * coarse.StandardError),
            Bias = ((1 + weight) * fine.Bias) + (doubt * Math.Abs(correction)),
            Deltas = coarse.Deltas?.Zip(fine.Deltas!, (rough, delta) => delta + (weight * (delta - rough))).ToArray() ?? fine.Deltas,
        };
    }

    /// <summary>Never less than the European value, since never exercising is a rule too.</summary>
    private SampledValue PriceOn(int continuousSteps, SampledValue? european, bool withDeltas)
    {
        var paths = ProblemOn(continuousSteps);
        var rule = new RulePricer(paths, Train(paths, withMesh: false).Fits, Effort, StableHash.Combine(seed, "coarse"), workers).Price(european, withDeltas);
        return rule with { Value = Math.Max(rule.Value, european?.Value ?? rule.Value) };
    }

    private string NameOf(Statistic statistic) => statistic.Name(factor => problem.Assets[law.Assets[factor]].Name);

    private string Method(SampledValue estimate)
    {
        var statistics = projection.Statistics;
        var coordinates = statistics.Length <= RowLayout.FullyDescribed ? string.Join(" and ", statistics.Select(NameOf)) : $"{statistics.Length} statistics";
        var how = contract.IsEuropean ? $"mean of {estimate.Paths:N0} Sobol paths" : $"fitted rule and hedge on {estimate.Paths:N0} fresh paths";
        return $"projected on {coordinates}; {how}{(contract.IsContinuous ? ", extrapolated in the number of dates" : "")}";
    }

    private IEnumerable<string> Warnings(SampledValue estimate, bool hasSurface) =>
        Cautions.For(law.Model, projection, estimate, hasSurface || problem.Source.ProfileTimes.Count > 0)
            .Concat(law.IsMatched ? [] : ["Some constraints on its factors were not matched; the value is that of the best fit, and its error is widened."]);

    /// <summary>Each point is a cell, placed at the mean of its statistics. A single statistic shares the mesh with its second feature.</summary>
    private SurfaceSlice[] Surface(PathProblem paths, MeshSlice[] mesh, double today, SurfaceDetail detail)
    {
        var (statistics, shares, last) = (projection.Statistics, paths.Layout.Shares, paths.Timeline.Last);
        List<(string Name, int Feature, double Sign)> axes =
            [.. shares.Select((_, i) => (NameOf(statistics[i]), shares.Take(i).Sum(share => share.Features), statistics[i].Sign))];
        if (statistics is [var only])
        {
            axes.Add((only.Outlook, paths.Layout.SecondKey, 1));
        }

        var dates = detail == SurfaceDetail.Full
            ? Enumerable.Range(0, last + 1)
            : Enumerable.Range(1, SolveOptions.SampledTimes).Select(part => Math.Max(1, part * last / SolveOptions.SampledTimes)).Distinct();
        return [.. dates.Select(date => new SurfaceSlice(
            paths.Timeline.Times[date],
            [.. axes.Select(axis => axis.Name)],
            [.. axes.Select(axis => mesh[date].Features[axis.Feature].Select(mean => axis.Sign * mean).ToArray())],
            date == 0 ? [today] : mesh[date].Fitted))];
    }
}
