using System.Data.Common;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace CoDeFi.Grid;

/// <summary>A cluster's store. While the server is away, calls wait for it until their token is cancelled.</summary>
internal sealed class PostgresDatabase(string address, ILogger<PostgresDatabase> logger) : Database
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(PostgresAddress.Parse(address));
    private readonly Zstandard zstandard = new();
    private volatile bool migrated;
    private int away;

    /// <summary>The server spends several times as long on a byte as a silo takes to compress it, and all silos share the server.</summary>
    public override byte[] Pack(byte[] bytes) => zstandard.Compress(bytes);

    public override byte[] Unpack(byte[] stored) => zstandard.Decompress(stored);

    public override void Dispose() => source.Dispose();

    protected override async Task<T> UseAsync<T>(Func<DbConnection, Task<T>> use, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await UseOnceAsync(use, cancellation);
            }
            catch (NpgsqlException error) when (error.IsTransient || error.SqlState?.StartsWith("57P", StringComparison.Ordinal) == true)
            {
                // 57Pxx: the server is shutting down, has crashed or is starting.
                if (Interlocked.Exchange(ref away, 1) == 0)
                {
                    logger.StoreAway(error.Message);
                }

                await Task.Delay(RetryPause, cancellation);
            }
            catch (NpgsqlException error)
            {
                throw new StoreException($"The run store refused a request: {error.Message}");
            }
        }
    }

    private async Task<T> UseOnceAsync<T>(Func<DbConnection, Task<T>> use, CancellationToken cancellation)
    {
        await using var connection = await source.OpenConnectionAsync(cancellation);
        if (!migrated)
        {
            await Migrations.ApplyAsync(connection, isPostgres: true, cancellation);
            migrated = true;
        }

        var result = await use(connection);
        if (Interlocked.Exchange(ref away, 0) == 1)
        {
            logger.StoreBack();
        }

        return result;
    }
}
