using System.Globalization;
using System.Text.RegularExpressions;

namespace CoDeFi.Files;

/// <summary>What a workbook's number format says about the meaning of a stored number.</summary>
/// <param name="IsDate">The number counts days.</param>
/// <param name="Unit">A unit that the format writes as mere text behind the number, as 0.00"%", 0" bp" and 0"m" do; else null.</param>
internal readonly partial record struct NumberFormat(bool IsDate, string? Unit)
{
    /// <summary>The built-in date formats are those of ECMA-376 part 1, 18.8.30.</summary>
    public static NumberFormat BuiltIn(string id) =>
        new(int.TryParse(id, CultureInfo.InvariantCulture, out int number) && number is (>= 14 and <= 17) or 22 or (>= 27 and <= 36) or (>= 50 and <= 58), null);

    public static NumberFormat Custom(string code)
    {
        string symbols = Literals().Replace(code, "");

        return new(symbols.AsSpan().ContainsAny("dDyY"), Scaling().IsMatch(symbols) ? null : WrittenUnit(code));
    }

    private static string? WrittenUnit(string code)
    {
        var texts = Literals().Matches(code.Split(';')[0]).Select(literal => literal.Value).Where(literal => literal[0] is '"' or '\\');
        return string.Concat(texts.Select(text => text.Trim('"', '\\', ' '))).ToLowerInvariant() switch
        {
            "%" => "%",
            "bp" or "bps" => "bp",
            var size when size is "k" or "m" or "mm" or "mn" or "mio" or "bn" => size,
            _ => null,
        };
    }

    [GeneratedRegex("""("[^"]*"|\[[^\]]*\]|[\\_*].)""", RegexOptions.NonBacktracking)]
    private static partial Regex Literals();

    /// <summary>A bare percent sign, or a comma after the digits, scales what is shown. The stored number is then the right one.</summary>
    [GeneratedRegex("%|,(?![0#?])")]
    private static partial Regex Scaling();
}
