namespace CoDeFi.Grid;

/// <summary>A task that completes on the last of a number of signals.</summary>
internal sealed class Countdown(int count)
{
    private readonly TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int left = count;

    public Task Reached => reached.Task;

    public void Signal()
    {
        if (Interlocked.Decrement(ref left) == 0)
        {
            reached.SetResult();
        }
    }
}
