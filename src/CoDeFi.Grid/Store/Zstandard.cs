using System.Buffers;
using System.Collections.Concurrent;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace CoDeFi.Grid;

/// <summary>Zstandard frames at the fastest ordinary level, for any number of threads.</summary>
internal sealed class Zstandard
{
    private const int Level = 1;
    private const string Damaged = "The run store holds damaged data.";

    // Setting one up costs as much as compressing a netting set's results.
    private readonly ConcurrentBag<Compressor> compressors = [];
    private readonly ConcurrentBag<Decompressor> decompressors = [];

    public byte[] Compress(byte[] bytes)
    {
        var compressor = compressors.TryTake(out var idle) ? idle : NewCompressor();
        var buffer = ArrayPool<byte>.Shared.Rent(Compressor.GetCompressBound(bytes.Length));
        var frame = buffer[..compressor.Wrap(bytes, buffer.AsSpan())];
        ArrayPool<byte>.Shared.Return(buffer);
        compressors.Add(compressor);
        return frame;
    }

    /// <exception cref="StoreException">The frame is damaged.</exception>
    public byte[] Decompress(byte[] frame)
    {
        var decompressor = decompressors.TryTake(out var idle) ? idle : new Decompressor();
        try
        {
            var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Decompressor.GetDecompressedSize(frame)));
            return frame.Length > 0 && decompressor.Unwrap(frame, bytes.AsSpan()) == bytes.Length ? bytes : throw new StoreException(Damaged);
        }
        catch (Exception error) when (error is ZstdException or OverflowException)
        {
            throw new StoreException(Damaged, error);
        }
        finally
        {
            decompressors.Add(decompressor);
        }
    }

    /// <summary>PostgreSQL need not check its pages, and without a checksum most damage would come back as other numbers.</summary>
    private static Compressor NewCompressor()
    {
        var compressor = new Compressor(Level);
        compressor.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return compressor;
    }
}
