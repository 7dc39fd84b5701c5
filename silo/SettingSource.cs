using System.CommandLine;
using System.Globalization;
using CoDeFi.Grid;

namespace CoDeFi.Silo;

/// <summary>Finds a setting on the command line, or else in the environment.</summary>
internal sealed class SettingSource(ParseResult flags, Func<string, string?> environment)
{
    public static InputException Refusal(string name, string cause) => new("", $"--{name} ({SettingNames.VariableOf(name)})", cause);

    public string? FromEnvironment(string name) => environment(SettingNames.VariableOf(name))?.Trim() is { Length: > 0 } value ? value : null;

    public string? Text(string name) => flags.GetValue<string>($"--{name}") ?? FromEnvironment(name);

    public string Required(string name) => Text(name) ?? throw Refusal(name, "is required.");

    public int? Whole(string name, int least, int most) =>
        Text(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw Refusal(name, $"'{text}' is not a whole number from {least} to {most}.");

    public bool Switch(string name) =>
        flags.GetResult($"--{name}") is System.CommandLine.Parsing.OptionResult { Implicit: false }
            ? flags.GetValue<bool>($"--{name}")
            : FromEnvironment(name)?.ToLowerInvariant() switch
            {
                null or "false" or "no" or "0" => false,
                "true" or "yes" or "1" => true,
                var other => throw Refusal(name, $"'{other}' is neither true nor false."),
            };

    public string? FileText(string name)
    {
        try
        {
            return Text(name) is { } path ? File.ReadAllText(path) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(name, error.Message);
        }
    }
}
