using System.Collections;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace CoDeFi.Finance.Tests;

/// <summary>Records are filled by reflection, so a property that is added without its byte form fails here.</summary>
public sealed class ByteFormTests
{
    [Fact]
    public void Every_property_of_a_trade_comes_back() => AssertRoundTrips<TradeTerms[]>(trades => trades, TradeBytes.Write, TradeBytes.Read);

    [Fact]
    public void Every_property_of_a_book_but_its_trades_comes_back() =>
        AssertRoundTrips<Book>(book => book with { Trades = [], UnreadTrades = [], UnreadNettingSets = new Dictionary<string, string>() }, BookBytes.Write, BookBytes.Read);

    [Fact]
    public void Another_version_is_refused()
    {
        byte[] bytes = Samples.Model.ToBytes();
        Assert.Equal(Samples.Swaption.Value(), Samples.Swaption.Value(CalibratedModel.FromBytes(bytes).Market));
        bytes[0]++;
        Assert.Throws<InvalidDataException>(() => CalibratedModel.FromBytes(bytes));
    }

    private static void AssertRoundTrips<T>(Func<T, T> trim, Func<ByteWriter, T, ByteWriter> write, Func<ByteReader, T> read)
    {
        var random = new Random(6);
        for (int i = 0; i < 20; i++)
        {
            var original = trim((T)Arbitrary(typeof(T), random)!);
            var reader = new ByteReader(write(new ByteWriter(), original).ToArray());
            Assert.Equal(JsonSerializer.Serialize(original), JsonSerializer.Serialize(read(reader)));
            Assert.True(reader.AtEnd);
        }
    }

    private static object? Arbitrary(Type type, Random random) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } inner => random.Next(4) == 0 ? null : Arbitrary(inner, random),
        _ when type == typeof(string) => $"é{random.Next()}",
        _ when type == typeof(double) => random.NextDouble(),
        _ when type == typeof(bool) => random.Next(2) == 0,
        _ when type == typeof(DateOnly) => DateOnly.FromDayNumber(random.Next(1_000_000)),
        { IsEnum: true } => Enum.ToObject(type, random.Next(2)),
        { IsPrimitive: true } => Convert.ChangeType(random.Next(1000), type, null),
        { IsArray: true } => ArbitraryArray(type.GetElementType()!, random),
        { GenericTypeArguments: [var item] } => ArbitraryArray(item, random),
        { GenericTypeArguments: [_, var entry] } => ArbitraryDictionary(entry, random),
        _ => ArbitraryRecord(type, random),
    };

    private static Array ArbitraryArray(Type item, Random random)
    {
        var items = Array.CreateInstance(item, random.Next(1, 3));
        for (int i = 0; i < items.Length; i++)
        {
            items.SetValue(Arbitrary(item, random), i);
        }

        return items;
    }

    private static IDictionary ArbitraryDictionary(Type entry, Random random)
    {
        var entries = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), entry))!;
        entries["first"] = Arbitrary(entry, random);
        entries["second"] = Arbitrary(entry, random);
        return entries;
    }

    private static object ArbitraryRecord(Type type, Random random)
    {
        object record = type == typeof(TradeTerms) ? new TradeTerms("", "", "") : RuntimeHelpers.GetUninitializedObject(type);
        foreach (var property in type.GetProperties().Where(property => property.CanWrite))
        {
            property.SetValue(record, Arbitrary(property.PropertyType, random));
        }

        return record;
    }
}
