using System.Data.Common;
using System.Globalization;

namespace CoDeFi.Grid;

/// <summary>The store's schema, as numbered steps. A released step never changes; a change is a new step at the end.</summary>
internal static class Migrations
{
    /// <summary>The key of the PostgreSQL advisory lock that makes silos starting together migrate one at a time ("CoDeFi" in ASCII).</summary>
    private const long LockKey = 0x436F44654669;

    private static readonly (string Common, string PostgresOnly)[] Steps =
    [
        (
            """
            CREATE TABLE runs (
                id text PRIMARY KEY,
                options bytea NOT NULL,
                trace_parent text,
                input_hash text,
                state integer NOT NULL,
                submitted bigint NOT NULL,
                finished bigint,
                stage text NOT NULL,
                done integer NOT NULL DEFAULT 0,
                total integer NOT NULL DEFAULT 0,
                reused integer NOT NULL DEFAULT 0,
                coordinator text,
                build text NOT NULL,
                epoch integer NOT NULL DEFAULT 0,
                heartbeat bigint NOT NULL DEFAULT 0,
                fruitless_starts integer NOT NULL DEFAULT 0,
                swept integer NOT NULL DEFAULT 0,
                failure text,
                problems bytea);
            CREATE INDEX runs_by_state ON runs (state, submitted);
            CREATE TABLE files (
                run text NOT NULL REFERENCES runs ON DELETE CASCADE,
                epoch integer NOT NULL,
                name text NOT NULL,
                chunk integer NOT NULL,
                length integer NOT NULL,
                bytes bytea NOT NULL,
                PRIMARY KEY (run, epoch, name, chunk));
            CREATE TABLE work (
                id text PRIMARY KEY,
                run text NOT NULL REFERENCES runs ON DELETE CASCADE,
                build text NOT NULL,
                unit text NOT NULL,
                silo text NOT NULL,
                bytes bytea NOT NULL);
            CREATE INDEX work_by_run ON work (run);
            """,
            // Silos compress these columns themselves.
            """
            ALTER TABLE work ALTER bytes SET STORAGE EXTERNAL;
            ALTER TABLE files ALTER bytes SET STORAGE EXTERNAL;
            """
        ),
    ];

    public static int Latest => Steps.Length;

    /// <summary>Applies the missing steps in one transaction.</summary>
    /// <exception cref="StoreException">The schema is newer than this program.</exception>
    public static async Task ApplyAsync(DbConnection connection, bool isPostgres, CancellationToken cancellation)
    {
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        if (isPostgres)
        {
            await RunAsync("SELECT pg_advisory_xact_lock(@p0)", LockKey);
        }

        await RunAsync("CREATE TABLE IF NOT EXISTS migrations (version integer PRIMARY KEY)");
        var version = Convert.ToInt32(await RunAsync("SELECT coalesce(max(version), 0) FROM migrations"), CultureInfo.InvariantCulture);
        if (version > Latest)
        {
            throw new StoreException($"The run store has schema version {version}, but this program knows only up to {Latest}. Use a newer build.");
        }

        for (; version < Latest; version++)
        {
            await RunAsync(Steps[version].Common + (isPostgres ? Steps[version].PostgresOnly : ""));
            await RunAsync("INSERT INTO migrations VALUES (@p0)", version + 1);
        }

        await transaction.CommitAsync(cancellation);

        async Task<object?> RunAsync(string sql, params object?[] values)
        {
            await using var command = Database.Command(connection, sql, values);
            command.Transaction = transaction;
            return await command.ExecuteScalarAsync(cancellation);
        }
    }
}
