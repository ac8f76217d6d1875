using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Dictionaries;

/// <summary>Which names mean one category, by a project's ranges file or by what training matched.</summary>
internal sealed class CategoryNames
{
    private readonly List<string[]> synonyms = [];

    public bool IsEmpty => synonyms.Count == 0;

    public static CategoryNames Read(BinaryInput input)
    {
        var names = new CategoryNames();
        for (int left = input.ItemCount(); left > 0; left--)
            names.AddSynonyms(input.Texts());
        return names;
    }

    public void Write(BinaryOutput output)
    {
        output.Value(synonyms.Count);
        synonyms.ForEach(names => output.Texts(names));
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
        foreach ((string name, string other) in pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            more.AddSynonyms([name, other]);
        return more;
    }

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
