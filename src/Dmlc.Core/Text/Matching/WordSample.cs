using Dmlc.Storage;

namespace Dmlc.Text.Matching;

/// <summary>
/// A part of the words of a long list and of its text. It goes by a word's first letters, without their case and
/// marks, so that two spellings of a word are usually both in it or both out.
/// </summary>
/// <param name="listedWords">The size of the list.</param>
internal sealed class WordSample(int listedWords)
{
    private const int UsualWords = 100_000;
    private const int LettersCompared = 3;

    /// <summary>Knuth's multiplier, which spreads neighbouring letters over all the parts.</summary>
    private const uint Multiplier = 2_654_435_761;

    private readonly uint parts = 1 + (uint)(listedWords / UsualWords);

    public bool Has(WordTable words, int word)
    {
        if (parts == 1)
            return true;
        uint hash = 0;
        foreach (char letter in Decomposition.Skeleton(words.Text(word), LettersCompared))
            hash = (hash + letter) * Multiplier;
        return (hash >> 16) % parts == 0;
    }
}
