using System.Runtime.CompilerServices;

namespace CoDeFi.Grid;

/// <summary>Finished units of work. A build sees only its own, and the first result recorded for a unit stands.</summary>
internal sealed class WorkTable(Database database)
{
    public const int PageSize = 32;

    /// <summary>Stands for the silo in what a run's coordinator records for its workers.</summary>
    public const string Coordinator = "coordinator";

    public Task RecordAsync(string run, string unit, string silo, byte[] bytes, CancellationToken cancellation) =>
        database.ExecuteAsync("INSERT INTO work VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT DO NOTHING", [Id(run, unit), run, Build.Id, unit, silo, database.Pack(bytes)], cancellation);

    public async Task<HashSet<string>> FinishedAsync(string run, CancellationToken cancellation) =>
        [.. await database.QueryAsync("SELECT unit FROM work WHERE run = @p0 AND build = @p1", [run, Build.Id], row => row.GetString(0), cancellation)];

    public async Task<byte[]?> FindAsync(string run, string unit, CancellationToken cancellation) =>
        (await database.QueryAsync("SELECT bytes FROM work WHERE id = @p0", [Id(run, unit)], row => database.Unpack((byte[])row[0]), cancellation)).SingleOrDefault();

    public async Task<byte[]> ReadAsync(string run, string unit, CancellationToken cancellation) => (await ReadAsync(run, [unit], cancellation))[0];

    /// <summary>The results of any number of finished units, in order, a few at a time.</summary>
    public async IAsyncEnumerable<byte[][]> ReadPagesAsync(string run, IEnumerable<string> units, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var page in units.Chunk(PageSize))
        {
            yield return await ReadAsync(run, page, cancellation);
        }
    }

    /// <summary>The results of up to <see cref="PageSize"/> finished units, in the order asked for.</summary>
    public async Task<byte[][]> ReadAsync(string run, IReadOnlyList<string> units, CancellationToken cancellation)
    {
        var marks = string.Join(", ", units.Select((_, i) => $"@p{i}"));
        var rows = await database.QueryAsync(
            $"SELECT unit, bytes FROM work WHERE id IN ({marks})",
            [.. units.Select(unit => Id(run, unit))],
            row => (Unit: row.GetString(0), Bytes: database.Unpack((byte[])row[1])),
            cancellation);
        var found = rows.ToDictionary(row => row.Unit, row => row.Bytes);
        return [.. units.Select(unit => found.GetValueOrDefault(unit) ?? throw new StoreException($"The run store has lost the result of {unit}."))];
    }

    /// <summary>One key, not three: with stale statistics PostgreSQL would search by run alone and filter all of its rows.</summary>
    private static string Id(string run, string unit) => $"{run}/{Build.Id}/{unit}";
}
