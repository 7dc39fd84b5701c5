using System.Globalization;

namespace CoDeFi.Files;

/// <summary>
/// The fewest digits that read back as the same number. The text is that of the runtime's format "R", which takes most of
/// the time of writing results, and is left with the few numbers that exact 128-bit arithmetic does not settle.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int MostBytes = 32;

    /// <summary>The runtime writes numbers outside these sizes with an exponent.</summary>
    private const double Smallest = 1e-4, Largest = 1e15;

    private const int FractionBits = 52;

    /// <summary>Up to the 20 decimal places that <see cref="Smallest"/> takes.</summary>
    private static readonly ulong[] PowersOfFive = [.. Enumerable.Range(0, 21).Select(power => (ulong)Math.Pow(5, power))];

    /// <summary>Writes UTF-8, and returns its length.</summary>
    public static int Write(double number, Span<byte> text)
    {
        if (!TryFindDigits(Math.Abs(number), out ulong digits, out int places))
        {
            number.TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
            return length;
        }

        int sign = number < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + WriteDigits(digits, places, text[sign..]);
    }

    /// <summary>
    /// A size m × 2^e stands for an interval 2^e wide. Times 10^places that width lies between 1 and 10, so the interval holds
    /// the nearest whole number and at most one multiple of ten, which is then the shorter (Giulietti's Schubfach method).
    /// </summary>
    private static bool TryFindDigits(double size, out ulong digits, out int places)
    {
        (digits, places) = (0, 0);
        if (size is > 0 and < Largest && double.IsInteger(size))
        {
            digits = (ulong)size;
            return true;
        }

        // The interval of a power of two is lopsided.
        ulong bits = BitConverter.DoubleToUInt64Bits(size), fraction = bits & ((1UL << FractionBits) - 1);
        if (size is not (>= Smallest and < Largest) || fraction == 0)
        {
            return false;
        }

        // 315,653 / 2^20 is log₁₀ 2.
        int exponent = (int)(bits >> FractionBits) - 1023 - FractionBits;
        places = -((exponent * 315_653) >> 20);

        // In units of 2^−shift. The ends are odd, so neither is a whole number.
        int shift = 1 - exponent - places;
        ulong halfWidth = PowersOfFive[places];
        var middle = Math.BigMul(2 * (fraction | (1UL << FractionBits)), halfWidth);
        ulong ten = (ulong)((middle + halfWidth) >> shift) / 10 * 10;
        if (ten > (ulong)((middle - halfWidth) >> shift))
        {
            digits = ten;
            return true;
        }

        ulong half = 1UL << (shift - 1);
        digits = (ulong)((middle + half) >> shift);
        bool isTie = ((ulong)middle & ((2 * half) - 1)) == half;
        return !isTie;
    }

    /// <summary>Writes digits / 10^places, without zeros at the end of its decimals.</summary>
    private static int WriteDigits(ulong digits, int places, Span<byte> text)
    {
        digits.TryFormat(text, out int count, default, CultureInfo.InvariantCulture);
        if (places == 0)
        {
            return count;
        }

        int whole = count - places;
        if (whole > 0)
        {
            text[whole..count].CopyTo(text[(whole + 1)..]);
        }
        else
        {
            text[..count].CopyTo(text[(2 - whole)..]);
            text[..(2 - whole)].Fill((byte)'0');
            whole = 1;
        }

        text[whole] = (byte)'.';
        return text[..(whole + 1 + places)].LastIndexOfAnyExcept((byte)'0') + 1;
    }
}
