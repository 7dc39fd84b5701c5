using CoDeFi.Files;
using CoDeFi.Grid.Contracts;
using CoDeFi.Solver;

namespace CoDeFi.Grid;

/// <summary>Solves a general problem: calibrates once, fans the contracts out in batches of columns and assembles their results.</summary>
internal sealed class SolveJob(CheckedProblem problem, SolvePlan plan, IReadOnlyList<InputProblem> warnings) : IRunJob
{
    private const string CalibrationKey = "calibration";

    public static string BatchKey(int batch) => $"batch/{batch}";

    /// <summary>The run's plan on this silo. The coordinator, which comes first, calibrates; every other silo reads its result.</summary>
    public static Task<SolveJob> OfAsync(Workshop workshop, RunScope scope) => scope.ShareAsync(async () =>
    {
        var (run, store, cancellation) = (scope.Run, workshop.Store, scope.Cancellation);
        var options = (await store.Runs.FindAsync(run, cancellation))?.Options ?? throw new OperationCanceledException();
        var input = (await StoredInputs.OpenAsync(store.Files, run, cancellation)).Named(options.Subject!);
        List<InputProblem> warnings = [];
        var problem = await workshop.ComputeAsync("read", Urgency.Coordination, () => CheckedProblem.From(ProblemReader.Read(input, warnings), input.Name), cancellation);
        if (await store.Work.FindAsync(run, CalibrationKey, cancellation) is not { } calibration)
        {
            calibration = await workshop.ComputeAsync("calibration", Urgency.Coordination, () => SolvePlan.Calibrate(problem, cancellation).ToBytes(), cancellation);
            await store.Work.RecordAsync(run, CalibrationKey, WorkTable.Coordinator, calibration, cancellation);
        }

        var detail = options.Surface ? SurfaceDetail.Full : options.Report ? SurfaceDetail.Sample : SurfaceDetail.None;
        return await workshop.ComputeAsync(
            "plan", Urgency.Coordination, () => new SolveJob(problem, new SolvePlan(problem, CalibratedFactors.Read(problem, calibration), detail, cancellation), warnings), cancellation);
    });

    public SolvePlan Plan => plan;

    public async Task<RunEnding> RunAsync(RunSession session)
    {
        var (workshop, cancellation) = (session.Workshop, session.Cancellation);
        var batches = Enumerable.Range(0, plan.BatchCount);
        int[] pending = [.. batches.Where(batch => !session.Finished.Contains(BatchKey(batch)))];
        session.Progress.Begin("valuing batches", plan.BatchCount, plan.BatchCount - pending.Length);
        await session.Dispatcher.SendEachAsync<IContractsGrain>(
            session.Run,
            Lane.Units,
            pending,
            batch => new WorkItem(BatchKey(batch), $"batch {batch + 1} of the contracts", new Parcel { Bytes = BitConverter.GetBytes(batch) }),
            (_, _) => session.Progress.Advance(),
            cancellation);

        session.Progress.Enter("writing");
        List<Solution> parts = [];
        await foreach (var page in workshop.Store.Work.ReadPagesAsync(session.Run, batches.Select(BatchKey), cancellation))
        {
            parts.AddRange(await workshop.ComputeAsync("aggregation", Urgency.Coordination, () => Array.ConvertAll(page, bytes => SolutionBytes.Read(bytes)), cancellation));
        }

        return await session.WriteAsync(() => Write(plan.Assemble(parts), session.Options, session.Results));
    }

    /// <summary>Each is told once, however many contracts share it.</summary>
    private static IEnumerable<InputProblem> WarningsOf(Solution solution, string file) => solution.Contracts
        .SelectMany(contract => contract.Warnings, (contract, text) => (contract.Id, Text: text))
        .GroupBy(warning => warning.Text, warning => warning.Id)
        .Select(ids => new InputProblem(file, $"contract '{ids.First()}'{(ids.Count() > 1 ? $" and {ids.Count() - 1} more" : "")}", ids.Key, Severity.Warning));

    private RunEnding Write(Solution solution, RunOptions options, IResultFiles results)
    {
        WriteFile(SolveFiles.Json, stream => SolutionWriter.WriteJson(stream, solution));
        WriteFile(SolveFiles.Table, stream =>
        {
            using var text = new StreamWriter(stream);
            SolutionWriter.WriteTable(text, solution);
        });
        if (options.Surface)
        {
            WriteFile(SolveFiles.Surface, stream => SolutionWriter.WriteSurface(stream, solution));
        }

        if (options.Report)
        {
            WriteFile(SolveFiles.Report, stream => SolutionReport.Write(stream, problem.Source, solution));
        }

        return RunEnding.Completed(!solution.Calibration.Matched, [.. warnings, .. WarningsOf(solution, options.Subject!)]);

        void WriteFile(string name, Action<Stream> write)
        {
            using var stream = results.Create(name);
            write(stream);
        }
    }
}
