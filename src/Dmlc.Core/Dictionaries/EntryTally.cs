using Dmlc.Settings;

namespace Dmlc.Dictionaries;

/// <summary>Why an entry of a lexicon gives no word. Its text follows a count, as in "3 with no tag yet".</summary>
internal sealed record UnusedCause(string Text)
{
    public static readonly UnusedCause NoTag = new("with no tag yet");
    public static readonly UnusedCause NoForm = new("with no written form");
    public static readonly UnusedCause Affix = new("for affixes, which serve only inside words");
    public static readonly UnusedCause NoWord = new("for letters, parts of words or redirects");
    public static readonly UnusedCause Deleted = new("marked as deleted");
    public static readonly UnusedCause Renamed = new("with a tag that the map of tags drops");
    public static readonly UnusedCause Pattern = new("for patterns");
    public static readonly UnusedCause OnlyGenerated = new("for generating alone");
    public static readonly UnusedCause NotAlone = new("for forms that are forbidden, or stand only in compounds");
    public static readonly UnusedCause Undecodable = new("with bytes that are not in the file's encoding");
}

/// <summary>Counts the entries of one file that are used, and those that are not, by cause.</summary>
/// <param name="namesAll">Whether each unused one is named. Otherwise only the first of each cause is.</param>
internal sealed class EntryTally(bool namesAll)
{
    private readonly OrderedDictionary<UnusedCause, UnusedEntries> unused = [];
    private int used;

    public void Use() => used++;

    public void Skip(UnusedCause cause, string word, long line)
    {
        if (!unused.TryGetValue(cause, out UnusedEntries? entries))
            unused[cause] = entries = new UnusedEntries();
        entries.Count++;
        if (namesAll || entries.Count == 1)
            entries.Names.Add($"{InputException.Quote(word)} on line {line}");
    }

    /// <summary>A line for the whole file, and then any for single entries.</summary>
    public IEnumerable<string> Report(string file)
    {
        int all = used + unused.Values.Sum(entries => entries.Count);
        if (all == used)
            return all == 0 ? [] : [$"{file}: used {(all == 1 ? "its one entry" : $"all {Number(all)} entries")}."];

        string Summary(UnusedCause cause) =>
            $"{Number(unused[cause].Count)} {cause.Text}" + (namesAll ? "" : $", as {unused[cause].Names[0]}");
        string counts =
            $"{file}: used {Number(used)} of {Number(all)} entries as words. "
            + $"The rest are {string.Join("; ", unused.Keys.Select(Summary))}.";
        if (!namesAll)
            return [Setting.AreFlags && all - used > unused.Count ? $"{counts} {Setting.Verbose} names them." : counts];
        return unused
            .SelectMany(group =>
                group.Value.Names.Select(name => $"{file}: {name} is one of the entries {group.Key.Text}.")
            )
            .Prepend(counts);
    }

    private static string Number(int count) => FormattableString.Invariant($"{count:N0}");

    private sealed class UnusedEntries
    {
        public int Count { get; set; }

        public List<string> Names { get; } = [];
    }
}
