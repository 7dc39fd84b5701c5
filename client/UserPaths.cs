using CoDeFi.Files;

namespace CoDeFi.Client;

/// <summary>Checks the paths on a command line before any work starts.</summary>
internal static class UserPaths
{
    public static InputFolder Book(string path) =>
        Directory.Exists(path)
            ? new InputFolder(path)
            : throw new InputException(path, "", File.Exists(path) ? "is a file, but a book is a folder." : "there is no such folder.");

    /// <summary>The files to send. A run never sees the others, so the misnamed ones among them are told of here.</summary>
    public static InputFile[] BookFiles(string path)
    {
        var book = Book(path);
        Messages.List(BookReader.Misnamed(book));
        return [.. book.Names.Where(BookReader.IsBookFile).Select(name => Input(Path.Combine(path, name)))];
    }

    public static InputFile Input(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, "", Directory.Exists(path) ? "is a folder, not a file." : "there is no such file.");
        }

        return InputFile.At(path);
    }

    /// <param name="book">A folder that must stay untouched.</param>
    public static string OutputFolder(string path, string? book = null)
    {
        if (WithParents(path.Length > 0 ? path : throw new InputException("", "--out", "is empty.")).FirstOrDefault(File.Exists) is { } file)
        {
            throw new InputException("", "--out", $"{file} is a file, not a folder.");
        }

        return book is not null && LiesIn(path, book)
            ? throw new InputException("", "--out", $"{path} lies in the book's folder, which is never written to. Choose a folder outside it.")
            : path;
    }

    public static bool LiesIn(string path, string folder) => WithParents(path).Contains(Resolve(folder));

    public static string? OutputFile(string? path, string flag, string input) =>
        path is null ? null
        : path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? throw new InputException("", flag, $"'{path}' is not a file's name.")
        : Resolve(path) == Resolve(input) ? throw new InputException("", flag, $"{path} is the input file.")
        : path;

    private static IEnumerable<string> WithParents(string path)
    {
        for (var step = Resolve(path); step is not null; step = Path.GetDirectoryName(step))
        {
            yield return step;
        }
    }

    /// <summary>The full path, with links followed as far as it exists.</summary>
    private static string Resolve(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(full)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target ? Resolve(target.FullName) : entry.FullName;
    }
}
