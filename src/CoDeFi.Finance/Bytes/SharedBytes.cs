namespace CoDeFi.Finance;

/// <summary>What the byte forms of a book's parts have in common.</summary>
internal static class SharedBytes
{
    /// <summary>Raise this with any change to a byte form in this folder.</summary>
    private const byte Version = 1;

    public static ByteWriter WriteVersion(this ByteWriter writer) => writer.Write(Version);

    public static ByteReader ReadVersion(this ByteReader reader) => reader.RequireVersion(Version);

    /// <summary>Field by field, since the struct has padding.</summary>
    public static ByteWriter WriteTenor(this ByteWriter writer, Tenor? tenor) =>
        tenor is { } present ? writer.Write(true).Write(present.Count).Write(present.Unit) : writer.Write(false);

    public static Tenor? ReadTenor(this ByteReader reader) => reader.Read<bool>() ? new Tenor(reader.Read<int>(), reader.Read<TenorUnit>()) : null;

    public static ByteWriter WriteOptionalArray<T>(this ByteWriter writer, T[]? values) where T : unmanaged =>
        values is null ? writer.Write(false) : writer.Write(true).WriteArray<T>(values);

    public static T[]? ReadOptionalArray<T>(this ByteReader reader) where T : unmanaged => reader.Read<bool>() ? reader.ReadArray<T>() : null;

    public static ByteWriter WriteOptionalList<T>(this ByteWriter writer, T[]? items, Action<ByteWriter, T> write) =>
        items is null ? writer.Write(false) : writer.Write(true).WriteList(items, write);

    public static T[]? ReadOptionalList<T>(this ByteReader reader, Func<ByteReader, T> read) => reader.Read<bool>() ? reader.ReadList(read) : null;

    public static ByteWriter WriteSource(this ByteWriter writer, SourceRow source) => writer.WriteText(source.File).Write(source.Row);

    /// <summary>A record made in code has no file.</summary>
    public static SourceRow ReadSource(this ByteReader reader) => new(reader.ReadOptionalText()!, reader.Read<int>());

    public static ByteWriter WriteNamed<T>(this ByteWriter writer, IReadOnlyDictionary<string, T> items, Action<ByteWriter, T> write) =>
        writer.WriteList([.. items.Keys.Order(StringComparer.Ordinal)], (ByteWriter w, string name) => write(w.WriteText(name), items[name]));

    public static Dictionary<string, T> ReadNamed<T>(this ByteReader reader, Func<ByteReader, T> read) =>
        new(reader.ReadList(r => KeyValuePair.Create(r.ReadText(), read(r))));
}
