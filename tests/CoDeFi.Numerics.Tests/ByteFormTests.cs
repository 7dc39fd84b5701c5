namespace CoDeFi.Numerics.Tests;

public class ByteFormTests
{
    private static readonly byte[] Bytes = new ByteWriter()
        .Write(1.5).WriteText("Zürich").WriteText(null).WriteOptional<int>(null).WriteArray<double>([1, 2]).WriteList(["a"], (w, text) => w.WriteText(text)).ToArray();

    [Fact]
    public void What_is_written_is_read_back() => Assert.Equal("1.5 Zürich True False 1,2 a True", Describe(Bytes));

    [Fact]
    public void Bytes_cut_short_anywhere_are_refused()
    {
        for (var length = 0; length < Bytes.Length; length++)
        {
            Assert.Throws<InvalidDataException>(() => Describe(Bytes[..length]));
        }
    }

    [Fact]
    public void Another_version_is_refused_by_its_number()
    {
        Assert.Equal(7, new ByteReader(new byte[] { 2, 7 }).RequireVersion(2).Read<byte>());
        Assert.Contains("version 3", Assert.Throws<InvalidDataException>(() => new ByteReader(new byte[] { 3, 7 }).RequireVersion(2)).Message);
    }

    private static string Describe(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        return string.Join(
            ' ',
            reader.Read<double>(),
            reader.ReadText(),
            reader.ReadOptionalText() is null,
            reader.ReadOptional<int>().HasValue,
            string.Join(',', reader.ReadArray<double>()),
            reader.ReadList(r => r.ReadText()).Single(),
            reader.AtEnd);
    }
}
