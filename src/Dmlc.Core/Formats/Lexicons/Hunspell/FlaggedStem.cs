namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>A line of Hunspell's word list.</summary>
/// <param name="Line">Its number.</param>
/// <param name="Text">The stem.</param>
/// <param name="Flags">Those of its affixes, and its own properties.</param>
/// <param name="Tags">The values of its <c>po:</c> fields.</param>
internal sealed record FlaggedStem(long Line, string Text, int[] Flags, string[] Tags)
{
    /// <summary>It is null for a comment, which starts with a space, a tab or a number sign.</summary>
    public static FlaggedStem? Parse(long number, string line, AffixFile affixes)
    {
        if (line.Length == 0 || char.IsWhiteSpace(line[0]) || line[0] == '#')
            return null;
        int end = FieldsStart(line);
        string entry = line[..end].TrimEnd();

        // A slash at the start, or after a backslash, belongs to the stem.
        int slash = 1;
        while (slash < entry.Length && (entry[slash] != '/' || entry[slash - 1] == '\\'))
            slash++;
        string text = entry[..slash].Replace("\\/", "/", StringComparison.Ordinal);
        int[] flags = slash < entry.Length ? affixes.FlagsIn(entry[(slash + 1)..].Split(' ')[0]) : [];
        return new FlaggedStem(
            number,
            affixes.WithoutIgnored(text),
            flags,
            end < line.Length ? affixes.TagsIn(line[end..]) : []
        );
    }

    /// <summary>
    /// A stem may have spaces, so its fields start at a tab, or at a space before a name such as <c>po:</c> or before
    /// the number of an alias.
    /// </summary>
    private static int FieldsStart(string line)
    {
        int alias = line.AsSpan().TrimEnd().TrimEnd("0123456789").Length - 1;
        for (int at = 1; at < line.Length; at++)
        {
            if (line[at] == '\t' || (line[at] == ' ' && (at == alias || line.AsSpan(at) is [_, _, _, ':', ..])))
                return at;
        }

        return line.Length;
    }
}
