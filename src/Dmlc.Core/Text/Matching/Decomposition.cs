using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace Dmlc.Text.Matching;

/// <summary>What Unicode says that a character is made of.</summary>
internal static class Decomposition
{
    private static readonly ConcurrentDictionary<int, string> Parts = [];

    /// <summary>
    /// Malayalam's chillus and Bengali's khanda ta, which older text writes as a consonant, a virama and a joiner.
    /// </summary>
    private const string DeadConsonants = "ൺൻർൽൾൿৎ";

    private static readonly string[] SpelledOut = ["ണ്", "ന്", "ര്", "ല്", "ള്", "ക്", "ত্"];

    /// <summary>Whether it stands on the letter before it, as an accent or an Arabic vowel does.</summary>
    public static bool IsMark(Rune character) =>
        !character.IsAscii && Rune.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark;

    /// <summary>A letter and then its marks. Any other character, such as a Korean syllable, stays whole.</summary>
    public static string Of(Rune character) => Parts.GetOrAdd(character.Value, static value => Decompose(new(value)));

    /// <summary>
    /// The ordinary letters of a ligature, or of a wide or a positional form; nothing for an invisible character; and
    /// the keyboard's hyphen for any other. It is null for a character that is no such variant.
    /// </summary>
    public static string? OrdinaryForm(Rune character)
    {
        if (character.IsAscii)
            return null;
        if (Characters.IsIgnorable(character))
            return "";
        if (Characters.IsHyphen(character))
            return "-";
        if (character.IsBmp && DeadConsonants.IndexOf((char)character.Value) is >= 0 and var dead)
            return SpelledOut[dead];
        bool isVariant =
            character.Value is 'Ĳ' or 'ĳ' or 'ſ' or 'և' or (>= 'Ǆ' and <= 'ǌ') or (>= 0xFB00 and <= 0xFFDC)
            && Rune.IsLetter(character);
        return isVariant ? Normalization.Compose(character.ToString(), NormalizationForm.FormKC) : null;
    }

    /// <summary>A word in small letters, with none of the marks and signs that spellings differ in.</summary>
    public static string Skeleton(string word, int wantedLetters = int.MaxValue)
    {
        var letters = new StringBuilder(word.Length);
        foreach (Rune character in word.EnumerateRunes())
        {
            foreach (Rune part in (OrdinaryForm(character) ?? Of(character)).EnumerateRunes())
            {
                if (Characters.IsLetter(part) && Rune.GetUnicodeCategory(part) != UnicodeCategory.ModifierLetter)
                    letters.Append(Rune.ToLowerInvariant(part).ToString());
                if (letters.Length >= wantedLetters)
                    return letters.ToString();
            }
        }

        return letters.ToString();
    }

    private static string Decompose(Rune character)
    {
        string whole = character.ToString();
        string parts = Normalization.Compose(whole, NormalizationForm.FormD);
        return parts.EnumerateRunes().Skip(1).All(IsMark) ? parts : whole;
    }
}
