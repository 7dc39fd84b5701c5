using CoDeFi.Files;

namespace CoDeFi.Grid;

/// <summary>The names of a solved problem's result files.</summary>
internal static class SolveFiles
{
    public const string Json = "solution.json";
    public const string Table = "solution.txt";
    public const string Surface = "surface.csv";
    public const string Report = ResultNames.Report;
}
