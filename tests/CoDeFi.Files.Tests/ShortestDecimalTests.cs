using System.Globalization;
using System.Text;

namespace CoDeFi.Files.Tests;

/// <summary>The reference is the runtime's own round-trip format.</summary>
public sealed class ShortestDecimalTests
{
    [Fact]
    public void Numbers_of_every_size_and_length_are_spelt_as_the_runtime_spells_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            double number = Math.Pow(10, (24 * random.NextDouble()) - 7) * ((2 * random.Next(2)) - 1);
            Check(number);
            Check((float)number);
            Check(double.Parse(number.ToString($"E{i % 16}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void So_are_the_neighbours_of_powers_of_two_and_ten()
    {
        var powers = Enumerable.Range(-70, 140).SelectMany(power => new[] { Math.Pow(2, power), Math.Pow(10, power) });
        foreach (double number in powers.Concat([0, double.Epsilon, -double.MaxValue / 2, 562_949_953_421_312.25]))
        {
            Array.ForEach([Math.BitDecrement(number), number, Math.BitIncrement(number)], Check);
        }
    }

    private static void Check(double number)
    {
        Span<byte> text = stackalloc byte[ShortestDecimal.MostBytes];
        Assert.Equal(number.ToString("R", CultureInfo.InvariantCulture), Encoding.UTF8.GetString(text[..ShortestDecimal.Write(number, text)]));
    }
}
