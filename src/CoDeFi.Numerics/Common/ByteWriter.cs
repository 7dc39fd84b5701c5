using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace CoDeFi;

/// <summary>Builds the compact little-endian form that <see cref="ByteReader"/> reads.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private byte[] buffer = GC.AllocateUninitializedArray<byte>(capacity);
    private int length;

    public ReadOnlySpan<byte> Written => buffer.AsSpan(0, length);

    /// <summary>Writes a number, flag, date or enum. A struct must have no padding, or equal values may give different bytes.</summary>
    public ByteWriter Write<T>(T value) where T : unmanaged
    {
        MemoryMarshal.Write(Take(Unsafe.SizeOf<T>()), in value);
        return this;
    }

    public ByteWriter WriteOptional<T>(T? value) where T : unmanaged =>
        value is { } present ? Write(true).Write(present) : Write(false);

    public ByteWriter WriteArray<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        bytes.CopyTo(Write(values.Length).Take(bytes.Length));
        return this;
    }

    /// <summary>Writes text; null comes back from <see cref="ByteReader.ReadOptionalText"/>.</summary>
    public ByteWriter WriteText(string? text)
    {
        if (text is null)
        {
            return Write(-1);
        }

        var count = Encoding.UTF8.GetByteCount(text);
        Encoding.UTF8.GetBytes(text, Write(count).Take(count));
        return this;
    }

    public ByteWriter WriteList<T>(IReadOnlyCollection<T> items, Action<ByteWriter, T> writeItem)
    {
        Write(items.Count);
        foreach (var item in items)
        {
            writeItem(this, item);
        }

        return this;
    }

    public byte[] ToArray() => Written.ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int count)
    {
        if (count > buffer.Length - length)
        {
            Grow(count);
        }

        length += count;
        return buffer.AsSpan(length - count, count);
    }

    private void Grow(int count)
    {
        var larger = GC.AllocateUninitializedArray<byte>(Math.Max(checked(length + count), (int)Math.Min(2L * buffer.Length, Array.MaxLength)));
        Written.CopyTo(larger);
        buffer = larger;
    }
}
