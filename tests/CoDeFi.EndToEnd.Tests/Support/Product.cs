using System.Diagnostics;

namespace CoDeFi.EndToEnd.Tests;

/// <summary>What a process printed, and how it ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    /// <summary>Fails, showing what was printed, unless the process ended with this code.</summary>
    public Outcome Expect(int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Errors}\n{Output}");
        return this;
    }
}

/// <summary>Runs the built executables as a user would.</summary>
internal static class Product
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string Root => Benchmarks.Checkout.Root;

    public static string Client { get; } = Executable("client", "codefi");

    public static string Silo { get; } = Executable("silo", "codefi-silo");

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    public static Task<Outcome> CodefiAsync(params string[] arguments) => RunAsync(Command(Client, arguments));

    /// <summary>A command with both outputs captured; add to its environment before running it.</summary>
    public static ProcessStartInfo Command(string program, params string[] arguments) =>
        new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    public static async Task<Outcome> RunAsync(ProcessStartInfo command)
    {
        using var process = Process.Start(command)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end.\n{await errors}");
        }

        return new Outcome(process.ExitCode, await output, await errors);
    }

    /// <summary>The project's own output folder, in the configuration that these tests were built in.</summary>
    private static string Executable(string project, string name) =>
        Path.Combine(Root, project, Path.GetRelativePath(Path.Combine(Root, "tests", "CoDeFi.EndToEnd.Tests"), AppContext.BaseDirectory), name);
}
