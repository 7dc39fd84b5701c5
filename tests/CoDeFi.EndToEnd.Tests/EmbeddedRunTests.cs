using CoDeFi.Benchmarks;
using CoDeFi.Grid;

namespace CoDeFi.EndToEnd.Tests;

public sealed class EmbeddedRunTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public EmbeddedRunTests() => SyntheticBook.Write(Book, trades: 600, nettingSets: 150);

    private string Book => scratch["book"];

    private string Out => scratch["out"];

    [Fact]
    public async Task A_killed_run_resumes_with_the_results_of_an_undisturbed_one_and_never_opens_a_socket()
    {
        await using (var killed = await StartAndAwaitRecordedWorkAsync())
        {
            Assert.Empty(NetworkSockets(killed.Id));
            await killed.KillAsync();
        }

        Assert.False(File.Exists(Path.Combine(Out, "npv.csv")));
        var resumed = (await Product.CodefiAsync("run", Book, "--out", Out)).Expect();

        Assert.Contains("Resumed", resumed.Errors, StringComparison.Ordinal);
        (await Product.CodefiAsync("run", Book, "--out", scratch["undisturbed"])).Expect();
        ResultFiles.AssertSame(scratch["undisturbed"], Out);
    }

    [Fact]
    public async Task Ctrl_c_leaves_only_the_saved_work_which_a_changed_book_does_not_use()
    {
        await using (var interrupted = await StartAndAwaitRecordedWorkAsync())
        {
            await interrupted.SignalAsync("INT");
            var outcome = (await interrupted.EndAsync()).Expect(130);
            Assert.DoesNotContain("Exception", outcome.Errors, StringComparison.Ordinal);
        }

        Assert.Equal([EmbeddedGrid.StateFile], Directory.GetFileSystemEntries(Out).Select(Path.GetFileName));
        scratch.Write("book/run.json", """{"scenarios": 256}""");
        var changed = (await Product.CodefiAsync("run", Book, "--out", Out)).Expect();

        Assert.DoesNotContain("Resumed", changed.Errors, StringComparison.Ordinal);
        (await Product.CodefiAsync("run", Book, "--out", scratch["undisturbed"])).Expect();
        ResultFiles.AssertSame(scratch["undisturbed"], Out);
    }

    [Fact]
    public async Task Results_that_cannot_be_saved_are_kept_for_the_next_try()
    {
        SyntheticBook.Write(Book, trades: 4, nettingSets: 1);
        var obstacle = Directory.CreateDirectory(Path.Combine(Out, "npv.csv"));
        (await Product.CodefiAsync("run", Book, "--out", Out)).Expect(1);
        Assert.True(File.Exists(Path.Combine(Out, EmbeddedGrid.StateFile)));
        obstacle.Delete();

        (await Product.CodefiAsync("run", Book, "--out", Out)).Expect();

        Assert.Equal(5, File.ReadLines(Path.Combine(Out, "npv.csv")).Count());
        Assert.False(File.Exists(Path.Combine(Out, EmbeddedGrid.StateFile)));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>The TCP and UDP sockets among a process's open files, from Linux's tables.</summary>
    private static IEnumerable<string?> NetworkSockets(int process)
    {
        var network = Directory.GetFiles($"/proc/{process}/net", "??p*").Where(table => Path.GetFileName(table) is "tcp" or "tcp6" or "udp" or "udp6")
            .SelectMany(table => File.ReadLines(table).Skip(1))
            .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]");
        return Directory.GetFileSystemEntries($"/proc/{process}/fd").Select(file => new FileInfo(file).LinkTarget).Intersect(network);
    }

    /// <summary>The store's log holds the inputs in under a megabyte, and then grows by some tens of kilobytes a netting set.</summary>
    private async Task<RunningProcess> StartAndAwaitRecordedWorkAsync()
    {
        var run = new RunningProcess(Product.Command(Product.Client, "run", Book, "--out", Out, "--threads", "1"));
        var log = Path.Combine(Out, EmbeddedGrid.StateFile + "-wal");
        await Eventually.HoldsAsync(() => run.HasExited || new FileInfo(log) is { Exists: true, Length: > 3_000_000 });
        Assert.False(run.HasExited, run.Log);
        return run;
    }
}
