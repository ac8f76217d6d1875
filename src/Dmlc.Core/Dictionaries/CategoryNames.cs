using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Dictionaries;

/// <summary>Which names mean one category, by a project's ranges file or by what training matched.</summary>
internal sealed class CategoryNames
{
    private readonly List<string[]> synonyms = [];

    /// <summary>Each is a tag, and then the names that it has in the user's own files, which may be none.</summary>
    private readonly List<string[]> originals = [];

    public bool IsEmpty => synonyms.Count == 0 && originals.Count == 0;

    public static CategoryNames Read(BinaryInput input)
    {
        var names = new CategoryNames();
        for (int left = input.ItemCount(); left > 0; left--)
            names.AddSynonyms(input.Texts());
        names.originals.AddRange(input.Items(_ => input.Texts()).Where(row => row.Length > 0));
        return names;
    }

    public void Write(BinaryOutput output)
    {
        output.Value(synonyms.Count);
        synonyms.ForEach(names => output.Texts(names));
        output.Items(originals, names => output.Texts(names));
    }

    /// <summary>
    /// Records all the names of one category, unless they are known. This is for a reader, as it reads.
    /// </summary>
    public void AddSynonyms(IEnumerable<string> given)
    {
        string[] names =
        [
            .. given.Select(name => Normalization.Compose(name.Trim())).Where(name => name != "").Distinct(),
        ];
        if (names.Length > 1 && !synonyms.Exists(known => names.All(known.Contains)))
            synonyms.Add(names);
    }

    /// <summary>These, and some more pairs.</summary>
    public CategoryNames With(IReadOnlyDictionary<string, string> pairs)
    {
        var more = new CategoryNames();
        more.synonyms.AddRange(synonyms);
        more.originals.AddRange(originals);
        foreach ((string name, string other) in pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            more.AddSynonyms([name, other]);
        return more;
    }

    /// <summary>These, and what some tags were called before they were renamed. An empty name is none.</summary>
    public CategoryNames WithOriginals(IEnumerable<(string Tag, string Original)> pairs)
    {
        CategoryNames more = With(new Dictionary<string, string>());
        foreach (
            var tag in pairs
                .GroupBy(pair => pair.Tag, pair => pair.Original)
                .OrderBy(tag => tag.Key, StringComparer.Ordinal)
        )
        {
            if (tag.Any(original => original != tag.Key))
            {
                more.originals.Add([
                    tag.Key,
                    .. tag.Where(name => name != "").Distinct().Order(StringComparer.Ordinal),
                ]);
            }
        }

        return more;
    }

    /// <summary>
    /// What the user's own files call a tag. It is null if they lack it, or have several that were merged.
    /// </summary>
    /// <param name="tag">Its name in the model.</param>
    /// <param name="ofStem">The category that those files give the word's stem, which tells merged ones apart.</param>
    public string? OriginalOf(string tag, string? ofStem) =>
        originals.Find(row => row[0] == tag) switch
        {
            null => tag,
            [_, var only] => only,
            var row => row.Skip(1).FirstOrDefault(name => name == ofStem),
        };

    /// <summary>The other names of the category that has this one.</summary>
    public IEnumerable<string> SynonymsOf(string name) =>
        synonyms.Where(names => names.Contains(name)).SelectMany(names => names).Where(other => other != name);

    /// <summary>For each of some names that is not among the wanted ones: its synonym that is, if it has one.</summary>
    public Dictionary<string, string> Toward(IReadOnlyCollection<string> wanted, IEnumerable<string> names)
    {
        Dictionary<string, string> found = [];
        foreach (string name in IsEmpty ? [] : names.Except(wanted))
        {
            if (SynonymsOf(name).FirstOrDefault(wanted.Contains) is { } synonym)
                found[name] = synonym;
        }

        return found;
    }
}
