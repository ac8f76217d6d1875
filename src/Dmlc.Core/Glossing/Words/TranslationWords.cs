using System.Text.RegularExpressions;
using Dmlc.Documents;

namespace Dmlc.Glossing.Words;

/// <summary>
/// The words of a sentence's free translations, in any language. They are compared with glosses by their first letters,
/// so that "children" supports the gloss "child".
/// </summary>
internal sealed partial class TranslationWords
{
    private const int KeyLetters = 5;

    /// <summary>A shorter word of a longer gloss, such as the "to" of "go.to", says nothing.</summary>
    private const int FewestLetters = 3;

    /// <summary>A translation's word may have an ending of so many letters after a short gloss.</summary>
    private const int EndingLetters = 3;

    private readonly HashSet<ulong> keys = [];

    public TranslationWords(IReadOnlyList<Translation> translations)
    {
        foreach (string word in translations.SelectMany(translation => WordsOf(translation.Text)))
        {
            keys.Add(KeyOf(word));
            int fewestKept = Math.Max(FewestLetters, word.Length - EndingLetters);
            for (int kept = fewestKept; kept < Math.Min(word.Length, KeyLetters); kept++)
                keys.Add(KeyOf(word[..kept]));
        }
    }

    /// <summary>Grammatical glosses are in capitals (Leipzig Glossing Rules, 3), and no translation has them.</summary>
    public static ulong[] KeysOfGloss(string gloss)
    {
        static bool IsGrammatical(string word) => word.Any(char.IsUpper) && !word.Any(char.IsLower);
        string[] words = [.. WordsOf(gloss).Where(word => !IsGrammatical(word))];
        return [.. words.Where(word => word.Length >= FewestLetters || words.Length == 1).Select(KeyOf)];
    }

    /// <summary>Whether they have a word of the gloss of any of these morphemes.</summary>
    public bool Support(int[] chain, Inventory inventory) =>
        Array.Exists(chain, morpheme => Array.Exists(inventory[morpheme].TranslationKeys, keys.Contains));

    private static IEnumerable<string> WordsOf(string text) => Word().Matches(text).Select(match => match.Value);

    private static ulong KeyOf(string word)
    {
        string plain = LetterRow.PlainOf(word.ToLowerInvariant());
        return StableHash.Of(plain.AsSpan(0, Math.Min(KeyLetters, plain.Length)));
    }

    [GeneratedRegex(@"[\p{L}\p{M}]+")]
    private static partial Regex Word();
}
