using System.Collections.Concurrent;
using CoDeFi.Files;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>A run's input files, read from the store a chunk at a time. Reading blocks, so it belongs on a compute thread.</summary>
internal sealed class StoredInputs(FileTable table, string run, StoredFile[] files, CancellationToken cancellation) : IInputFiles
{
    /// <summary>Readers pass over a table several times: for its encoding, for its conventions and for its rows.</summary>
    private const int KeptChunks = 256;

    private readonly ConcurrentDictionary<(string File, int Chunk), Task<byte[]>> kept = new();

    public IReadOnlyList<string> Names { get; } = [.. files.Select(file => file.Name)];

    public static async Task<StoredInputs> OpenAsync(FileTable table, string run, CancellationToken cancellation) =>
        new(table, run, await table.ListAsync(run, FileTable.Inputs, cancellation), cancellation);

    public InputFile Named(string name) =>
        Names.Contains(name) ? new InputFile(name, () => Open(name)) : throw new InputException(name, "", "This file was not among those submitted.");

    public Stream Open(string name) => new ChunkReader(Chunks(files.First(file => file.Name == name)).GetEnumerator());

    /// <summary>Each chunk is fetched while the one before it is read.</summary>
    private IEnumerable<byte[]> Chunks(StoredFile file)
    {
        var next = ChunkAsync(file, 0);
        for (var chunk = 1; chunk <= file.Chunks; chunk++)
        {
            var current = next;
            next = chunk < file.Chunks ? ChunkAsync(file, chunk) : next;
            yield return current.GetAwaiter().GetResult();
        }
    }

    private Task<byte[]> ChunkAsync(StoredFile file, int chunk) =>
        kept.Count < KeptChunks ? kept.GetOrAdd((file.Name, chunk), _ => FetchAsync(file, chunk)) : kept.GetValueOrDefault((file.Name, chunk)) ?? FetchAsync(file, chunk);

    private Task<byte[]> FetchAsync(StoredFile file, int chunk) => Task.Run(
        async () => await table.GetAsync(run, FileTable.Inputs, file.Name, chunk, cancellation) ?? throw new StoreException($"Part of {file.Name} is missing from the run store."),
        cancellation);

    private sealed class ChunkReader(IEnumerator<byte[]> chunks) : OneWayStream
    {
        private ReadOnlyMemory<byte> rest;

        public override bool CanRead => true;

        public override int Read(Span<byte> buffer)
        {
            while (rest.IsEmpty && chunks.MoveNext())
            {
                rest = chunks.Current;
            }

            var count = Math.Min(buffer.Length, rest.Length);
            rest.Span[..count].CopyTo(buffer);
            rest = rest[count..];
            return count;
        }
    }
}
