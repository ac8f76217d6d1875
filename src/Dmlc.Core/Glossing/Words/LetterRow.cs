using System.Text;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Glossing.Words;

/// <summary>
/// A word as a row of letters, each with its accents. A hyphen or a space between two letters is no letter itself.
/// </summary>
internal sealed class LetterRow
{
    /// <summary>By character: the same without its accents, or 0 until it is first met.</summary>
    private static readonly char[] Bases = new char[char.MaxValue + 1];

    /// <summary>By letter: where it starts and ends in <see cref="Text"/>.</summary>
    private readonly int[] starts,
        ends;

    public LetterRow(string word)
    {
        (Text, starts, ends) = (word, new int[word.Length], new int[word.Length]);
        char[] plain = new char[word.Length];
        int count = 0;
        for (int at = 0; at < word.Length; at++)
        {
            if (IsJoiner(word[at]))
                continue;
            if (count == 0 || !IsAccent(word[at]))
            {
                starts[count] = at;
                plain[count++] = BaseOf(word[at]);
            }

            ends[count - 1] = at + 1;
        }

        Plain = new string(plain, 0, count);
    }

    public string Text { get; }

    /// <summary>The word without accents, with one character for each letter.</summary>
    public string Plain { get; }

    public int Count => Plain.Length;

    public static string PlainOf(string word) => new LetterRow(word).Plain;

    /// <summary>Whether a morph may start at a letter. A character outside the basic plane counts as two.</summary>
    public bool MayCutAt(int letter) => letter == Count || !char.IsLowSurrogate(Plain[letter]);

    /// <summary>Whether a hyphen or a space stands between a letter and the one before it.</summary>
    public bool IsDividedAt(int letter) => letter > 0 && letter < Count && ends[letter - 1] < starts[letter];

    public ReadOnlySpan<char> Slice(int start, int end) =>
        start == end ? [] : Text.AsSpan(starts[start], ends[end - 1] - starts[start]);

    public string Piece(int start, int end) => Slice(start, end).ToString();

    /// <summary>The same word with some letters taken out.</summary>
    public LetterRow Without(int start, int end) => new(string.Concat(Slice(0, start), Slice(end, Count)));

    private static bool IsJoiner(char character) => character == ' ' || Morph.IsMark(character);

    /// <summary>
    /// The combining marks of Latin, Greek and Cyrillic. The vowel signs of other scripts are letters.
    /// </summary>
    private static bool IsAccent(char character) => character is >= '\u0300' and <= '\u036F';

    /// <summary>Keyboards give an apostrophe in several shapes, and those differ as little as accents do.</summary>
    private static char BaseOf(char character)
    {
        if (character is '’' or 'ʼ' or 'ꞌ')
            return '\'';
        if (char.IsAscii(character))
            return character;
        if (Bases[character] == 0)
        {
            string parts = Normalization.Compose(character.ToString(), NormalizationForm.FormD);
            Bases[character] = parts.Skip(1).All(IsAccent) ? parts[0] : character;
        }

        return Bases[character];
    }
}
