using System.Diagnostics;
using CoDeFi.Grid.Contracts;
using CoDeFi.Solver;
using Orleans.GrainDirectory;

namespace CoDeFi.Grid;

/// <summary>
/// A grain that carries out one unit of work, however often it is asked. The work runs apart from the calls, so a call that is
/// repeated joins it. Subclasses are reentrant, and live on the silo that the dispatcher chose.
/// </summary>
[SiloBoundPlacement, GrainDirectory(SiloBound.Directory)]
internal abstract class WorkerGrain(WorkSite site, string kind) : Grain, IWorkerGrain, IDisposable
{
    /// <summary>Well inside Orleans' 30 s time-out, so that a time-out always means a lost message or silo.</summary>
    public static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource deactivation = new();
    private Task<WorkReply>? work;

    protected WorkSite Site { get; } = site;

    protected Workshop Workshop => Site.Workshop;

    /// <summary>Whether a draining silo turns this work away. It must still take the pieces of the work it has in hand.</summary>
    protected virtual bool IsNewWork => false;

    public async Task<WorkReply> WorkAsync(WorkOrder order)
    {
        var joined = work ??= Start(order);
        if (!joined.IsCompleted)
        {
            await ((Task)joined.WaitAsync(LongestCall)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (!joined.IsCompleted)
            {
                return new WorkReply(WorkOutcome.Pending);
            }
        }

        var reply = await joined;
        if (reply.Outcome != WorkOutcome.Done || !Keeps(reply.Output!))
        {
            DeactivateOnIdle();
        }

        return reply;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (work is { IsCompleted: false })
        {
            deactivation.Cancel();
        }

        return Task.CompletedTask;
    }

    public void Dispose() => deactivation.Dispose();

    protected abstract Task<Parcel> ExecuteAsync(RunScope scope, Parcel input, CancellationToken cancellation);

    /// <summary>Whether the grain stays active to give this result to later callers.</summary>
    protected virtual bool Keeps(Parcel result) => false;

    private Task<WorkReply> Start(WorkOrder order)
    {
        if (IsNewWork && Workshop.Workload.IsDraining)
        {
            return Task.FromResult(new WorkReply(WorkOutcome.Declined, Failure: $"Silo {Site.Silo} is draining."));
        }

        Workshop.Workload.Begin();
        var cancellation = deactivation.Token;
        return Task.Run(() => CarryOutAsync(order, cancellation), CancellationToken.None);
    }

    private async Task<WorkReply> CarryOutAsync(WorkOrder order, CancellationToken deactivated)
    {
        var start = Stopwatch.GetTimestamp();
        var scope = Workshop.Scopes.Open(order.Run);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(scope.Cancellation, deactivated);
        using var span = GridTelemetry.Continue(order.TraceParent, kind, order.Run)?.SetTag(GridTelemetry.UnitTag, order.Label).SetTag(GridTelemetry.SiloTag, Site.Silo);
        try
        {
            var output = await ExecuteAsync(scope, order.Input, cancellation.Token);
            Workshop.Metrics.Completed(kind, Stopwatch.GetElapsedTime(start));
            return new WorkReply(WorkOutcome.Done, output);
        }
        catch (Exception error) when (error is OperationCanceledException || cancellation.IsCancellationRequested)
        {
            return new WorkReply(WorkOutcome.Declined, Failure: $"Silo {Site.Silo} dropped the work.");
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            return Explain(order, error);
        }
        finally
        {
            Workshop.Workload.End();
        }
    }

    private WorkReply Explain(WorkOrder order, Exception error)
    {
        switch (error)
        {
            case InputException refusal:
                return new WorkReply(WorkOutcome.Rejected, Problems: RunProblems.From(refusal.Problems));
            case WorkFailedException or SolveException:
                return new WorkReply(WorkOutcome.Abandoned, Failure: error.Message);
            default:
                Site.Logger.WorkFailed(order.Run, order.Label, error);
                return new WorkReply(WorkOutcome.Failed, Failure: error.Message);
        }
    }
}
