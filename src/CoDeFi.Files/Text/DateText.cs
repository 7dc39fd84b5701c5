using System.Globalization;
using System.Text.RegularExpressions;

namespace CoDeFi.Files;

/// <summary>
/// Reads dates as people write them: 2026-01-31, 20260131, 31/01/2026, 1/31/26, 31.01.2026, 31-Jan-26, January 31, 2026
/// and Excel's serial numbers. The first convention puts the day first, the second the month.
/// </summary>
internal static partial class DateText
{
    private const int Longest = 48;
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    /// <summary>Two digits from here on could as well mean the last century as this one.</summary>
    private const int FirstDoubtfulYear = 80;

    /// <summary>Serial numbers from 1954 on; smaller numbers are more likely years or amounts.</summary>
    private const int FirstSerial = 20_000;

    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    public static Reading<DateOnly> Read(ReadOnlySpan<char> text)
    {
        if (text is [_, _, _, _, '-', _, _, '-', _, _] && Digits(text[..4]) is { } year && Digits(text[5..7]) is { } month && Digits(text[8..]) is { } day)
        {
            return Sure(Date(year, month, day));
        }

        return text.Length > Longest ? default : ReadOtherSpellings(Spelling.Plain(text.ToString()).Trim());
    }

    public static bool IsSerial(ReadOnlySpan<char> text) => Serial().IsMatch(text);

    public static string Complaint(ReadOnlySpan<char> text) =>
        $"{Spelling.Quote(text)} is not a date between {FirstYear} and {LastYear} without a time of day. Write it as 2026-01-31.";

    public static string Ambiguity(ReadOnlySpan<char> text, Reading<DateOnly> reading) =>
        $"{Spelling.Quote(text)} is {Iso(reading.First)} with the day first and {Iso(reading.Second)} with the month first.";

    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    private static Reading<DateOnly> ReadOtherSpellings(string text)
    {
        // Any other time of day may have been moved across midnight by a time zone, so it is refused.
        text = Midnight().Replace(text, "");
        if (Serial().IsMatch(text))
        {
            return Digits(text.AsSpan(0, 5)) is >= FirstSerial and var serial ? Sure(SerialZero.AddDays(serial)) : default;
        }

        var parts = ThreeParts().Match(text);
        if (!parts.Success)
        {
            return default;
        }

        var (a, b, c) = (parts.Groups["a"].Value, parts.Groups["b"].Value, parts.Groups["c"].Value);
        if (a.Length == 4 && Digits(a) is { } year)
        {
            return Sure(Date(year, Digits(b) ?? MonthNamed(b), Digits(c)));
        }

        int? lastYear = c.Length == 2 && Digits(c) < FirstDoubtfulYear ? 2000 + Digits(c) : Digits(c);
        return (Digits(a), Digits(b)) switch
        {
            ({ } first, { } second) => Reading.Of(Date(lastYear, second, first), Date(lastYear, first, second), text.Contains('.')),
            (var day, null) => Sure(Date(lastYear, MonthNamed(b), day)),
            (null, var day) => Sure(Date(lastYear, MonthNamed(a), day)),
        };
    }

    private static Reading<DateOnly> Sure(DateOnly? date) => Reading.Of(date, date);

    private static DateOnly? Date(int? year, int? month, int? day) =>
        year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year.Value, month.Value)
            ? new DateOnly(year.Value, month.Value, day.Value)
            : null;

    /// <summary>The value of one to five digits; null for letters.</summary>
    private static int? Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char character in text)
        {
            if (!char.IsAsciiDigit(character))
            {
                return null;
            }

            value = (10 * value) + character - '0';
        }

        return value;
    }

    private static int MonthNamed(string name) =>
        1 + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(@"[T ] *(0?0:00(:00(\.0+)?)?|12:00(:00)? ?AM) ?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Midnight();

    [GeneratedRegex(@"^[0-9]{5}([.,]0+)?$")]
    private static partial Regex Serial();

    [GeneratedRegex("""
        ^(?: (?<a>[0-9]{4}) (?<b>[0-9]{2}) (?<c>[0-9]{2})
           | (?<a>[0-9]{1,2}) (?<b>[a-z]{3}) (?<c>[0-9]{2,4})
           | (?<a>[0-9]{1,4}|[a-z]{3,9}) (?:st|nd|rd|th)? [-/.\ ]+ (?<b>[0-9]{1,2}|[a-z]{3,9}) (?:st|nd|rd|th)? [-/.,\ ]+ (?<c>[0-9]{1,4}) )$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ThreeParts();
}
