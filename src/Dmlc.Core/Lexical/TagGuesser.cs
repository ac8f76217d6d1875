using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical;

/// <summary>Tags for one word, ascending, with shares that add up to 1. It is filled again and again.</summary>
internal sealed class Guess
{
    public Buffer<int> Tags { get; } = new();

    public Buffer<double> Shares { get; } = new();

    public double LargestShare
    {
        get
        {
            double largest = 0;
            foreach (double share in Shares.Span)
                largest = Math.Max(largest, share);
            return largest;
        }
    }

    public void Clear()
    {
        Tags.Clear();
        Shares.Clear();
    }

    public void Add(int tag, double share)
    {
        Tags.Add(tag);
        Shares.Add(share);
    }

    /// <summary>Replaces the content by the tags that score at least a share of the best.</summary>
    public void KeepLikely(float[] scores, float leastOfBest)
    {
        float least = 0;
        foreach (float score in scores)
            least = float.MaxNative(least, score);
        least *= leastOfBest;
        double total = 0;
        foreach (float score in scores)
            total += score >= least ? score : 0;
        double sum = (float)total;
        Clear();
        for (int tag = 0; tag < scores.Length; tag++)
        {
            if (scores[tag] >= least)
                Add(tag, scores[tag] / sum);
        }
    }
}

/// <summary>
/// Gives tags to a word that the dictionary lacks. It is saved with the tagger, and is safe to share between threads.
/// </summary>
internal abstract class TagGuesser
{
    /// <summary>The version of the model file's section. In version 1, spelling is read in UTF-16 units.</summary>
    public const int CurrentVersion = 2;

    public abstract UnknownWords Kind { get; }

    public virtual int Version => CurrentVersion;

    public static TagGuesser Learn(UnknownWords kind, Lexicon lexicon, WordThreads threads) =>
        kind switch
        {
            UnknownWords.Suffix => SuffixGuesser.Learn(lexicon),
            UnknownWords.Spelling => LearnSpelling(
                new SpellingTrainer(lexicon, AutoConstants.Default with { AbsentWordWeight = 1 }, threads)
            ),
            UnknownWords.All => new AllTagsGuesser(lexicon.Tags.Length),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static TagGuesser ReadAny(BinaryInput input, int version, int tagCount) =>
        (UnknownWords)input.Value<int>() switch
        {
            UnknownWords.Suffix => SuffixGuesser.Read(input, version, tagCount),
            UnknownWords.Spelling when version == 1 => CodeUnitSpellingModel.Read(input, tagCount),
            UnknownWords.Spelling => SpellingModel.Read(input, tagCount),
            UnknownWords.All => new AllTagsGuesser(tagCount),
            _ => throw new InvalidDataException("its guesser is of no known kind"),
        };

    /// <param name="word">In composed form.</param>
    /// <param name="count">How often the text has it.</param>
    /// <param name="known">Where to look for related words.</param>
    /// <param name="into">Gets at least one tag.</param>
    public abstract void Guess(string word, long count, WordList known, Guess into);

    public abstract void Write(BinaryOutput output);

    /// <summary>Writes what <see cref="ReadAny"/> reads.</summary>
    public void WriteAny(BinaryOutput output)
    {
        output.Value((int)Kind);
        Write(output);
    }

    private static SpellingModel LearnSpelling(SpellingTrainer trainer) =>
        trainer.ModelOf(trainer.Learn(trainer.Listed));
}

/// <summary>An unknown word may take any tag (2014, section 6.1.2).</summary>
internal sealed class AllTagsGuesser(int tagCount) : TagGuesser
{
    public override UnknownWords Kind => UnknownWords.All;

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        into.Clear();
        for (int tag = 0; tag < tagCount; tag++)
            into.Add(tag, 1.0 / tagCount);
    }

    public override void Write(BinaryOutput output) { }
}
