namespace Dmlc.Formats.Markup;

/// <summary>Tells a file of XML or HTML from a text that only starts with a word such as <c>&lt;unk&gt;</c>.</summary>
internal static class MarkupSigns
{
    public static bool AreIn(FileStart start)
    {
        string root = start.XmlRoot;
        // Markdown may start with a piece of HTML.
        if (root.Length == 0 || MarkdownFormat.IsNamedSo(start))
            return false;
        string first = start.FilledLines[0];
        bool isDeclared = first is ['<', '?' or '!', ..] || root is "html" or "HTML" or "TEI";

        // Language models mark their tokenized sentences with <s>, and a tab shows a word and its tag.
        bool isMarkedSentence = first.StartsWith("<s> ", StringComparison.Ordinal);
        bool isTaggedWord = !isDeclared && first.Contains('\t');
        if (isMarkedSentence || isTaggedWord)
            return false;

        bool isClosed = start.Lines.Any(line => line.EndsWith($"</{root}>", StringComparison.Ordinal));
        bool hasAttributes = first.EndsWith('>') && first.Contains('=');
        return isDeclared || isClosed || hasAttributes || IsNamedAsPage(start);
    }

    public static bool IsNamedAsPage(FileStart start) => start.HasExtension(".html", ".htm", ".xhtml");
}
