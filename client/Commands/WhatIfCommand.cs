using System.CommandLine;
using CoDeFi.Grid.Contracts;

namespace CoDeFi.Client.Commands;

internal static class WhatIfCommand
{
    public static Command Create()
    {
        var (book, output) = (BookFlags.Book(), BookFlags.Out());
        var (keepGoing, measures, parquet) = (BookFlags.KeepGoing(), BookFlags.Measures(hasSensitivities: false), BookFlags.Parquet());
        var trades = new Argument<string>("TRADES") { Description = "A file of trades to add, in any form that a book's trades may take." };
        var command = new Command("what-if", """
            The change in exposure, XVA and capital from adding trades. Only the netting sets they touch are recomputed.
            Example: codefi what-if book new-trades.csv --out change
            """) { book, trades, output, keepGoing, measures, parquet };
        var grid = new GridFlags(command);

        return command.Does(async (flags, cancellation) =>
        {
            var files = UserPaths.BookFiles(flags.GetRequiredValue(book));
            var folder = UserPaths.OutputFolder(flags.GetRequiredValue(output), flags.GetRequiredValue(book));
            var added = UserPaths.Input(flags.GetRequiredValue(trades));
            if (Files.BookReader.IsBookFile(added.Name))
            {
                added = added with { Name = $"added-{added.Name}" };
            }

            var options = new RunOptions
            {
                Kind = RunKind.WhatIf,
                Subject = added.Name,
                KeepGoing = flags.GetValue(keepGoing),
                Measures = flags.GetValue(measures),
                Parquet = flags.GetValue(parquet),
            };
            await using var session = await grid.OpenAsync(flags, null, cancellation);
            return await session.CollectAsync(await session.Client.SubmitAsync(options, [.. files, added], cancellation), folder, cancellation);
        });
    }
}
