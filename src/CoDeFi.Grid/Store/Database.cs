using System.Data.Common;

namespace CoDeFi.Grid;

/// <summary>An SQL database whose schema is brought up to date before its first use. Values are always parameters: @p0, @p1, ….</summary>
internal abstract class Database : IDisposable
{
    /// <summary>Runs a statement and returns the number of rows it changed.</summary>
    public Task<int> ExecuteAsync(string sql, object?[] values, CancellationToken cancellation) =>
        UseAsync(
            async connection =>
            {
                await using var command = Command(connection, sql, values);
                return await command.ExecuteNonQueryAsync(cancellation);
            },
            cancellation);

    public Task<List<T>> QueryAsync<T>(string sql, object?[] values, Func<DbDataReader, T> read, CancellationToken cancellation) =>
        UseAsync(
            async connection =>
            {
                await using var command = Command(connection, sql, values);
                await using var reader = await command.ExecuteReaderAsync(cancellation);
                var rows = new List<T>();
                while (await reader.ReadAsync(cancellation))
                {
                    rows.Add(read(reader));
                }

                return rows;
            },
            cancellation);

    /// <summary>The form in which this database keeps a chunk of a file or a unit's result.</summary>
    public virtual byte[] Pack(byte[] bytes) => bytes;

    public virtual byte[] Unpack(byte[] stored) => stored;

    public abstract void Dispose();

    public static DbCommand Command(DbConnection connection, string sql, params object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{i}";
            parameter.Value = values[i] ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    /// <summary>Lends an open connection. After an outage <paramref name="use"/> is called again, so it must be safe to repeat.</summary>
    protected abstract Task<T> UseAsync<T>(Func<DbConnection, Task<T>> use, CancellationToken cancellation);
}
