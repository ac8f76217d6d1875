using Dmlc.Text;

namespace Dmlc.Dictionaries;

/// <summary>What a project's files say of the names of its categories, beyond the entries that use them.</summary>
internal sealed class CategoryNames
{
    private readonly List<string[]> synonyms = [];

    /// <summary>Records all the names of one category.</summary>
    public void AddSynonyms(IEnumerable<string> names) =>
        synonyms.Add([.. names.Select(name => Normalization.Compose(name.Trim())).Where(name => name.Length > 0)]);

    /// <summary>The other names of the category that has this one.</summary>
    public IEnumerable<string> SynonymsOf(string name) =>
        synonyms.Where(names => names.Contains(name)).SelectMany(names => names).Where(other => other != name);
}
