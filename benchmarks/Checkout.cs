namespace CoDeFi.Benchmarks;

/// <summary>The working copy that this program was built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = Around(AppContext.BaseDirectory);

    private static string Around(string folder) =>
        File.Exists(Path.Combine(folder, "CoDeFi.Grid.sln")) ? folder : Around(Directory.GetParent(folder)!.FullName);
}
