using System.CommandLine;

namespace CoDeFi.Client.Commands;

/// <summary>Arguments and flags that several commands take.</summary>
internal static class BookFlags
{
    public static Argument<string> Book() => new("BOOK") { Description = "A folder with market.json, the trades and the netting sets." };

    public static Option<string> Out(bool required = true) => new("--out")
    {
        HelpName = "DIR",
        Description = $"The folder for the results, which replace those of an earlier run there.{(required ? "" : " Required, unless detached.")}",
        Required = required,
    };

    public static Option<bool> KeepGoing() => new("--keep-going") { Description = "Leave out trades that have problems, list them and exit with 3." };

    public static Option<string> Measures(bool hasSensitivities = true) => new("--measures")
    {
        HelpName = "LIST",
        Description = $"What to compute, joined by commas: npv, exposure, var, saccr, imm{(hasSensitivities ? ", sensitivities" : "")}. Default: as in run.json, else the first five.",
    };

    public static Option<bool> Parquet() => new("--parquet") { Description = "Write the tables as Parquet too." };
}
