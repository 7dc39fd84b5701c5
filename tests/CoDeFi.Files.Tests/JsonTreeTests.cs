using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CoDeFi.Finance;
using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Files.Tests;

public sealed class JsonTreeTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_writes_what_the_runtimes_serializer_does(bool writesNulls)
    {
        var value = new
        {
            Text = "</script> Zoë",
            Missing = (double?)null,
            Numbers = new object?[] { 0.1, 0.1f, 1e300, 7, long.MaxValue, true, null },
            AsOf = new DateOnly(2026, 1, 15),
            Roll = Roll.ModifiedFollowing,
            Packed = PackedSeries.Of([1, 2]),
            Settings = new CapitalSettings { RateShifts = new Dictionary<string, double> { ["EurRates"] = 0.01 } },
            Long = Enumerable.Range(0, 20_000).Select(index => new { Index = index }),
        };

        Assert.Equal(JsonSerializer.Serialize(value, Options(writesNulls)), Written(value, writesNulls));
    }

    [Fact]
    public void What_has_no_form_in_JSON_is_an_exception()
    {
        Assert.Throws<ArgumentException>(() => Written(new { Figure = double.NaN }, writesNulls: true));
        Assert.Throws<NotSupportedException>(() => Written(new { Pair = (1, 2) }, writesNulls: true));
    }

    private static JsonSerializerOptions Options(bool writesNulls) => new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = writesNulls ? JsonIgnoreCondition.Never : JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private static string Written(object value, bool writesNulls)
    {
        var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            new JsonTree(writer, JsonNamingPolicy.CamelCase, writesNulls).Write(value);
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
