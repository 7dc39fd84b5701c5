using CoDeFi.Files;
using CoDeFi.Grid;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Client;

/// <summary>How a run's end is told to the user.</summary>
internal static class RunOutcome
{
    public static ExitCode ExitCodeOf(RunStatus status) => status.State switch
    {
        RunState.Completed => ExitCode.Complete,
        RunState.CompletedWithExceptions => ExitCode.WithExceptions,
        RunState.Rejected => ExitCode.BadInput,
        _ => ExitCode.Failed,
    };

    public static void Explain(RunStatus status)
    {
        Messages.List(status.Problems.Select(problem => new InputProblem(problem.File, problem.Place, problem.Message, problem.IsError ? Severity.Error : Severity.Warning)));
        if (status.Progress.Reused > 0)
        {
            Messages.Note($"Resumed: {status.Progress.Reused:N0} of {status.Progress.Total:N0} parts were already done.");
        }

        if (status.State is RunState.Failed or RunState.Cancelled)
        {
            Messages.Error(status.State == RunState.Failed ? $"The run failed: {status.Failure}" : "The run was cancelled.");
        }
    }

    public static void PrintTable(RunStatus status, string folder)
    {
        if (status.Options.Kind == RunKind.Solve)
        {
            Console.Write(File.ReadAllText(Path.Combine(folder, SolveFiles.Table)));
            return;
        }

        using var summary = File.OpenRead(Path.Combine(folder, ResultNames.Summary));
        ResultsTable.Write(Console.Out, summary);
    }
}
