using System.Text.Json;

namespace Dmlc.Input;

/// <summary>Reads a file that has one JSON object on each line.</summary>
internal static class JsonLines
{
    /// <summary>The second line counts too, so that a stray first one is refused by its number.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> first = start.TrimStart(" \r\n"u8);
        ReadOnlySpan<byte> second = first[(first.IndexOf((byte)'\n') + 1)..].TrimStart(" \r\n"u8);
        return StartsObject(first) || (StartsObject(second) && second.IndexOf("\":"u8) >= 0);
    }

    /// <summary>What <paramref name="read"/> makes of each object and its line.</summary>
    public static IEnumerable<T> Read<T>(TextInput input, Func<JsonElement, long, T> read) =>
        input
            .Lines()
            .Where(line => !string.IsNullOrWhiteSpace(line.Text))
            .Select(line => ReadLine(input.Name, line.Number, line.Text, read));

    /// <summary>The value of an object's field, which is undefined where there is none.</summary>
    public static JsonElement Field(JsonElement record, string name) =>
        record.ValueKind == JsonValueKind.Object && record.TryGetProperty(name, out JsonElement value)
            ? value
            : default;

    public static string? TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    public static IEnumerable<JsonElement> ItemsOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [];

    private static bool StartsObject(ReadOnlySpan<byte> text) =>
        text is [(byte)'{', .. var rest] && rest.TrimStart((byte)' ') is [(byte)'"', > (byte)' ', ..];

    private static T ReadLine<T>(string file, long number, string line, Func<JsonElement, long, T> read)
    {
        try
        {
            // Files that were joined may each have a byte-order mark.
            using var record = JsonDocument.Parse(line.TrimStart('\uFEFF'));
            return record.RootElement.ValueKind == JsonValueKind.Object
                ? read(record.RootElement, number)
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                file,
                number,
                $"{InputException.Quote(line)} is not one whole JSON object, of at most 64 levels. "
                    + "Mend the line, or delete it."
            );
        }
    }
}
