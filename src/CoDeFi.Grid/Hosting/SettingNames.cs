namespace CoDeFi.Grid;

internal static class SettingNames
{
    /// <summary>The environment variable that stands in for a flag of either program: <c>--tls-key</c> is <c>CODEFI_TLS_KEY</c>.</summary>
    public static string VariableOf(string flag) => "CODEFI_" + flag.TrimStart('-').Replace('-', '_').ToUpperInvariant();
}
