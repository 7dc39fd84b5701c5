namespace CoDeFi.Grid.Tests;

public sealed class ZstandardTests
{
    private readonly Zstandard zstandard = new();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(GridClient.ChunkBytes)]
    public void Bytes_come_back_as_they_were(int length)
    {
        var bytes = Digits(length);

        Assert.Equal(bytes, zstandard.Decompress(zstandard.Compress(bytes)));
    }

    [Fact]
    public void A_flipped_bit_never_gives_other_bytes()
    {
        var bytes = Digits(200);
        var frame = zstandard.Compress(bytes);

        foreach (var bit in Enumerable.Range(0, 8 * frame.Length))
        {
            byte[] damaged = [.. frame];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            var error = Record.Exception(() => Assert.Equal(bytes, zstandard.Decompress(damaged)));
            Assert.True(error is null or StoreException, $"Bit {bit}: {error}");
        }

        Assert.Equal(bytes, zstandard.Decompress(frame));
    }

    private static byte[] Digits(int length) => new Random(length).GetItems("0123456789"u8, length);
}
