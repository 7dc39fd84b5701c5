using CoDeFi.Grid.Contracts;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>Answers clients from the store, so that no answer depends on a run's coordinator being alive.</summary>
internal abstract class RunDesk(Workshop workshop) : IRunDesk
{
    public const int MaxListed = 1000;

    private const int MaxIdLength = 64;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    protected Workshop Workshop { get; } = workshop;

    protected RunStore Store => Workshop.Store;

    /// <summary>How long a request may wait for the store.</summary>
    protected abstract TimeSpan StorePatience { get; }

    public virtual Task CreateAsync(string run, RunOptions options, string? traceParent) => AnswerAsync(async cancellation =>
    {
        if (!IsId(run) || !Enum.IsDefined(options.Kind) || (options.Kind != RunKind.Book && options.Subject is null))
        {
            throw new RunRefusedException(Refusal.Invalid, "A run needs an id of letters and digits, a known kind, and for a what-if or a problem the name of its file.");
        }

        await Store.Runs.CreateAsync(run, options, traceParent, cancellation);
        return run;
    });

    public Task UploadAsync(string run, string file, int chunk, byte[] bytes) => AnswerAsync(async cancellation =>
    {
        FileNames.Check(file);
        if ((await FindAsync(run, cancellation)).Status.State != RunState.Receiving)
        {
            throw new RunRefusedException(Refusal.WrongState, $"Run {run} takes no more input.");
        }

        CheckLimits(await Store.Files.ListAsync(run, FileTable.Inputs, cancellation), file, chunk, bytes.Length);
        await Store.Files.PutAsync(run, FileTable.Inputs, file, chunk, bytes, cancellation);
        return run;
    });

    public Task<string> StartAsync(string run, string inputHash) =>
        AnswerAsync(async cancellation => await StartAsync(await FindAsync(run, cancellation), inputHash, cancellation));

    public virtual Task<RunStatus> StatusAsync(string run, TimeSpan patience) => AnswerAsync(async cancellation =>
    {
        // A run that this silo works on has not ended, or has only just.
        var scope = Workshop.Scopes.Find(run);
        if (patience > TimeSpan.Zero && (scope is not null || !(await FindAsync(run, cancellation)).Status.HasEnded))
        {
            var pause = Task.Delay(patience < LongestWait ? patience : LongestWait, cancellation);
            await Task.WhenAny(scope?.Closed ?? pause, pause);
        }

        return (await FindAsync(run, cancellation)).Status;
    });

    public Task<RunStatus[]> ListRunsAsync(int limit) =>
        AnswerAsync(async cancellation => (await Store.Runs.NewestAsync(Math.Clamp(limit, 0, MaxListed), cancellation)).Select(record => record.Status).ToArray());

    public Task<StoredFile[]> ListResultsAsync(string run) =>
        AnswerAsync(async cancellation => await Store.Files.ListAsync(run, await ResultEpochAsync(run, cancellation), cancellation));

    public Task<Immutable<byte[]>> DownloadAsync(string run, string file, int chunk) => AnswerAsync(async cancellation =>
    {
        FileNames.Check(file);
        var bytes = await Store.Files.GetAsync(run, await ResultEpochAsync(run, cancellation), file, chunk, cancellation);
        return bytes?.AsImmutable() ?? throw new RunRefusedException(Refusal.NotFound, $"Run {run} has no result named '{file}'.");
    });

    public Task<RunStatus> CancelAsync(string run) => AnswerAsync(async cancellation =>
    {
        await FindAsync(run, cancellation);
        await Store.Runs.CancelAsync(run, cancellation);
        Workshop.Scopes.Close(run);
        return (await FindAsync(run, cancellation)).Status;
    });

    public Task DeleteAsync(string run) => AnswerAsync(async cancellation =>
    {
        if ((await FindAsync(run, cancellation)).Status.State == RunState.Running)
        {
            throw new RunRefusedException(Refusal.WrongState, $"Run {run} is in progress. Cancel it first.");
        }

        // A large run may take longer to delete than a request may wait, and must not be rolled back then.
        await Store.Runs.DeleteAsync(run, CancellationToken.None).WaitAsync(cancellation);
        return run;
    });

    /// <summary>Marks the run as in progress, gets it coordinated and returns the id to follow.</summary>
    protected abstract Task<string> StartAsync(RunRecord run, string inputHash, CancellationToken cancellation);

    protected async Task<RunRecord> FindAsync(string run, CancellationToken cancellation) =>
        (IsId(run) ? await Store.Runs.FindAsync(run, cancellation) : null) ?? throw new RunRefusedException(Refusal.NotFound, $"There is no run '{run}'.");

    private static bool IsId(string run) => run.Length is > 0 and <= MaxIdLength && run.All(char.IsAsciiLetterOrDigit);

    private void CheckLimits(StoredFile[] received, string file, int chunk, int length)
    {
        var known = Array.Find(received, stored => stored.Name == file);
        var chunks = known?.Chunks ?? 0;
        if (chunk < 0 || chunk > chunks || length > GridClient.ChunkBytes)
        {
            throw new RunRefusedException(Refusal.Invalid, $"The chunks of '{file}' must come in order, each of at most {GridClient.ChunkBytes} bytes.");
        }

        if (known is null && received.Length >= Workshop.Options.MaxInputFiles)
        {
            throw new RunRefusedException(Refusal.TooLarge, $"A run takes at most {Workshop.Options.MaxInputFiles} files.");
        }

        if (chunk == chunks && received.Sum(stored => stored.Length) + length > Workshop.Options.MaxInputBytes)
        {
            throw new RunRefusedException(Refusal.TooLarge, $"A run's input may hold at most {Workshop.Options.MaxInputBytes:N0} bytes.");
        }
    }

    private async Task<int> ResultEpochAsync(string run, CancellationToken cancellation)
    {
        var record = await FindAsync(run, cancellation);
        return record.Status.HasResults
            ? record.Epoch
            : throw new RunRefusedException(Refusal.WrongState, $"Run {run} has no results: its state is '{record.Status.State.ToString().ToLowerInvariant()}'.");
    }

    private async Task<T> AnswerAsync<T>(Func<CancellationToken, Task<T>> answer)
    {
        using var deadline = new CancellationTokenSource(StorePatience);
        try
        {
            return await answer(deadline.Token);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            throw new RunRefusedException(Refusal.Unavailable, "The run store does not answer.");
        }
        catch (StoreException fault)
        {
            // Only the contracts' own exceptions can travel to a client.
            throw new RunRefusedException(Refusal.StoreFault, fault.Message);
        }
    }
}
