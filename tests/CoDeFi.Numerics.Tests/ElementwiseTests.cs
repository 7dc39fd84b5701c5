namespace CoDeFi.Numerics.Tests;

public class ElementwiseTests
{
    private delegate void Writer(Span<double> destination);

    [Fact]
    public void Every_length_gives_the_bits_of_plain_arithmetic()
    {
        var random = new Random(1);
        for (var length = 1; length < 40; length++)
        {
            double[] Draw() => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
            var (x, y) = (Draw(), Draw());
            void Check(Func<double, double, double> expected, Writer write)
            {
                var found = new double[length + 9];
                write(found);
                Assert.Equal([.. x.Zip(y, expected), .. new double[9]], found);
            }

            Check((a, b) => a * b, to => Elementwise.Multiply(x, y, to));
            Check((a, b) => a / b, to => Elementwise.Divide(x, y, to));
            Check((a, b) => a - b, to => Elementwise.Subtract(x, y, to));
            Check((a, _) => a * 0.3, to => Elementwise.Multiply(x, 0.3, to));
            Check((a, _) => a / 0.3, to => Elementwise.Divide(x, 0.3, to));
            Check((a, _) => a - 0.3, to => Elementwise.Subtract(x, 0.3, to));
            Check((a, _) => Math.Max(a, 0.1), to => Elementwise.AtLeast(x, 0.1, to));
            Assert.Equal((x.Min(), x.Max()), (Elementwise.Smallest([double.NaN, .. x]), Elementwise.Largest([.. x, double.NaN])));
        }
    }
}
