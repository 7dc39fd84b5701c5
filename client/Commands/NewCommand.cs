using System.CommandLine;
using CoDeFi.Files;

namespace CoDeFi.Client.Commands;

internal static class NewCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A new or empty folder." };
        var command = new Command("new", """
            Write a small book to start from.
            Example: codefi new book
            """) { folder };

        return command.Does((flags, _) =>
        {
            var path = flags.GetRequiredValue(folder);
            StarterBook.Write(path);
            var results = UserPaths.LiesIn("results", path) ? "../results" : "results";
            Messages.Note($"Wrote a book. Next: codefi run {(path.Contains(' ') ? $"\"{path}\"" : path)} --out {results}");
            return Task.FromResult(ExitCode.Complete);
        });
    }
}
