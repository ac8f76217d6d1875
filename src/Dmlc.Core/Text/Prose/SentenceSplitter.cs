using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>Turns the tokens of paragraphs into a block's sentences. It serves one block, on one thread.</summary>
internal sealed class SentenceSplitter(TextBlock block, KnownWords known, TextHabits habits, FullStops fullStops)
{
    /// <summary>Unicode's paragraph separator, which stands for a line break inside a passage.</summary>
    public const char LineBreak = '\u2029';

    /// <summary>The index of the sentence's first token in the block.</summary>
    private int firstToken;

    /// <summary>
    /// Whether the sentence's first letter is small, so that the next one's may be. It is null before that letter.
    /// </summary>
    private bool? startsSmall;

    /// <summary>The mark that may have ended the sentence, while only closing quotes have followed it.</summary>
    private Extent? terminal;

    private bool isInStraightQuotes;

    private bool HasCapitals => !habits.LacksCapitals && startsSmall != true;

    /// <param name="tokens">Those of one paragraph.</param>
    /// <param name="isOneSentence">Whether the file says that it is.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Extent> tokens, bool isOneSentence)
    {
        ReadOnlySpan<byte> text = block.Text[..(tokens.IsEmpty ? 0 : tokens[^1].End)];
        isInStraightQuotes = false;
        for (int index = 0; index < tokens.Length; index++)
        {
            Extent token = tokens[index];
            if (index > 0 && !isOneSentence && StartsSentence(text, tokens[index - 1], token))
                EndSentence();

            Rune first = First(text[token.Start..]);
            if (!IsWordPart(first) && !IsWordPart(Last(text[..token.End])))
            {
                AddMark(text, token, first);
                continue;
            }

            terminal = null;
            startsSmall ??= Rune.IsLetter(first) ? Rune.IsLower(first) : null;
            index += AddWord(text, tokens[index..]) - 1;
        }

        EndSentence();
    }

    /// <summary>Whether a paragraph goes on with a small letter, after any dashes and opening quotes.</summary>
    private static bool GoesOnSmall(ReadOnlySpan<byte> rest)
    {
        const int MostMarks = 8;
        for (int marks = 0; marks < MostMarks && !rest.IsEmpty && !IsWordPart(First(rest)); marks++)
            rest = rest[Width(rest)..];
        return Rune.IsLower(First(rest));
    }

    private void EndSentence()
    {
        block.EndSentence();
        (firstToken, startsSmall, terminal) = (block.Words.Count, null, null);
    }

    private void AddMark(ReadOnlySpan<byte> text, Extent token, Rune first)
    {
        Rune before = Last(TrimEnd(text[..token.Start], static rune => IsSpace(rune) || MayClose(rune)));
        if (IsTerminal(first, before) && IsTerminal(Last(text[..token.End]), before))
            terminal = token;
        else if (!MayClose(first))
            terminal = null;
        isInStraightQuotes ^= first.Value == '"';
        block.Words.Add(token);
    }

    /// <summary>Returns how many tokens the word took.</summary>
    private int AddWord(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens)
    {
        Extent word = tokens[0];
        if (known.Conventions.HasPhrases && AddPhrase(text, tokens) is > 0 and var phrase)
            return phrase;
        bool touchesMark = tokens.Length > 1 && tokens[1] == new Extent(word.End, 1);
        if (touchesMark && text[word.End] == '.')
        {
            Extent dotted = word with { Length = word.Length + 1 };
            FullStop stop = fullStops.Judge(
                block[dotted],
                text[dotted.End..],
                block.Words.Count == firstToken,
                HasCapitals
            );
            block.Words.Add(stop.IsPartOfWord ? [dotted] : tokens[..2]);
            terminal = stop.MayEndSentence ? tokens[1] : null;
            return 2;
        }

        int second = touchesMark && text[word.End] == '-' ? 2 : 1;
        bool mayBeDivided =
            second < tokens.Length
            && text[tokens[second - 1].End] is <= (byte)' ' or 0xE2
            && text[..tokens[second - 1].End] is [.., (byte)'-' or 0xAD];
        if (mayBeDivided && TryJoin(text, Extent.Between(word.Start, tokens[second - 1].End), tokens[second]))
            return second + 1;
        block.Words.Add(word);
        return 1;
    }

