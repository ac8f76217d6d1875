using System.Globalization;
using System.Text;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>Reads an analysis in the notation of Apertium, or with the plus tags of HFST, foma and xfst.</summary>
internal static class AnalysisParser
{
    private const char RemovedMark = '¬';

    /// <param name="text">The analysis.</param>
    /// <param name="form">Its unit's form, which tells a lemma from a tag before it.</param>
    public static UnitAnalysis Parse(string text, string form)
    {
        bool isRemoved = text is [RemovedMark, not '<', ..] && (text.Contains(':') || !form.StartsWith(RemovedMark));
        (string rest, double cost) = WithoutWeight(isRemoved ? text[1..] : text);
        AnalysisPart[] parts = rest.Contains('<') ? WithAngles(rest, asVersion1: false) : WithPluses(rest, form);
        return new UnitAnalysis(text, Array.ConvertAll(parts, WithPartOfSpeechFirst))
        {
            Cost = cost,
            IsRemoved = isRemoved,
        };
    }

    /// <summary>As models of release 0.2.0 read it: every symbol counts, and the first is the part of speech.</summary>
    public static UnitAnalysis ParseAsVersion1(string text) => new(text, WithAngles(text, asVersion1: true));

    /// <summary>An analysis without its weight, and that weight as a cost; 0 if it has none.</summary>
    private static (string Bare, double Cost) WithoutWeight(string text)
    {
        if (WeightIn(text) is not var (start, opening, close))
            return (text, 0);
        ReadOnlySpan<char> digits = text.AsSpan((start + opening.Length)..close);
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double cost);
        return isNumber && double.IsFinite(cost) ? (text[..start] + text[(close + 1)..], cost) : (text, 0);
    }

    /// <summary>HFST ends an analysis in a weight such as <c>~1.5~</c>, and CG-3 writes <c>&lt;W:1.5&gt;</c>.</summary>
    /// <returns>Where it starts, the mark that opens it, and where the one that closes it is.</returns>
    private static (int Start, string Opening, int Close)? WeightIn(string text)
    {
        const int ShortestWithTildes = 4;
        bool endsInTilde = text.Length >= ShortestWithTildes && text[^1] == '~';
        string opening = endsInTilde ? "~" : "<W:";
        int start = text.AsSpan(0, text.Length - (endsInTilde ? 1 : 0)).LastIndexOf(opening);
        if (start < 0)
            return null;
        int close = endsInTilde ? text.Length - 1 : text.IndexOf('>', start);
        return close < 0 ? null : (start, opening, close);
    }

    /// <summary>Symbols before a lemma are inflectional prefixes, and go after the others.</summary>
    private static AnalysisPart[] WithAngles(string text, bool asVersion1)
    {
        List<AnalysisPart> parts = [];
        List<string> symbols = [];
        var lemma = new StringBuilder();
        int prefixes = 0;

        void EndPart()
        {
            parts.Add(new AnalysisPart(lemma.ToString(), [.. symbols.Skip(prefixes), .. symbols.Take(prefixes)]));
            symbols.Clear();
            lemma.Clear();
            prefixes = 0;
        }

        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == '<' && text.IndexOf('>', at) is > 0 and var close)
            {
                string symbol = text[(at + 1)..close];
                if (asVersion1 || !IsFromGrammar(symbol))
                    symbols.Add(symbol);
                at = close;
            }
            else if (text[at] == '+' && symbols.Count > 0)
            {
                EndPart();
            }
            else
            {
                prefixes = lemma.Length == 0 && !asVersion1 ? symbols.Count : prefixes;
                lemma.Append(text[at] == '\\' && at + 1 < text.Length ? text[++at] : text[at]);
            }
        }

        EndPart();
        return [.. parts];
    }

    /// <summary>A constraint grammar adds functions, dependencies, and traces such as <c>SELECT:12</c>.</summary>
    private static bool IsFromGrammar(string symbol)
    {
        const int ShortestRuleName = 3;
        int nameLength = symbol.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        bool isTrace =
            nameLength >= ShortestRuleName
            && symbol[nameLength] is ':' or '(' or '-'
            && symbol.AsSpan(symbol.IndexOf(':', StringComparison.Ordinal) + 1) is [>= '0' and <= '9', ..]
            && symbol.Contains(':');
        return isTrace || symbol is ['@' or '#' or '§', _, ..];
    }

    /// <summary>
    /// Giella numbers variants and homonyms, and marks misspellings, before the part of speech. It marks that of a
    /// derivation's base with <c>Ex/</c>. The derived word's own then follows the last <c>Der/</c>.
    /// </summary>
    private static AnalysisPart WithPartOfSpeechFirst(AnalysisPart part)
    {
        static bool IsNumbering(string symbol) =>
            symbol is ['v', >= '1' and <= '9'] or ['H', 'o', 'm', >= '1' and <= '9'];

        static bool IsUsage(string symbol) => symbol is ['E', 'r', 'r', '/', ..] or ['U', 's', 'e', '/', ..];

        string[] symbols = part.Symbols;
        int first = symbols.TakeWhile(symbol => IsNumbering(symbol) || IsUsage(symbol)).Count();
        if (first < symbols.Length && symbols[first].StartsWith("Ex/", StringComparison.Ordinal))
            first = Array.FindLastIndex(symbols, symbol => symbol.StartsWith("Der/", StringComparison.Ordinal)) + 1;
        return first > 0 && first < symbols.Length
            ? new AnalysisPart(part.Lemma, [.. symbols[first..], .. symbols[..first]])
            : part;
    }

    /// <summary>A compound, whose members a # parts, is its last member with all their lemmas.</summary>
    private static AnalysisPart[] WithPluses(string text, string form)
    {
        text = WithoutFlags(StreamText.Unescape(text));
        if (!text.Contains('+') && text is [not '[', .., ']'])
            text = text.Replace("[", "+", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal);
        bool isMarkInLemma = text is ['#', ..] || text.AsSpan(0, text.IndexOf('+') + 1).EndsWith("#+");
        string[] members = isMarkInLemma ? [text] : text.Split('#', StringSplitOptions.RemoveEmptyEntries);
        AnalysisPart[] parsed = Array.ConvertAll(members, member => Member(member, form));
        return
        [
            new AnalysisPart(
                string.Concat(parsed.Select(member => member.Lemma)),
                parsed.LastOrDefault(member => member.Symbols.Length > 0)?.Symbols ?? []
            ),
        ];
    }

    /// <summary>
    /// Tags before a lemma start with a capital or a digit. That lemma starts with small letters that are in its form.
    /// </summary>
    private static AnalysisPart Member(string text, string form)
    {
        const int LettersCompared = 2;
        if (text.Length < 2)
            return new AnalysisPart(text, []);

        // The lemma may itself be a plus sign.
        string[] pieces = text[1..].Split('+');
        pieces[0] = text[0] + pieces[0];
        pieces = Array.FindAll(pieces, piece => piece.Length > 0);

        string first = pieces[0].TrimStart('+');
        bool mayBeTag =
            first.Length > 0
            && !char.IsLower(first[0])
            && !form.StartsWith(first[..Math.Min(LettersCompared, first.Length)], StringComparison.OrdinalIgnoreCase);
        bool MayBeLemma(string piece) =>
            char.IsLower(piece[0])
            && piece.Length >= LettersCompared
            && form.Contains(piece[..LettersCompared], StringComparison.OrdinalIgnoreCase);

        int lemma = mayBeTag ? Math.Max(0, Array.FindIndex(pieces[..^1], MayBeLemma)) : 0;
        return new AnalysisPart(
            pieces[lemma],
            [.. pieces[(lemma + 1)..], .. pieces[..lemma].Select(prefix => prefix.TrimStart('+'))]
        );
    }

    /// <summary>A flag diacritic, such as <c>@P.Px.add@</c>, steers the analyser and is no tag.</summary>
    private static string WithoutFlags(string text)
    {
        int start = text.IndexOf('@');
        while (start >= 0 && text.IndexOf('@', start + 1) is > 0 and var end)
        {
            bool isFlag = text.AsSpan(start..end) is ['@', >= 'A' and <= 'Z', '.', ..];
            if (isFlag)
                text = text.Remove(start, end + 1 - start);

            // The second mark of something else may be the first of a flag.
            start = isFlag ? text.IndexOf('@', start) : end;
        }

        return text;
    }
}
