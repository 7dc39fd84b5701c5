using System.Runtime.ExceptionServices;

namespace CoDeFi.Solver;

/// <summary>
/// Shares numbered pieces of work among threads, in order. Each piece keeps its own result, and of several failures the first in that
/// order is thrown, so nothing depends on who ran what.
/// </summary>
internal sealed class Workers(int threads, CancellationToken token)
{
    public CancellationToken Token { get; } = token;

    public TResult[] Map<TResult>(int pieces, Func<int, TResult> work) => Map(pieces, () => work, (compute, piece) => compute(piece));

    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second) where TFirst : class where TSecond : class
    {
        var results = Map<object>(2, piece => piece == 0 ? first() : second());
        return ((TFirst)results[0], (TSecond)results[1]);
    }

    /// <summary>The pieces' results in order. Each thread makes one workspace; the first thread is the caller's own.</summary>
    public TResult[] Map<TWorkspace, TResult>(int pieces, Func<TWorkspace> create, Func<TWorkspace, int, TResult> work)
    {
        var results = new TResult[pieces];
        For(pieces, create, (workspace, piece) => results[piece] = work(workspace, piece));
        return results;
    }

    public void For<TWorkspace>(int pieces, Func<TWorkspace> create, Action<TWorkspace, int> work)
    {
        var (failures, next, failed) = (new ExceptionDispatchInfo?[pieces], -1, false);
        void Drain()
        {
            var workspace = new Lazy<TWorkspace>(create, isThreadSafe: false);
            while (!Volatile.Read(ref failed) && Interlocked.Increment(ref next) is var piece && piece < pieces)
            {
                try
                {
                    Token.ThrowIfCancellationRequested();
                    work(workspace.Value, piece);
                }
                catch (Exception error)
                {
                    (failures[piece], failed) = (ExceptionDispatchInfo.Capture(error), true);
                }
            }
        }

        // The others get threads of their own: a silo whose thread pool is kept busy is voted dead.
        Task[] others = [.. Enumerable.Range(0, Math.Max(0, Math.Min(threads, pieces) - 1))
            .Select(_ => Task.Factory.StartNew(Drain, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Drain();
        Task.WaitAll(others, CancellationToken.None);
        Array.Find(failures, failure => failure is not null)?.Throw();
    }
}
