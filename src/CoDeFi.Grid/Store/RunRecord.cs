using System.Data.Common;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Grid;

/// <summary>A row of the table of runs.</summary>
/// <param name="Epoch">Counts the coordinators that have taken the run up. Only the latest may write to it.</param>
/// <param name="FruitlessStarts">How many of them in a row ended before any further unit was done.</param>
internal sealed record RunRecord(RunStatus Status, string? InputHash, string? TraceParent, string Build, int Epoch, int FruitlessStarts)
{
    /// <summary>The columns that <see cref="Read"/> expects, followed by the problems or NULL.</summary>
    public const string Columns =
        "id, options, state, stage, done, total, reused, submitted, finished, coordinator, failure, input_hash, trace_parent, build, epoch, fruitless_starts";

    /// <summary>Of options and problems, which outlive the build that wrote them. A new version must leave the old ones readable.</summary>
    private const byte FormatVersion = 1;

    public string Id => Status.Id;

    public RunOptions Options => Status.Options;

    public static RunRecord Read(DbDataReader row)
    {
        var progress = new RunProgress(row.GetString(3), row.GetInt32(4), row.GetInt32(5), row.GetInt32(6));
        var status = new RunStatus(row.GetString(0), UnpackOptions((byte[])row[1]), (RunState)row.GetInt32(2), progress, Time(7))
        {
            Finished = row.IsDBNull(8) ? null : Time(8),
            Coordinator = row[9] as string,
            Failure = row[10] as string,
            Problems = row[16] is byte[] problems ? UnpackProblems(problems) : [],
        };
        return new RunRecord(status, row[11] as string, row[12] as string, row.GetString(13), row.GetInt32(14), row.GetInt32(15));

        DateTimeOffset Time(int column) => DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(column));
    }

    public static byte[] Pack(RunOptions options) =>
        new ByteWriter().Write(FormatVersion).Write(options.Kind).WriteText(options.Subject).Write(options.KeepGoing).WriteText(options.Measures)
            .Write(options.Sensitivities).Write(options.Parquet).Write(options.Surface).Write(options.Report).ToArray();

    public static byte[] Pack(IReadOnlyCollection<RunProblem> problems) =>
        new ByteWriter().Write(FormatVersion)
            .WriteList(problems, (writer, problem) => writer.WriteText(problem.File).WriteText(problem.Place).WriteText(problem.Message).Write(problem.IsError))
            .ToArray();

    private static RunOptions UnpackOptions(byte[] bytes)
    {
        var reader = Open(bytes);
        return new RunOptions
        {
            Kind = reader.Read<RunKind>(),
            Subject = reader.ReadOptionalText(),
            KeepGoing = reader.Read<bool>(),
            Measures = reader.ReadOptionalText(),
            Sensitivities = reader.Read<bool>(),
            Parquet = reader.Read<bool>(),
            Surface = reader.Read<bool>(),
            Report = reader.Read<bool>(),
        };
    }

    private static RunProblem[] UnpackProblems(byte[] bytes) =>
        Open(bytes).ReadList(reader => new RunProblem(reader.ReadText(), reader.ReadText(), reader.ReadText(), reader.Read<bool>()));

    private static ByteReader Open(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        return reader.Read<byte>() == FormatVersion ? reader : throw new StoreException("A run was stored by a newer build than this one.");
    }
}
