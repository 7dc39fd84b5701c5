using System.Buffers;
using System.Collections.Concurrent;
using ZstdSharp;

namespace CoDeFi.Grid;

/// <summary>Zstandard frames at the fastest ordinary level, for any number of threads.</summary>
internal sealed class Zstandard
{
    private const int Level = 1;

    // Setting one up costs as much as compressing a netting set's results.
    private readonly ConcurrentBag<Compressor> compressors = [];
    private readonly ConcurrentBag<Decompressor> decompressors = [];

    public byte[] Compress(byte[] bytes)
    {
        var compressor = compressors.TryTake(out var idle) ? idle : new Compressor(Level);
        var buffer = ArrayPool<byte>.Shared.Rent(Compressor.GetCompressBound(bytes.Length));
        var frame = buffer[..compressor.Wrap(bytes, buffer.AsSpan())];
        ArrayPool<byte>.Shared.Return(buffer);
        compressors.Add(compressor);
        return frame;
    }

    public byte[] Decompress(byte[] frame)
    {
        var decompressor = decompressors.TryTake(out var idle) ? idle : new Decompressor();
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Decompressor.GetDecompressedSize(frame)));
        var length = decompressor.Unwrap(frame, bytes.AsSpan());
        decompressors.Add(decompressor);
        return length == bytes.Length ? bytes : throw new StoreException("The run store holds damaged data.");
    }
}
