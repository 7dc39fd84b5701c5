using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using CoDeFi.Files;
using CoDeFi.Grid.Contracts;
using Orleans.Concurrency;

namespace CoDeFi.Grid;

/// <summary>
/// Submits runs, follows them and fetches their results, the same on an embedded silo and on a cluster.
/// Calls that meet a lost silo are repeated. Refusals come as <see cref="RunRefusedException"/>.
/// </summary>
/// <param name="desk">Where calls go.</param>
/// <param name="nextDesk">Where they go after an outage, if there is a choice.</param>
internal sealed class GridClient(IRunDesk desk, Func<IRunDesk>? nextDesk = null)
{
    /// <summary>Files travel and are stored in pieces of this many bytes.</summary>
    public const int ChunkBytes = 1 << 20;

    /// <summary>Of a download, so that the store, the silo and the client all work at once.</summary>
    private const int ChunksUnderWay = 4;

    /// <summary>On a link this slow, chunks that share it would run into their calls' time-out, so they go one at a time.</summary>
    private static readonly TimeSpan SlowChunk = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    /// <summary>How long one call is repeated while the cluster does not answer. The default outlasts a restart of every silo.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>A client of the cluster behind an Orleans client.</summary>
    /// <remarks>
    /// Orleans sends all calls for one grain through one gateway for as long as its connection stays open, which a frozen silo's does.
    /// Under a new key, calls take the next gateway.
    /// </remarks>
    public static GridClient Of(IGrainFactory grains)
    {
        var key = 0;
        return new(grains.GetGrain<IRunDeskGrain>(key), () => grains.GetGrain<IRunDeskGrain>(Interlocked.Increment(ref key)));
    }

    public Task<string> SubmitAsync(RunOptions options, IEnumerable<InputFile> files, CancellationToken cancellation) =>
        SubmitAsync(options, files.ToAsyncEnumerable(), cancellation);

