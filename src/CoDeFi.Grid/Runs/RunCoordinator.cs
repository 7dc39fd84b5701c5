using System.Collections.Concurrent;
using System.Diagnostics;
using CoDeFi.Grid.Contracts;
using Microsoft.Extensions.Logging;

namespace CoDeFi.Grid;

/// <summary>Sees runs through for this silo's run grains: claims one, runs its job, publishes its progress and records its end.</summary>
internal sealed class RunCoordinator(Workshop workshop, Dispatcher dispatcher, LoadMonitor load, ILocalSiloDetails silo, ILogger<RunCoordinator> logger) : IDisposable
{
    /// <summary>A coordinator holds its run's whole book, so more runs than this wait their turn.</summary>
    public const int MaxRunsAtOnce = 4;

    /// <summary>A run that takes down every coordinator, say by exhausting its memory, must not do so for ever.</summary>
    public const int MaxFruitlessStarts = 10;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim turns = new(MaxRunsAtOnce);
    private readonly ConcurrentDictionary<string, Lazy<Task>> inHand = new();

    private RunTable Runs => workshop.Store.Runs;

    /// <summary>Takes the run up, unless this silo is at it already. Completes when it has ended or is not this silo's to coordinate.</summary>
    public Task JoinAsync(string run) => inHand.GetOrAdd(run, _ => new(() => Task.Run(() => CoordinateAsync(run)))).Value;

    public void Dispose() => turns.Dispose();

    private async Task CoordinateAsync(string run)
    {
        var scope = workshop.Scopes.Open(run);
        using var tenure = CancellationTokenSource.CreateLinkedTokenSource(scope.Cancellation);
        try
        {
            await turns.WaitAsync(tenure.Token);
            try
            {
                if (await Runs.ClaimAsync(run, silo.SiloAddress.Endpoint.ToString(), workshop.Options.CoordinatorLease, tenure.Token) is { } claim)
                {
                    await SeeThroughAsync(scope, claim, tenure);
                    workshop.Scopes.Close(run);
                }
            }
            finally
            {
                scope.Progress = null;
                scope.Forget<IRunJob>();
                turns.Release();
            }
        }
        catch (Exception) when (tenure.IsCancellationRequested || scope.IsClosed)
        {
            // The run was cancelled, or this silo is stopping. The store says which, and the next coordinator reads it there.
        }
        catch (Exception error)
        {
            logger.RunFailed(run, error);
            scope.Failure = error.Message;
        }
        finally
        {
            inHand.TryRemove(run, out _);
        }
    }

    private async Task SeeThroughAsync(RunScope scope, RunRecord claim, CancellationTokenSource tenure)
    {
        using var span = GridTelemetry.Continue(claim.TraceParent, "run", claim.Id)?.SetTag(GridTelemetry.SiloTag, claim.Status.Coordinator);
        logger.RunTakenUp(claim.Id, claim.Epoch);
        var progress = scope.Progress = new ProgressMeter(claim.Status.Progress with { Stage = "reading", Reused = claim.Status.Progress.Done });
        using var timer = new PeriodicTimer(ReportInterval);
        var publishing = PublishAsync(claim, progress, timer, tenure);
        var ending = await RunJobAsync(scope, claim, progress, tenure.Token);
        timer.Dispose();
        await publishing;
        await Runs.FinishAsync(claim, ending, progress.Current, tenure.Token);
        span?.SetStatus(ending.State == RunState.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Ok, ending.Failure);
        workshop.Metrics.Ended(ending.State.ToString());
        logger.RunEnded(claim.Id, ending.State);
    }

    private async Task<RunEnding> RunJobAsync(RunScope scope, RunRecord claim, ProgressMeter progress, CancellationToken cancellation)
    {
        if (claim.FruitlessStarts > MaxFruitlessStarts)
        {
            return RunEnding.Failed($"The run was taken up {MaxFruitlessStarts} times in a row without progress. Its coordinators may be running out of memory.");
        }

        try
        {
            var silosKnown = load.RefreshAsync();
            var job = await RunJobs.PrepareAsync(workshop, scope, claim).WaitAsync(cancellation);
            var finished = await workshop.Store.Work.FinishedAsync(claim.Id, cancellation);
            var results = new StoredResults(workshop.Store.Files, claim, cancellation);
            await silosKnown;
            var ending = await job.RunAsync(new RunSession(claim, workshop, dispatcher, progress, finished, results, cancellation));
            await results.FlushAsync();
            return ending;
        }
        catch (InputException refusal)
        {
            // The solver knows a problem's keys but not the name of its file.
            var file = claim.Options.Kind == RunKind.Solve ? claim.Options.Subject! : "";
            return RunEnding.Rejected([.. refusal.Problems.Select(problem => problem.File.Length == 0 ? problem with { File = file } : problem)]);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && !scope.IsClosed)
        {
            logger.RunFailed(claim.Id, error);
            return RunEnding.Failed(error.Message);
        }
    }

    /// <summary>Stores the progress, which also renews the lease, and ends the tenure if the claim turns out to be lost.</summary>
    private async Task PublishAsync(RunRecord claim, ProgressMeter progress, PeriodicTimer timer, CancellationTokenSource tenure)
    {
        var cancellation = tenure.Token;
        RunProgress? published = null;
        do
        {
            var isDue = workshop.Options.CoordinatorLease is not null || progress.Current != published;
            if (isDue && !await Runs.ReportAsync(claim, published = progress.Current, cancellation))
            {
                await tenure.CancelAsync();
            }
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }
}
