using System.Text.Json;

namespace CoDeFi.Benchmarks;

/// <summary>QuantLib, through the system's Python (Debian: quantlib-python). It times itself, in its own process.</summary>
internal static class QuantLibPeer
{
    public static JsonElement Ask(params string[] question)
    {
        var python = Environment.GetEnvironmentVariable("QUANTLIB_PYTHON") ?? "/usr/bin/python3";
        var script = Path.Combine(Checkout.Root, "benchmarks", "Speed", "quantlib_peer.py");
        return JsonElement.Parse(PublishedProgram.Measure([python, script, .. question]).Output);
    }

    public static double Number(this JsonElement answer, string name) => answer.GetProperty(name).GetDouble();
}
