using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace CoDeFi;

/// <summary>Reads what <see cref="ByteWriter"/> wrote, in the same order.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private int position;

    public bool AtEnd => position == bytes.Length;

    /// <summary>Reads the byte that starts every stored form, and refuses any other version than this.</summary>
    public ByteReader RequireVersion(byte version) => Read<byte>() is var found && found == version
        ? this
        : throw new InvalidDataException($"Stored data has version {found}, but this program reads version {version}.");

    public T Read<T>() where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public T? ReadOptional<T>() where T : unmanaged => Read<bool>() ? Read<T>() : null;

    public T[] ReadArray<T>() where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(Take((long)Read<int>() * Unsafe.SizeOf<T>())).ToArray();

    public string ReadText() => Encoding.UTF8.GetString(Take(Read<int>()));

    public string? ReadOptionalText() => Read<int>() is >= 0 and var length ? Encoding.UTF8.GetString(Take(length)) : null;

    public T[] ReadList<T>(Func<ByteReader, T> readItem)
    {
        var count = Read<int>();
        RequireRemaining(count);
        var items = new T[count];
        for (var i = 0; i < count; i++)
        {
            items[i] = readItem(this);
        }

        return items;
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        RequireRemaining(length);
        var taken = bytes.Span.Slice(position, (int)length);
        position += (int)length;
        return taken;
    }

    private void RequireRemaining(long length)
    {
        if (length < 0 || length > bytes.Length - position)
        {
            throw new InvalidDataException("Stored data is cut short or damaged.");
        }
    }
}
