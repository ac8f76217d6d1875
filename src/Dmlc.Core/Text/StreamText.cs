using System.Buffers;

namespace Dmlc.Text;

/// <summary>
/// The text of a unit as Apertium writes it, <c>form/analysis/analysis</c>. It is the token of every analyser's format.
/// </summary>
internal static class StreamText
{
    /// <summary>Bounds the memory for a stream that never ends a sentence.</summary>
    public const int LongestSentence = 2000;

    private static readonly SearchValues<char> Special = SearchValues.Create("\\/<>");

    /// <summary>Giella's tags of these families hold a slash, which hfst-proc does not escape.</summary>
    private static readonly SearchValues<string> SlashedFamilies = SearchValues.Create(
        ["Area", "Cmp", "CmpN", "CmpNP", "Der", "Dial", "Err", "Ex", "Foc", "Gram", "OLang", "Orth", "Sem", "Use"],
        StringComparison.Ordinal
    );

    /// <summary>
    /// Whether text opens like Apertium's stream: units that have tags or the mark of an unknown word.
    /// </summary>
    public static bool OpensStream(ReadOnlySpan<byte> text)
    {
        int caret = text.IndexOf((byte)'^');
        int length = caret < 0 ? -1 : text[caret..].IndexOf((byte)'$');
        if (length < 0)
            return false;

        const int MostSpacesBeforeUnit = 8;
        ReadOnlySpan<byte> before = text[..caret],
            rest = text[caret..];
        bool startsAsProse = before.Count((byte)' ') > MostSpacesBeforeUnit && !before.Contains((byte)'[');
        bool isInTable = rest[..length].Contains((byte)'\t');
        bool hasAnalysis =
            rest.IndexOf(">$"u8) >= 0
            || rest.IndexOf("/*"u8) >= 0
            || rest.IndexOf(">#"u8) >= 0
            || HasPlusTags(rest[..length]);
        return !startsAsProse && !isInTable && rest.Contains((byte)'/') && hasAnalysis;
    }

    /// <summary>
    /// The pieces between a unit's slashes, leaving those that are escaped or, as in <c>&lt;Der/at&gt;</c>, inside a
    /// symbol.
    /// </summary>
    /// <param name="text">The unit.</param>
    /// <param name="partsSymbols">Whether a slash parts even a symbol, as it did in release 0.2.0.</param>
    public static List<string> Split(string text, bool partsSymbols = false)
    {
        List<string> pieces = [];
        int start = 0;
        for (int at = 0; at < text.Length; at += text[at] == '\\' ? 2 : 1)
        {
            // The form comes first, and has no symbols.
            bool keepsSymbols = pieces.Count > 0 && !partsSymbols;
            if (keepsSymbols && text[at] == '<')
                at = EndOfSymbol(text, at);
            if (text[at] != '/')
                continue;
            if (keepsSymbols && IsInPlusTag(text.AsSpan(start), at - start, form: pieces[0]))
                continue;
            pieces.Add(text[start..at]);
            start = at + 1;
        }

        pieces.Add(text[start..]);
        return pieces;
    }

    public static string Escape(string text) =>
        text.AsSpan().ContainsAny(Special)
            ? string.Concat(text.Select(character => Special.Contains(character) ? $"\\{character}" : $"{character}"))
            : text;

    public static string Unescape(string text)
    {
        for (int at = text.IndexOf('\\'); at >= 0 && at + 1 < text.Length; at = text.IndexOf('\\', at + 1))
            text = text.Remove(at, 1);
        return text;
    }

    /// <summary>Whether a reading is the mark of an unknown word, and no lemma that starts with an asterisk.</summary>
    public static bool IsUnknown(string text) =>
        text.Length == 0
        || text.EndsWith("+?", StringComparison.Ordinal)
        || (text[0] == '*' && !text.EndsWith('>') && text is not ['*', '+', _, ..]);

    /// <summary>Whether a unit ends a sentence: by its tag <c>sent</c>, or else by being a terminal mark.</summary>
    public static bool EndsSentence(ReadOnlySpan<byte> unit, bool onlyByTag = false) =>
        unit.IndexOf("<sent>"u8) >= 0
        || (
            !onlyByTag
            && unit.Length > 1
            && unit[Characters.Width(unit)..] is [(byte)'/', ..]
            && Characters.IsTerminal(Characters.First(unit), default)
        );

    /// <summary>Where the symbol that opens here closes. It is the same place if none does.</summary>
    private static int EndOfSymbol(string text, int open)
    {
        int length = text.AsSpan(open + 1).IndexOfAny('<', '>');
        int next = open + 1 + length;
        return length > 0 && text[next] == '>' ? next : open;
    }

    private static bool HasPlusTags(ReadOnlySpan<byte> unit) =>
        unit.IndexOf((byte)'/') is > 0 and var slash && unit[slash..].Contains((byte)'+') && !unit.Contains((byte)'\n');

    /// <summary>Other analysers end a reading in <c>+Cmp</c> too, so what follows must look like no lemma.</summary>
    private static bool IsInPlusTag(ReadOnlySpan<char> readings, int slash, string form)
    {
        const int LettersCompared = 4;
        ReadOnlySpan<char> before = readings[..slash];
        ReadOnlySpan<char> after = readings[(slash + 1)..];
        if (before is [.., '>'] || !before.Contains('+') || after.IsEmpty)
            return false;

        string family = before[(before.LastIndexOf('+') + 1)..].ToString();
        ReadOnlySpan<char> formStart = form.AsSpan(0, Math.Min(LettersCompared, form.Length));
        return SlashedFamilies.Contains(family)
            && (char.IsUpper(after[0]) || family is "Der" or "Foc")
            && !after.StartsWith(formStart, StringComparison.OrdinalIgnoreCase);
    }
}
