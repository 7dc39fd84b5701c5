using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>Input and result files, in chunks. Each coordinator writes results under its own epoch, so two never mix.</summary>
internal sealed class FileTable(Database database)
{
    /// <summary>The epoch under which a run's inputs are kept.</summary>
    public const int Inputs = 0;

    public Task PutAsync(string run, int epoch, string name, int chunk, byte[] bytes, CancellationToken cancellation) =>
        database.ExecuteAsync(
            "INSERT INTO files VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT DO NOTHING", [run, epoch, name, chunk, bytes.Length, database.Pack(bytes)], cancellation);

    public async Task<byte[]?> GetAsync(string run, int epoch, string name, int chunk, CancellationToken cancellation) =>
        (await database.QueryAsync(
            "SELECT bytes FROM files WHERE run = @p0 AND epoch = @p1 AND name = @p2 AND chunk = @p3",
            [run, epoch, name, chunk],
            row => database.Unpack((byte[])row[0]),
            cancellation)).SingleOrDefault();

    public async Task<StoredFile[]> ListAsync(string run, int epoch, CancellationToken cancellation)
    {
        var files = await database.QueryAsync(
            "SELECT name, sum(length), max(chunk) + 1 FROM files WHERE run = @p0 AND epoch = @p1 GROUP BY name",
            [run, epoch],
            row => new StoredFile(row.GetString(0), row.GetInt64(1), row.GetInt32(2)),
            cancellation);
        return [.. files.OrderBy(file => file.Name, StringComparer.Ordinal)];
    }
}
