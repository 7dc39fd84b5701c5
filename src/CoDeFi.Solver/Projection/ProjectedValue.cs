namespace CoDeFi.Solver.Projection;

/// <summary>
/// A many-factor contract's value as a function of time and of its factors, for reading along scenarios. Safe to share between threads.
/// Prices come factor by factor: scenario i has factor f at prices[f × count + i].
/// </summary>
internal sealed class ProjectedValue
{
    private const byte Version = 2;
    private const int FewestSteps = 24;
    private const int ContinuousSteps = 48;

    /// <summary>As a share of the maturity.</summary>
    private const double HeadStart = 1.0 / 16;

    private ProjectedValue(PathProblem problem, DateFit[] fits, double value, double error, string[] warnings) =>
        (Problem, Fits, Value, Error, Warnings) = (problem, fits, value, error, warnings);

    /// <summary>Today, including today's events. "At any time" is taken as 48 dates, as in <see cref="Continuation"/>.</summary>
    public double Value { get; }

    public double Error { get; }

    public IReadOnlyList<string> Warnings { get; }

    public PathProblem Problem { get; }

    public DateFit[] Fits { get; }

    /// <summary>The dates of the fit. Between them values are interpolated; a contract that can end at any time is best decided on these.</summary>
    public IReadOnlyList<double> Times => Problem.Timeline.Times;

    /// <param name="model">The law of the factors.</param>
    /// <param name="contract">Its expressions read factor f as column f.</param>
    /// <param name="seed">Seeds all paths.</param>
    /// <param name="token">Stops the work.</param>
    /// <param name="atMaturity">For a model with a deflator, one without that has the same law at maturity and reaches it in one step.</param>
    /// <exception cref="InputException">A payment is not finite on some path.</exception>
    public static ProjectedValue Fit(PathModel model, CheckedContract contract, ulong seed, CancellationToken token, PathModel? atMaturity = null)
    {
        var (workers, projection) = (new Workers(1, token), PayoffProjection.Of(contract));
        var (problem, fits) = FitAround(model, projection, Effort.Exposure, seed, workers);
        var european = contract.KnockOut is null ? new EuropeanPricer(atMaturity ?? model, [projection], []).Price(Effort.Exposure, seed, workers)[0] : null;
        var estimate = contract.IsEuropean
            ? european!
            : RuleValuation.Today(model, contract, RuleValuation.Waiting(problem, fits, european, withDeltas: false, Effort.Exposure, seed, workers));
        return new ProjectedValue(problem, fits, estimate.Value, estimate.Error, [.. Cautions.For(atMaturity ?? model, projection, estimate, showsFutureValues: true)]);
    }

    /// <summary>A fit that holds around today's spots too, on dates close enough to interpolate between.</summary>
    public static (PathProblem Problem, DateFit[] Fits) FitAround(
        PathModel model, PayoffProjection projection, Effort effort, ulong seed, Workers workers, int continuousSteps = ContinuousSteps)
    {
        var problem = ProblemOf(model, projection, continuousSteps);
        var training = new TrainingPaths(problem, effort.TrainingPaths, HeadStart * projection.Original.Maturity, StableHash.Combine(seed, "around"), workers);
        return (problem, training.Fit(workers));
    }

    public static ProjectedValue FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var reader = new ByteReader(bytes).RequireVersion(Version);
        var problem = ProblemOf(PathModel.ReadPrior(reader), PayoffProjection.Of(ContractBytes.Read(reader)));
        return new ProjectedValue(problem, reader.ReadList(DateFit.Read), reader.Read<double>(), reader.Read<double>(), reader.ReadList(item => item.ReadText()));
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter().Write(Version);
        Problem.Model.WritePrior(writer);
        ContractBytes.Write(writer, Problem.Projection.Original);
        return writer.WriteList(Fits, (item, fit) => fit.Write(item)).Write(Value).Write(Error).WriteList(Warnings, (item, text) => item.WriteText(text)).ToArray();
    }

    /// <summary>The value of a contract that is still alive after a time's events, in money of that time. Zero from maturity on.</summary>
    public void Continuation(double time, ReadOnlySpan<double> prices, Span<double> values)
    {
        var reader = new ValueReader(Problem, Fits);
        var discount = Problem.Model.Discount.At(time);
        for (var first = 0; first < values.Length; first += PathBatch.Width)
        {
            var count = reader.Load(prices, values.Length, first);
            reader.ReadContinuations(time);
            for (var i = 0; i < count; i++)
            {
                values[first + i] = reader.Continuations[i] / reader.Deflator(i, discount);
            }
        }
    }

    /// <summary>Where a live contract ends at a time, by knock-out, exercise or maturity, and what it pays there in money of that time (else zero).</summary>
    public void Decide(double time, ReadOnlySpan<double> prices, Span<bool> stops, Span<double> payments)
    {
        var reader = new ValueReader(Problem, Fits);
        var discount = Problem.Model.Discount.At(time);
        for (var first = 0; first < stops.Length; first += PathBatch.Width)
        {
            var count = reader.Load(prices, stops.Length, first);
            reader.ReadValues(time);
            for (var i = 0; i < count; i++)
            {
                (stops[first + i], payments[first + i]) = (reader.Stops[i], reader.Stops[i] ? reader.Values[i] / reader.Deflator(i, discount) : 0);
            }
        }
    }

    private static PathProblem ProblemOf(PathModel model, PayoffProjection projection, int continuousSteps = ContinuousSteps) =>
        new(model, projection, Timeline.Of(projection.Original, FewestSteps, continuousSteps));
}
