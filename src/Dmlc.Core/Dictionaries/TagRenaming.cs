using Dmlc.Text;

namespace Dmlc.Dictionaries;

/// <summary>Applies <see cref="ReadOptions.TagMap"/>, and remembers which of its names have been met.</summary>
internal sealed class TagRenaming(IReadOnlyDictionary<string, string> map)
{
    private readonly Dictionary<string, string> renamed = [];
    private readonly HashSet<string> used = [];

    public IEnumerable<string> UnusedNames => map.Keys.Where(name => !used.Contains(name));

    /// <summary>Each tag that has been met and kept, with its old name.</summary>
    public IEnumerable<(string Tag, string Original)> Met =>
        renamed.Where(pair => pair.Value != "").Select(pair => (pair.Value, pair.Key));

    /// <summary>Null if the user renames nothing.</summary>
    public static TagRenaming? For(ReadOptions options) => options.TagMap is { } map ? new(map) : null;

    /// <summary>Whether the user chose this name.</summary>
    public bool Gives(string name) => map.Values.Any(given => Normalization.Compose(given) == name);

    /// <summary>A tag's new name, which is empty if the tag is dropped.</summary>
    public string Of(string tag)
    {
        if (renamed.TryGetValue(tag, out string? known))
            return known;
        string? key = KeyOf(tag);
        if (key is not null)
            used.Add(key);
        return renamed[tag] = key is null ? tag : map[key];
    }

    /// <summary>
    /// A tag's exact name, its name in another case or spacing, or else the longest start that is given.
    /// </summary>
    private string? KeyOf(string tag)
    {
        // Readers differ in what they make of several spaces, or of a no-break one.
        static string Plain(string name) =>
            string.Join(' ', Normalization.Compose(name).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        string plain = Plain(tag);
        bool IsInOtherCase(string name) => Plain(name).Equals(plain, StringComparison.OrdinalIgnoreCase);
        bool IsStart(string name) =>
            name.EndsWith('*') && plain.StartsWith(Plain(name)[..^1], StringComparison.Ordinal);
        if (map.ContainsKey(tag))
            return tag;
        return map.Keys.Order(StringComparer.Ordinal).FirstOrDefault(IsInOtherCase)
            ?? map.Keys.Where(IsStart).MaxBy(name => name.Length);
    }
}
