using System.Diagnostics;

namespace CoDeFi.Benchmarks;

/// <summary>A process's wall time, peak resident memory and standard output.</summary>
internal sealed record Measurement(double Seconds, double Gigabytes, string Output);

/// <summary>Publishes the product as users get it, and times whole processes.</summary>
internal static class PublishedProgram
{
    /// <summary>Publishes client/ or silo/ under artifacts/ and returns the folder.</summary>
    public static string Publish(string project)
    {
        var folder = Path.Combine(Checkout.Root, "artifacts", project);
        Measure("dotnet", "publish", Path.Combine(Checkout.Root, project), "-c", "Release", "-o", folder);
        return folder;
    }

    /// <summary>The targets are for a number of cores, however many the machine has.</summary>
    public static Measurement MeasureOn(int cores, params string[] command) => Measure(["taskset", "--cpu-list", $"0-{cores - 1}", .. command]);

    public static Measurement Measure(params string[] command)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var peak = 0L;
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        return process.ExitCode == 0
            ? new Measurement(clock.Elapsed.TotalSeconds, peak / 1e9, output.Result)
            : throw new InvalidOperationException($"{string.Join(' ', command)} ended with {process.ExitCode}:\n{errors.Result}{output.Result}");
    }

    /// <summary>The system's high-water mark, which can be read only while the process lives.</summary>
    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0;
        }
    }
}
