using System.Globalization;

namespace Dmlc.Documents;

/// <summary>
/// Finds a sentence again after its file has been edited elsewhere, written in another format, or cut into other
/// tokens.
/// </summary>
/// <param name="Text">The name of its file, without any folder.</param>
/// <param name="Speaker">
/// In a glossed text, whose formats put the speakers' turns in different orders; or empty.
/// </param>
/// <param name="Letters">Its text without spaces and punctuation.</param>
/// <param name="Repeat">How many sentences of the same speaker and letters come before it.</param>
internal sealed record SentenceKey(string Text, string Speaker, string Letters, int Repeat)
{
    public static string LettersOf(string word)
    {
        static bool IsKept(char character) =>
            !(char.IsPunctuation(character) || char.IsSymbol(character) || char.IsWhiteSpace(character))
            && char.GetUnicodeCategory(character) is not (UnicodeCategory.Control or UnicodeCategory.Format);
        return word.All(IsKept) ? word : string.Concat(word.Where(IsKept));
    }
}

/// <summary>Gives the sentences of one file their keys. They must come in their order.</summary>
internal sealed class SentenceKeys(string path)
{
    private readonly string text = Path.GetFileName(path);
    private readonly Dictionary<(string Speaker, string Letters), int> repeats = [];

    /// <param name="speaker">Null if there is none.</param>
    /// <param name="words">In Unicode's composed form.</param>
    public SentenceKey Next(string? speaker, IEnumerable<string> words)
    {
        (string Speaker, string Letters) said = (speaker ?? "", string.Concat(words.Select(SentenceKey.LettersOf)));
        int repeat = repeats.GetValueOrDefault(said);
        repeats[said] = repeat + 1;
        return new SentenceKey(text, said.Speaker, said.Letters, repeat);
    }
}
