using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Dmlc.Storage;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>
/// Splits prose into tokens by Unicode's character categories. It knows no language: the dictionary decides what stays
/// whole ("New York") and where a word parts ("do" + "n't", "l'" + "eau"). A word's last full stop is left to <see
/// cref="FullStops"/>.
/// </summary>
/// <param name="known">The dictionary's words.</param>
/// <param name="isApostropheLetter">Whether an apostrophe at a word's edge belongs to it.</param>
/// <param name="unspaced">Splits scripts without spaces. If it is null, a run of those is one token.</param>
internal sealed class ProseTokenizer(KnownWords known, bool isApostropheLetter, UnspacedSplitter? unspaced)
{
    private const int LongestEntry = 96;

    private readonly ListConventions conventions = known.Conventions;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<byte> text, Extent line, Buffer<Extent> tokens)
    {
        text = text[..line.End];
        for (int at = line.Start; at < text.Length;)
        {
            ReadOnlySpan<byte> rest = text[at..];
            Rune first = First(rest);
            if (IsSpace(first))
            {
                at += Width(rest);
                continue;
            }

            bool isUnspaced = Clusters.IsUnspaced(first) && IsWordPart(first);
            var token = new Extent(
                at,
                isUnspaced
                    ? Clusters.RunLength(rest)
                    : TokenLength(rest, followsWord: at > line.Start && IsWordPart(Last(text[..at])))
            );
            if (isUnspaced && unspaced is not null)
                unspaced.Split(text, token, tokens);
            else if (first.Value == '_' || text[token.End - 1] == '_')
                AddWithoutUnderscores(text, token, tokens);
            else if (!IsInvisible(text[at..token.End]))
                tokens.Add(token);
            at = token.End;
        }
    }

    /// <summary>A mark of direction may stand alone, or after punctuation.</summary>
    private static bool IsInvisible(ReadOnlySpan<byte> token) =>
        token[0] >= 0x80
        && TrimEnd(token, static rune => Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format).IsEmpty;

    /// <summary>Plain text has underscores around what is in italics, and a last one may follow punctuation.</summary>
    private void AddWithoutUnderscores(ReadOnlySpan<byte> text, Extent token, Buffer<Extent> tokens)
    {
        ReadOnlySpan<byte> whole = text[token.Start..token.End];
        ReadOnlySpan<byte> bare = whole.Trim((byte)'_');
        bool touchesMark = !IsSpace(Last(text[..token.Start])) || !IsSpace(First(text[token.End..]));
        bool isMarkup = bare.IsEmpty ? whole.Length == 1 && touchesMark && token.Start > 0 : !bare.Contains((byte)'_');
        if (!isMarkup || (!bare.IsEmpty && known.Has(whole)))
            tokens.Add(token);
        else if (!bare.IsEmpty)
            Split(text, new Extent(token.Start + whole.IndexOf(bare), bare.Length), tokens);
    }

    private static bool IsJoiner(Rune rune) => IsHyphen(rune) || IsApostrophe(rune);

    /// <summary>
    /// The longest entry that starts here; or else a listed part of the word; or else the word or mark itself.
    /// </summary>
    private int TokenLength(ReadOnlySpan<byte> text, bool followsWord)
    {
        int letters = TokenShapes.AsciiLettersLength(text);
        bool isPlainWord = letters > 0 && text[letters..] is [] or [(byte)' ', ..];
        if (isPlainWord && !conventions.MayStartPhrase(text[..letters]))
            return letters;

        int whole = TokenShapes.TokenLength(text);
        int entry = LongestKnown(text, whole);
        int spelled = conventions.Symbols.IsEmpty ? 0 : conventions.Symbols.WordLength(text);
        if (spelled > Math.Max(entry, whole))
            return WithSymbols(text, spelled, entry);

        // An apostrophe at a word's edge is a letter, unless it ends the word before.
        int word = isApostropheLetter && !followsWord ? WithApostrophes(text, whole, entry) : 0;
        if (word > Math.Max(entry, whole))
            return word;

        if (entry > 0)
            return entry;
        return whole <= LongestEntry && !TokenShapes.IsAddress(text) && KnownPart(text[..whole]) is > 0 and var part
            ? part
            : whole;
    }

    /// <summary>A last symbol that may be punctuation is taken for that after a listed word.</summary>
    private int WithSymbols(ReadOnlySpan<byte> text, int spelled, int entry)
    {
        bool endsInPunctuation = text[spelled - 1] is (byte)':' or (byte)'?' or (byte)'!' or (byte)'"';
        bool isListedWithout = entry == spelled - 1 || (spelled > 1 && known.Has(text[..(spelled - 1)]));
        return endsInPunctuation && isListedWithout && !known.Has(text[..spelled]) ? spelled - 1 : spelled;
    }

    /// <summary>
    /// An unlisted word with the apostrophes at its edges. Around a listed word they are quotation marks.
    /// </summary>
    private int WithApostrophes(ReadOnlySpan<byte> text, int whole, int entry)
    {
        int start = IsApostrophe(First(text)) && !IsWordPart(First(text)) ? whole : 0;
        if (!IsLetter(First(text[start..])) || (start == 0 && entry > 0))
            return 0;
        int end = start + TokenShapes.TokenLength(text[start..]);
        int closed = end < text.Length && IsApostrophe(First(text[end..])) ? end + Width(text[end..]) : end;

        bool isQuoted = start > 0 && known.Has(text[start..end]) && ClosesSoon(text[end..]);
        return isQuoted ? 0 : closed;
    }

    /// <summary>Whether an apostrophe follows that no letter does, as at the end of a quotation.</summary>
    private static bool ClosesSoon(ReadOnlySpan<byte> text)
    {
        for (int at = 0; at < Math.Min(text.Length, LongestEntry); at += Width(text[at..]))
        {
            if (IsApostrophe(First(text[at..])) && !IsLetter(First(text[(at + Width(text[at..]))..])))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The longest dictionary entry of at least <paramref name="shortest"/> bytes that ends between words, or 0.
    /// </summary>
    private int LongestKnown(ReadOnlySpan<byte> text, int shortest)
    {
        int best = 0;
        bool isPhrase = false;
        for (int end = shortest; end <= LongestEntry;)
        {
            bool isWordAndFullStop = end == shortest + 1 && text[shortest] == '.' && IsWordPart(First(text));
            if (!isWordAndFullStop && known.Has(text[..end]))
                best = end;
            if (end == text.Length)
                break;

            ReadOnlySpan<byte> rest = text[end..];
            Rune next = First(rest);
            isPhrase = isPhrase || (rest[0] == ' ' && conventions.MayStartPhrase(text[..end]));
            bool mayHideInWord = best == 0 && next.Value is 0x200B or 0xFEFF;
            if (IsSpace(next) && !(isPhrase && rest[0] == ' ') && !mayHideInWord)
                break;
            end += IsWordPart(next) ? TokenShapes.TokenLength(rest) : Width(rest);
        }

        return best;
    }

    /// <summary>Where an unlisted word parts at an apostrophe or a hyphen, or 0.</summary>
    private int KnownPart(ReadOnlySpan<byte> word)
    {
        int lastJoiner = -1;
        for (int at = 0; at < word.Length; at += Width(word[at..]))
            lastJoiner = IsJoiner(First(word[at..])) ? at : lastJoiner;
        if (lastJoiner <= 0)
            return 0;
        if (conventions.PartsAtHyphens && word.IndexOf((byte)'-') is > 0 and var hyphen && !word.ContainsAny("@."u8))
            return known.Has(word[..hyphen]) || KnownPart(word[..hyphen]) == 0 ? hyphen : KnownPart(word[..hyphen]);

        // A listed ending, as in do + n't. Its start must be listed too, unless a mark sets the ending apart.
        for (int at = lastJoiner; at > 0; at--)
        {
            bool endsInEntry = Letters.StartsCharacter(word[at]) && known.Has(word[at..]);
            if (endsInEntry && (known.Has(word[..at]) || StandsApart(First(word[at..]))))
                return at;
        }

        // A listed beginning that ends in its joiner, as in l' + eau.
        for (int at = 2; at < word.Length; at++)
        {
            Rune joiner = Last(word[..at]);
            bool startsWithEntry = Letters.StartsCharacter(word[at]) && IsJoiner(joiner) && known.Has(word[..at]);
            if (startsWithEntry && (StandsApart(joiner) || known.Has(word[at..])))
                return at;
        }

        int tail = lastJoiner + Width(word[lastJoiner..]);
        return !isApostropheLetter && IsElision(word[..tail], word[tail..]) ? tail : 0;
    }

    /// <summary>
    /// Whether an unlisted word with an apostrophe ends as a listed one does, as "dell'" does like "l'".
    /// </summary>
    private bool IsElision(ReadOnlySpan<byte> head, ReadOnlySpan<byte> tail)
    {
        const int FewestLettersAfter = 3;
        if (!IsApostrophe(Last(head)) || Letters.CountOf(tail) < FewestLettersAfter)
            return false;
        for (int start = 1; start < head.Length - Last(head).Utf8SequenceLength; start++)
        {
            if (Letters.StartsCharacter(head[start]) && known.HasExactly(head[start..]))
                return true;
        }

        return false;
    }

    /// <summary>Whether a listed piece with this at its inner edge is a word, even beside an unlisted piece.</summary>
    private bool StandsApart(Rune edge) => !IsWordPart(edge) && !(isApostropheLetter && IsApostrophe(edge));
}
