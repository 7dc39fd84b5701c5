using System.Collections;
using System.Reflection;
using System.Text.Json;

namespace CoDeFi.Files;

/// <summary>
/// Writes an object's public properties as <see cref="JsonSerializer"/> would, with enumerations in snake case. The serializer
/// compiles code for every type of property that it meets, which takes a tenth of a short run.
/// </summary>
internal sealed class JsonTree(Utf8JsonWriter writer, JsonNamingPolicy naming, bool writesNulls)
{
    private const int MostPendingBytes = 1 << 16;

    private readonly Dictionary<Type, Property[]> properties = [];

    /// <exception cref="ArgumentException">A number is NaN or infinite.</exception>
    public void Write(object? value)
    {
        switch (value)
        {
            case null: writer.WriteNullValue(); break;
            case string text: writer.WriteStringValue(text); break;
            case bool flag: writer.WriteBooleanValue(flag); break;
            case double number: writer.WriteNumberValue(number); break;
            case float number: writer.WriteNumberValue(number); break;
            case int number: writer.WriteNumberValue(number); break;
            case long number: writer.WriteNumberValue(number); break;
            case DateOnly date: writer.WriteStringValue(DateText.Iso(date)); break;
            case Enum member: writer.WriteStringValue(JsonNamingPolicy.SnakeCaseLower.ConvertName(member.ToString())); break;
            case byte[] bytes: writer.WriteBase64StringValue(bytes); break;
            case IDictionary entries: WriteEntries(entries); break;
            case IEnumerable items: WriteItems(items); break;
            default: WriteProperties(value); break;
        }
    }

    private void WriteItems(IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items)
        {
            Write(item);
            if (writer.BytesPending > MostPendingBytes)
            {
                writer.Flush();
            }
        }

        writer.WriteEndArray();
    }

    private void WriteEntries(IDictionary entries)
    {
        writer.WriteStartObject();
        foreach (DictionaryEntry entry in entries)
        {
            writer.WritePropertyName((string)entry.Key);
            Write(entry.Value);
        }

        writer.WriteEndObject();
    }

    private void WriteProperties(object owner)
    {
        writer.WriteStartObject();
        foreach (var property in PropertiesOf(owner.GetType()))
        {
            if (property.Info.GetValue(owner) is var value && (value is not null || writesNulls))
            {
                writer.WritePropertyName(property.Name);
                Write(value);
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>In the order of their declaration.</summary>
    private Property[] PropertiesOf(Type type) => properties.GetValueOrDefault(type) ?? (properties[type] = type.Assembly == typeof(object).Assembly
        ? throw new NotSupportedException($"A {type.Name} has no form in JSON.")
        : [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance).OrderBy(info => info.MetadataToken).Select(info => new Property(naming.ConvertName(info.Name), info))]);

    private sealed record Property(string Name, PropertyInfo Info);
}
