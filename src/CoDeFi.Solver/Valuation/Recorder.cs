namespace CoDeFi.Solver.Valuation;

/// <summary>Keeps what profiles and surfaces need as contracts are rolled back on a mesh, and then carries their survival forward.</summary>
internal sealed class Recorder
{
    private readonly MeshGrid grid;
    private readonly IReadOnlyList<double> profileTimes;
    private readonly CheckedContract[] contracts;
    private readonly SurfaceDetail detail;
    private readonly string[] names;

    /// <summary>Each profile time's slice; −1 for today and for times past the mesh.</summary>
    private readonly int[] profileSteps;
    private readonly int lastProfileStep;

    // By step: the values of every column, and the share of each point that lives on past that step (null when all do).
    private readonly double[]?[] values;
    private readonly float[]?[] survival;
    private readonly List<SurfaceSlice>[] surfaces;
    private (Slice? Slice, double[][] Levels) shared;

    public Recorder(MeshGrid grid, CheckedContract[] contracts, IReadOnlyList<double> profileTimes, SurfaceDetail detail)
    {
        (this.grid, this.contracts, this.profileTimes, this.detail) = (grid, contracts, profileTimes, detail);
        names = [.. grid.Law.Assets.Select(asset => asset.Name)];
        profileSteps = [.. profileTimes.Select(time => Dates.IndexOf(grid.Times, time))];
        lastProfileStep = profileSteps.Append(-1).Max();
        (values, survival) = (new double[]?[grid.Times.Length], new float[]?[grid.Times.Length]);
        surfaces = [.. contracts.Select(_ => new List<SurfaceSlice>())];
        foreach (var step in profileSteps.Where(step => step >= 0))
        {
            values[step] = new double[contracts.Length * grid.Size];
        }
    }

    /// <summary>Whether a profile depends on where an American is exercised.</summary>
    public bool FollowsAmericans => lastProfileStep >= 0 && contracts.Any(contract => contract.Exercise.IsContinuous);

    public void Record(int column, int step, Slice slice, Strategy strategy, ReadOnlySpan<double> current, StepScratch scratch)
    {
        if (slice.Time > strategy.Contract.Maturity + Dates.Tolerance)
        {
            return;
        }

        if (values[step] is { } kept)
        {
            current.CopyTo(kept.AsSpan(column * grid.Size));
        }

        RecordSurvival(column, step, strategy, scratch);
        var last = strategy.LastStep - (strategy.LastShare < 1 ? 1 : 0);
        if (strategy.Contract.HasSurface(detail) && (detail == SurfaceDetail.Full || (last - step) % ((last / SolveOptions.SampledTimes) + 1) == 0))
        {
            shared = ReferenceEquals(shared.Slice, slice) ? shared : (slice, [.. slice.Levels.Chunk(grid.Size)]);
            surfaces[column].Insert(0, new SurfaceSlice(slice.Time, names, shared.Levels, current.ToArray()));
        }
    }

    public void RecordSurvival(int column, int step, Strategy strategy, StepScratch scratch)
    {
        if (step > lastProfileStep || strategy.Applied is (false, false) || grid.Times[step] > strategy.Contract.Maturity + Dates.Tolerance)
        {
            return;
        }

        // Where holding is worth exactly the payoff, a gain as small as a matrix's residual is no reason to exercise.
        const double LeastGain = 1e-7;
        var shares = (survival[step] ??= [.. Enumerable.Repeat(1f, contracts.Length * grid.Size)]).AsSpan(column * grid.Size, grid.Size);
        for (var point = 0; point < shares.Length; point++)
        {
            var exercised = strategy.Applied.Exercise && scratch.Gains[point] > LeastGain * Math.Abs(scratch.Payoffs[point]);
            shares[point] = exercised ? 0 : strategy.Applied.KnockOut ? (float)(1 - scratch.Knocked[point]) : 1;
        }
    }

    public IReadOnlyList<SurfaceSlice> Surface(int column) => surfaces[column];

    /// <summary>For each column, at each profile time. It is zero where there is no slice, which the caller puts right for today.</summary>
    public ProfilePoint[][] Profiles(CancellationToken cancellation)
    {
        ProfilePoint[] zeros = [.. profileTimes.Select(time => ProfilePoint.Certain(time, 0))];
        ProfilePoint[][] profiles = [.. contracts.Select(_ => zeros.ToArray())];
        var length = lastProfileStep < 0 ? 0 : contracts.Length * grid.Size;
        var (alive, spare, anyEnded) = (Enumerable.Repeat(1.0, length).ToArray(), new double[length], false);
        for (var step = 0; step <= lastProfileStep; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var index in Enumerable.Range(0, profileSteps.Length).Where(index => profileSteps[index] == step))
            {
                for (var column = 0; column < contracts.Length; column++)
                {
                    var range = (column * grid.Size)..((column + 1) * grid.Size);
                    var counted = contracts[column].ExerciseIsPast(profileTimes[index]) && survival[step] is { } staying
                        ? [.. alive[range].Zip(staying[range], (mass, share) => mass * share)]
                        : alive[range];
                    profiles[column][index] = Summarise(profileTimes[index], values[step]![range], counted);
                }
            }

            for (var entry = 0; survival[step] is { } shares && entry < length; entry++)
            {
                (alive[entry], anyEnded) = (alive[entry] * shares[entry], true);
            }

            if (anyEnded && step < lastProfileStep)
            {
                grid.Spread(step, alive, spare, contracts.Length);
                (alive, spare) = (spare, alive);
            }
        }

        return profiles;
    }

    /// <summary>What has ended is worth zero. Quantiles are linear between the middles of the points' masses.</summary>
    private static ProfilePoint Summarise(double time, double[] values, double[] alive)
    {
        var (size, mean, exposure) = (values.Length, 0.0, 0.0);
        for (var point = 0; point < size; point++)
        {
            mean += alive[point] * values[point] / size;
            exposure += alive[point] * Math.Max(0, values[point]) / size;
        }

        // The ended mass goes in as pieces no heavier than a point, so that a quantile inside it is exactly zero.
        var ended = Math.Max(0, size - alive.Sum());
        var pieces = ended > 1e-3 ? (int)Math.Ceiling(ended) : 0;
        double[] outcomes = [.. values, .. new double[pieces]];
        double[] masses = [.. alive, .. Enumerable.Repeat(ended / pieces, pieces)];
        Array.Sort(outcomes, masses);
        var (middles, below) = (new double[masses.Length], 0.0);
        for (var rank = 0; rank < masses.Length; below += masses[rank++])
        {
            middles[rank] = (below + (masses[rank] / 2)) / size;
        }

        return new ProfilePoint(time, mean, exposure, [.. ProfilePoint.Levels.Select(level =>
        {
            var above = Array.BinarySearch(middles, level) is var found && found < 0 ? ~found : found;
            return above == 0 || above == middles.Length
                ? outcomes[Math.Max(0, above - 1)]
                : double.Lerp(outcomes[above - 1], outcomes[above], (level - middles[above - 1]) / (middles[above] - middles[above - 1]));
        })]);
    }
}
