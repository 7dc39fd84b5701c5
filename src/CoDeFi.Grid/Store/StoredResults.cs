using System.Buffers;
using System.Collections.Concurrent;
using CoDeFi.Files;

namespace CoDeFi.Grid;

/// <summary>
/// Result files written to the store a chunk at a time. Nobody sees them until their coordinator ends the run.
/// A few chunks travel while the writer goes on; past that, writing blocks, so it belongs on a compute thread.
/// </summary>
internal sealed class StoredResults(FileTable table, RunRecord claim, CancellationToken cancellation) : IResultFiles
{
    private const int ChunksUnderWay = 4;

    private readonly ConcurrentQueue<Task> underWay = new();

    public Stream Create(string name) => new ChunkWriter((chunk, bytes) =>
    {
        underWay.Enqueue(Task.Run(() => table.PutAsync(claim.Id, claim.Epoch, name, chunk, bytes, cancellation), cancellation));
        if (underWay.Count > ChunksUnderWay && underWay.TryDequeue(out var oldest))
        {
            oldest.GetAwaiter().GetResult();
        }
    });

    /// <summary>Completes when the store holds all that was written to the streams that are closed.</summary>
    public Task FlushAsync() => Task.WhenAll(underWay);

    private sealed class ChunkWriter(Action<int, byte[]> put) : OneWayStream
    {
        private readonly ArrayBufferWriter<byte> pending = new();
        private int chunks;
        private long written;
        private bool closed;

        public override bool CanWrite => true;

        public override long Position => written;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            written += buffer.Length;
            while (!buffer.IsEmpty)
            {
                var count = Math.Min(buffer.Length, GridClient.ChunkBytes - pending.WrittenCount);
                pending.Write(buffer[..count]);
                buffer = buffer[count..];
                if (pending.WrittenCount == GridClient.ChunkBytes)
                {
                    PutChunk();
                }
            }
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing && !closed)
            {
                closed = true;
                PutChunk();
            }

            base.Dispose(disposing);
        }

        private void PutChunk()
        {
            put(chunks++, pending.WrittenSpan.ToArray());
            pending.ResetWrittenCount();
        }
    }
}
