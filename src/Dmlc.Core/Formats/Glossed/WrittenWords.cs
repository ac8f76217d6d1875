using System.Text;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>Takes the punctuation off the words of a transcription, which keeps it on them.</summary>
internal static class WrittenWords
{
    /// <summary>
    /// Morph lines often repeat these from the text, so they are no letters even if a morph has them.
    /// </summary>
    private const string ClauseMarks = ".,;!?…\"“”«»()[]";

    /// <summary>The same passage, with its text cut into tokens if its file does not do that.</summary>
    public static Passage WithTokens(Passage passage)
    {
        IEnumerable<Token> Cut(string written) => Split(new Token(written, passage.Anchor));
        return passage.Tokens.Count > 0
            ? passage
            : passage with
            {
                Tokens = [.. AlignedLine.Of(passage.Text).Cells.SelectMany(Cut)],
            };
    }

    /// <summary>The marks before a word, the word with its analyses, and the marks after it.</summary>
    public static IEnumerable<Token> Split(Token written)
    {
        string text = written.Text;
        if (WordKinds.Of(text) == WordKind.Mark)
            return text.Length > 0 ? [written] : [];

        // Transcribers put what is no word, such as a pause or a false start, in angle brackets.
        if (text is ['<', .., '>'])
            return [new Token(text, written.Anchor)];

        // Many alphabets use apostrophes, colons or other marks as letters, and the word's morphs show which.
        string inMorphs = string.Concat(written.Approved.Morphs.Select(morph => morph.Form));
        bool morphsHaveApostrophe = inMorphs.EnumerateRunes().Any(Characters.IsApostrophe);
        bool IsLetter(char character)
        {
            if (char.IsSurrogate(character) || Characters.IsWordPart(new Rune(character)))
                return true;
            if (Characters.IsApostrophe(new Rune(character)))
                return inMorphs.Length == 0 || morphsHaveApostrophe;
            return inMorphs.Contains(character) && !ClauseMarks.Contains(character);
        }

        int start = text.TakeWhile(character => !IsLetter(character)).Count();
        int end = text.Length - text.Reverse().TakeWhile(character => !IsLetter(character)).Count();
        if (start >= end)
            return [written];
        return
        [
            .. Marks(text[..start], written),
            written with
            {
                Text = text[start..end],
            },
            .. Marks(text[end..], written),
        ];
    }

    /// <summary>A run of one mark, such as "...", is one token.</summary>
    private static IEnumerable<Token> Marks(string marks, Token word)
    {
        for (int start = 0, length; start < marks.Length; start += length)
        {
            length = marks.Length - start - marks.AsSpan(start).TrimStart(marks[start]).Length;
            if (!char.IsWhiteSpace(marks[start]))
                yield return new Token(marks.Substring(start, length), word.Anchor);
        }
    }
}