    /// <summary>Uploads the files one after another and starts the run, which joins the caller's trace. Returns the run's id.</summary>
    public async Task<string> SubmitAsync(RunOptions options, IAsyncEnumerable<InputFile> files, CancellationToken cancellation)
    {
        using var activity = GridTelemetry.Source.StartActivity("submit");
        var run = Guid.CreateVersion7().ToString("N");
        var traceParent = Activity.Current?.Id;
        await CallAsync(() => desk.CreateAsync(run, options, traceParent), cancellation);
        try
        {
            var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
            await foreach (var file in files.WithCancellation(cancellation))
            {
                if (hashes.ContainsKey(file.Name))
                {
                    throw new RunRefusedException(Refusal.Invalid, $"Two input files are named '{file.Name}'.");
                }

                hashes[file.Name] = await UploadAsync(run, file, cancellation);
            }

            var listing = string.Concat(hashes.Select(file => $"{file.Value}  {file.Key}\n"));
            var inputHash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(listing)));
            return await CallAsync(() => desk.StartAsync(run, inputHash), cancellation);
        }
        catch
        {
            // One brief try: the silos sweep up abandoned uploads in any case.
            await desk.DeleteAsync(run).WaitAsync(TimeSpan.FromSeconds(2), CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    public Task<RunStatus> StatusAsync(string run, CancellationToken cancellation) =>
        CallAsync(() => desk.StatusAsync(run, TimeSpan.Zero), cancellation);

    /// <summary>Follows a run to its end. Cancelling the token stops the waiting, not the run.</summary>
    public async Task<RunStatus> WaitAsync(string run, Action<RunStatus>? onProgress, CancellationToken cancellation)
    {
        while (true)
        {
            var status = await CallAsync(() => desk.StatusAsync(run, PollInterval), cancellation);
            onProgress?.Invoke(status);
            if (status.HasEnded)
            {
                return status;
            }
        }
    }

    /// <summary>The newest runs first.</summary>
    public Task<RunStatus[]> ListRunsAsync(int limit, CancellationToken cancellation) =>
        CallAsync(() => desk.ListRunsAsync(limit), cancellation);

    public Task<StoredFile[]> ListResultsAsync(string run, CancellationToken cancellation) =>
        CallAsync(() => desk.ListResultsAsync(run), cancellation);

    public async Task<StoredFile> FindResultAsync(string run, string file, CancellationToken cancellation) =>
        Array.Find(await ListResultsAsync(run, cancellation), result => result.Name == file)
            ?? throw new RunRefusedException(Refusal.NotFound, $"Run {run} has no result named '{file}'.");

    /// <summary>Copies one result file. A missing run or file is refused before anything is written.</summary>
    public async Task DownloadAsync(string run, string file, Stream destination, CancellationToken cancellation) =>
        await DownloadAsync(run, await FindResultAsync(run, file, cancellation), destination, cancellation);

    public async Task DownloadAsync(string run, StoredFile file, Stream destination, CancellationToken cancellation)
    {
        var underWay = new Queue<Task<Immutable<byte[]>>>();
        for (int asked = 0, window = 1; asked < file.Chunks || underWay.Count > 0;)
        {
            while (asked < file.Chunks && underWay.Count < window)
            {
                var chunk = asked++;
                underWay.Enqueue(CallAsync(() => desk.DownloadAsync(run, file.Name, chunk), cancellation));
            }

            var start = Stopwatch.GetTimestamp();
            var bytes = await underWay.Dequeue();
            window = Stopwatch.GetElapsedTime(start) < SlowChunk ? ChunksUnderWay : 1;
            await destination.WriteAsync(bytes.Value, cancellation);
        }
    }

    /// <summary>Writes all results into a folder. They take their names only once every one of them has arrived.</summary>
    public async Task<StoredFile[]> SaveResultsAsync(string run, string folder, CancellationToken cancellation)
    {
        var results = await ListResultsAsync(run, cancellation);
        using var staging = new ResultFolder(folder);
        foreach (var result in results)
        {
            await using var destination = staging.Create(result.Name);
            await DownloadAsync(run, result, destination, cancellation);
        }

        staging.Commit();
        return results;
    }

    /// <summary>Stops a run and frees its processors. A run that has ended stays as it is.</summary>
    public Task<RunStatus> CancelAsync(string run, CancellationToken cancellation) =>
        CallAsync(() => desk.CancelAsync(run), cancellation);

    /// <summary>Removes a run with its inputs and results. A running one must be cancelled first.</summary>
    public Task DeleteAsync(string run, CancellationToken cancellation) =>
        CallAsync(() => desk.DeleteAsync(run), cancellation);

    private async Task<string> UploadAsync(string run, InputFile file, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await using var source = file.Open();
        var buffer = GC.AllocateUninitializedArray<byte>(ChunkBytes);
        for (int chunk = 0, length = ChunkBytes; length == ChunkBytes; chunk++)
        {
            length = await source.ReadAtLeastAsync(buffer, ChunkBytes, throwOnEndOfStream: false, cancellation);
            var bytes = buffer[..length];
            hash.AppendData(bytes);
            await CallAsync(() => desk.UploadAsync(run, file.Name, chunk, bytes), cancellation);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private async Task CallAsync(Func<Task> call, CancellationToken cancellation) =>
        await CallAsync(async () => { await call(); return true; }, cancellation);

    private async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var asked = desk;
            try
            {
                return await call().WaitAsync(cancellation);
            }
            catch (Exception error) when (Outage.Explains(error) && !cancellation.IsCancellationRequested)
            {
                if (Stopwatch.GetElapsedTime(start) > Patience)
                {
                    throw new RunRefusedException(Refusal.Unavailable, $"The cluster has not answered for {Patience.TotalSeconds:F0} s: {error.Message}");
                }

                // Calls that fail together move on by one desk, not by one each.
                desk = desk == asked ? nextDesk?.Invoke() ?? desk : desk;
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }
}
