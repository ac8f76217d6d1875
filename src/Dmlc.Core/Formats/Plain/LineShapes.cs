namespace Dmlc.Formats.Plain;

/// <summary>What a file's first lines show of its layout, where several formats need to know.</summary>
internal static class LineShapes
{
    /// <summary>
    /// Most lines are a word and a few columns. Or they are lone words, and then a few of them could be short
    /// sentences, so there must be many, or empty lines between groups of them.
    /// </summary>
    public static bool HasTokenPerLine(FileStart start)
    {
        const int ManyLines = 20;
        bool hasGroups = HasGroups(start.Lines);
        bool IsWordAndTag(string line) => HasColumns(line) || (hasGroups && HasSpacedTag(line));
        if (start.HasTenths(8, IsWordAndTag))
            return true;
        bool areMostlyWords = start.HasTenths(8, line => IsWordAndTag(line) || IsLoneWord(line));
        bool areNoSentences = start.FilledLines.Length >= ManyLines || hasGroups;
        return areMostlyWords && areNoSentences && !AreSlashed(start.Lines);
    }

    /// <summary>Nearly all of the first hundred tokens end in a slash and a tag.</summary>
    public static bool AreSlashed(string[] lines)
    {
        const int EnoughTokens = 100;
        if (!Array.Exists(lines, line => line.Contains('/')))
            return false;
        List<string> tokens = [];
        foreach (string line in lines.TakeWhile(_ => tokens.Count <= EnoughTokens))
            tokens.AddRange(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return tokens.Count >= 2 && tokens.Count(HasTag) * 10 >= tokens.Count * 9;
    }

    private static bool HasColumns(string line) =>
        line.Count('\t') is > 0 and <= 3 && !line.AsSpan(line.IndexOf('\t')).Contains(' ');

    /// <summary>Such as "saw&lt;TAB&gt;Transitive verb".</summary>
    private static bool HasSpacedTag(string line) =>
        line.IndexOf('\t') is > 0 and var tab
        && !line.AsSpan(0, tab).Contains(' ')
        && line.Count(' ') is > 0 and <= 2
        && char.IsLetter(line[^1]);

    private static bool IsLoneWord(string line) => !line.AsSpan().ContainsAny('\t', ' ');

    /// <summary>Whether an empty line follows two full ones, before the end.</summary>
    private static bool HasGroups(string[] lines)
    {
        for (int at = 2; at < lines.Length - 1; at++)
        {
            if (lines[at].Length == 0 && lines[at - 1].Length > 0 && lines[at - 2].Length > 0)
                return true;
        }

        return false;
    }

    /// <summary>A digit beside the slash shows a date or a fraction.</summary>
    private static bool HasTag(string token)
    {
        int slash = token.LastIndexOf('/');
        char beside = slash + 1 < token.Length ? token[slash + 1] : token[0];
        return slash > 0 && !char.IsAsciiDigit(beside);
    }
}