    /// <summary>
    /// Adds the longest entry of several words that has more than one plain space between two of them, as at a line's
    /// end. It returns how many tokens that took, which may be none.
    /// </summary>
    private int AddPhrase(ReadOnlySpan<byte> text, ReadOnlySpan<Extent> tokens)
    {
        const int MostTokens = 8;
        ReadOnlySpan<byte> first = block[tokens[0]];
        if (!known.Conventions.MayStartPhrase(first.IndexOf((byte)' ') is > 0 and var space ? first[..space] : first))
            return 0;
        List<byte> phrase = [.. first];
        (int taken, int length, bool isSpacedOtherwise) = (0, 0, false);
        for (int next = 1; next < Math.Min(tokens.Length, MostTokens); next++)
        {
            ReadOnlySpan<byte> gap = text[tokens[next - 1].End..tokens[next].Start];
            isSpacedOtherwise |= gap is not ([] or [(byte)' ']);
            phrase.AddRange(gap.IsEmpty ? block[tokens[next]] : [(byte)' ', .. block[tokens[next]]]);
            if (isSpacedOtherwise && known.Has(CollectionsMarshal.AsSpan(phrase)))
                (taken, length) = (next + 1, phrase.Count);
        }

        if (taken > 0)
        {
            block.AddRespelled(
                Extent.Between(tokens[0].Start, tokens[taken - 1].End),
                CollectionsMarshal.AsSpan(phrase)[..length]
            );
        }

        return taken;
    }

    /// <summary>
    /// Joins a word that a hyphen divides at a line's end. It keeps the hyphen if it is known only with one, or if only
    /// its first part is known.
    /// </summary>
    private bool TryJoin(ReadOnlySpan<byte> text, Extent head, Extent tail)
    {
        bool IsKnown(ReadOnlySpan<byte> word) => known.Has(word) || habits.Of(word) != default;

        ReadOnlySpan<byte> gap = text[head.End..tail.Start];
        bool endsLine = gap.Contains((byte)'\n') || gap.IndexOf("\u2029"u8) >= 0;
        ReadOnlySpan<byte> start = TrimEnd(block[head], static rune => rune.Value is '-' or 0xAD);
        if (!endsLine || start.Length == head.Length || !IsLetter(First(start)) || !IsLetter(First(block[tail])))
            return false;

        byte[] joined = [.. start, .. block[tail]];
        byte[] hyphenated = [.. start, (byte)'-', .. block[tail]];
        bool keepsHyphen = !known.Has(joined) && IsKnown(hyphenated);
        bool startsWithWord = block[head][^1] == '-' && known.Has(start) && !IsKnown(joined);
        bool areTwoWords = Rune.IsUpper(First(block[tail])) || (known.Has(block[tail]) && block[head][^1] == '-');
        if (areTwoWords && !keepsHyphen && !IsKnown(joined))
            return false;
        block.AddRespelled(Extent.Between(head.Start, tail.End), keepsHyphen || startsWithWord ? hyphenated : joined);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsSentence(ReadOnlySpan<byte> text, Extent previous, Extent token)
    {
        if (terminal is { } mark && FollowsTerminal(text, mark, previous, token))
            return true;
        bool hasWideGap = token.Start - previous.End > 2;
        return hasWideGap
            && text[previous.End..token.Start].IndexOf("\u2029"u8) >= 0
            && !GoesOnSmall(text[token.Start..]);
    }

    private bool FollowsTerminal(ReadOnlySpan<byte> text, Extent mark, Extent previous, Extent token)
    {
        Rune first = First(text[token.Start..]);
        bool touches = token.Start == previous.End;
        bool isMarkOfSameSentence = IsTerminal(first, default) || first.Value is ',' or ';' or ':' or '，' or '、';
        if (isMarkOfSameSentence || Closes(text, token, first, touches))
            return false;

        bool followsQuote = previous != mark;
        if (touches)
        {
            // Japanese goes on after a quotation with a particle.
            bool needsNoSpace = text[mark.Start] >= 0x80 || Clusters.IsUnspaced(first);
            bool isEllipsis = First(text[mark.Start..]).Value is '…' or '.';
            return needsNoSpace
                && !isEllipsis
                && !(followsQuote && Clusters.KindOf(first) == ClusterKind.Hiragana)
                && !Rune.IsLower(first);
        }

        bool isFirm = !followsQuote && (mark.Length == 1 || First(text[mark.Start..]).Value is not ('…' or '.'));
        return !GoesOnSmall(text[token.Start..]) || (isFirm && !HasCapitals);
    }

    /// <summary>French sets a closing mark off by a space, so one that touches no next word closes too.</summary>
    private bool Closes(ReadOnlySpan<byte> text, Extent token, Rune mark, bool touchesLast)
    {
        if (!MayClose(mark) || token.Length > mark.Utf8SequenceLength)
            return false;
        bool touchesNext = token.End < text.Length && !IsSpace(First(text[token.End..]));
        if (Rune.GetUnicodeCategory(mark) == UnicodeCategory.InitialQuotePunctuation)
            return touchesLast && !(touchesNext && IsWordPart(First(text[token.End..])));
        if (touchesLast)
            return true;
        return mark.Value == '"'
            ? isInStraightQuotes && !touchesNext
            : !touchesNext || !IsWordPart(First(text[token.End..]));
    }
}
