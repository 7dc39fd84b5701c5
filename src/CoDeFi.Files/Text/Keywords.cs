using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>
/// The words that a setting or column accepts, in any case or spacing. This is compiled anew for each value type whenever the
/// program starts, so it leaves all it can to <see cref="WordList"/>.
/// </summary>
internal sealed class Keywords<T>
{
    private readonly (T Meaning, string Spellings)[] words;
    private readonly WordList list = new();

    /// <param name="words">Each meaning with its spellings, joined by commas. The first is the documented one.</param>
    public Keywords(params (T Meaning, string Spellings)[] words)
    {
        this.words = words;
        foreach (var word in words)
        {
            list.Add(word.Spellings);
        }
    }

    /// <summary>The documented spellings.</summary>
    public IReadOnlyList<string> Names => list.Names;

    /// <summary>The meaning of one of <see cref="Names"/>.</summary>
    public T this[string name] => words[list.Find(name)].Meaning;

    public bool TryRead(ReadOnlySpan<char> text, out T meaning)
    {
        int index = list.Find(text);
        meaning = index < 0 ? default! : words[index].Meaning;
        return index >= 0;
    }

    /// <summary>Why a text was not understood.</summary>
    public string Complaint(ReadOnlySpan<char> text) =>
        $"{Spelling.Quote(text)} is not one of {string.Join(", ", Names)}.{Spelling.Suggestion(text.ToString(), Names)}";
}

/// <summary>Numbered words, each with its spellings.</summary>
internal sealed class WordList
{
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> byKey = [];

    public IReadOnlyList<string> Names => names;

    public void Add(string spellings)
    {
        string[] all = spellings.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Array.ForEach(all, spelling => byKey[Spelling.Key(spelling)] = names.Count);
        names.Add(all[0]);
    }

    /// <summary>The word's number, or −1.</summary>
    public int Find(ReadOnlySpan<char> text)
    {
        for (int index = 0; index < names.Count; index++)
        {
            if (text.SequenceEqual(names[index]))
            {
                return index;
            }
        }

        return byKey.GetValueOrDefault(Spelling.Key(text), -1);
    }
}

/// <summary>An enumeration's members in snake case.</summary>
internal static class EnumWords<T>
    where T : struct, Enum
{
    public static T[] Members { get; } = Enum.GetValues<T>();

    public static string[] Names { get; } = Array.ConvertAll(typeof(T).GetEnumNames(), JsonNamingPolicy.SnakeCaseLower.ConvertName);

    public static Keywords<T> Plain => field ??= Keywords.Of<T>();
}

internal static class Keywords
{
    public static Keywords<bool> YesNo { get; } = new((true, "yes, y, true, 1"), (false, "no, n, false, 0"));

    /// <summary>An enumeration's members in snake case, with further spellings for some.</summary>
    public static Keywords<T> Of<T>(params (T Meaning, string Spellings)[] others)
        where T : struct, Enum
    {
        var words = new (T Meaning, string Spellings)[EnumWords<T>.Members.Length];
        for (int index = 0; index < words.Length; index++)
        {
            (words[index].Meaning, words[index].Spellings) = (EnumWords<T>.Members[index], EnumWords<T>.Names[index]);
            foreach (var other in others)
            {
                words[index].Spellings += other.Meaning.Equals(words[index].Meaning) ? "," + other.Spellings : "";
            }
        }

        return new Keywords<T>(words);
    }

    /// <summary>A member's name as files spell it.</summary>
    public static string NameOf<T>(T member)
        where T : struct, Enum
    {
        int index = 0;
        while (!EqualityComparer<T>.Default.Equals(EnumWords<T>.Members[index], member))
        {
            index++;
        }

        return EnumWords<T>.Names[index];
    }
}
