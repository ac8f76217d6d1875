using Dmlc.Input.Tables;

namespace Dmlc.Formats.WordLists;

/// <summary>
/// Finds the cells that list several tags, as "NOUN, VERB" and "NOUN/VERB" do. A cell is a list only if its parts are
/// tags on other rows, since one tag may have spaces, slashes or commas too.
/// </summary>
internal sealed class TagLists
{
    private static readonly char[] ListMarks = [' ', ',', ';', '/'];

    /// <summary>The atoms of categorial grammar, where NP/N is one tag.</summary>
    private static readonly string[] Atoms = ["S", "N", "NP", "PP"];

    private readonly Dictionary<int, string[]> lists = [];

    public TagLists(Table table, int column)
    {
        int[] uses = table.Uses(column);
        Dictionary<int, string> tags = [];
        for (int cell = 1; cell < uses.Length; cell++)
        {
            if (uses[cell] > 0)
                tags[cell] = table.Cells.Text(cell);
        }

        HashSet<string> known = [.. tags.Values];
        bool isCategorial = known.Any(tag => tag.Contains('\\'));
        foreach ((int cell, string tag) in tags)
        {
            if (tag.AsSpan().ContainsAny(ListMarks) && PartsOf(tag, known, isCategorial) is { } parts)
                lists[cell] = parts;
        }
    }

    /// <summary>The tags that a cell lists, or null if it is one tag.</summary>
    public string[]? Of(int cell) => lists.Count == 0 ? null : lists.GetValueOrDefault(cell);

    private static string[]? PartsOf(string cell, HashSet<string> known, bool isCategorial)
    {
        string[] Split(char[] marks) =>
            cell.Split(marks, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        string[] parts = Split(ListMarks[1..]);
        if (cell.Contains('/') && (isCategorial || parts.All(part => Atoms.Contains(part.Split('[')[0]))))
            return null;
        if (parts.Length > 1 && parts.All(known.Contains))
            return parts;
        if (Split(ListMarks) is [_, _, ..] words && words.All(known.Contains))
            return words;

        // One of the alternatives may be the only word of its class.
        string[] alternatives = Split(['/']);
        bool areNames = alternatives.All(part =>
            part.Length > 1 && part.All(letter => char.IsLetter(letter) || letter == ' ')
        );
        return alternatives.Length == 2 && areNames && alternatives.Any(known.Contains) ? alternatives : null;
    }
}
