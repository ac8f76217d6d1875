using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical.Guessing;

/// <summary>Makes the guesser of each kind, from a lexicon or from a model file.</summary>
internal static class Guessers
{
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

    /// <summary>Reads what <see cref="TagGuesser.WriteAny"/> wrote.</summary>
    public static TagGuesser ReadAny(BinaryInput input, int version, int tagCount) =>
        (UnknownWords)input.Value<int>() switch
        {
            UnknownWords.Suffix => SuffixGuesser.Read(input, version, tagCount),
            UnknownWords.Spelling when version == 1 => CodeUnitSpellingModel.Read(input, tagCount),
            UnknownWords.Spelling => SpellingModel.Read(input, tagCount),
            UnknownWords.All => new AllTagsGuesser(tagCount),
            _ => throw new InvalidDataException("its guesser is of no known kind"),
        };

    private static SpellingModel LearnSpelling(SpellingTrainer trainer) =>
        trainer.ModelOf(trainer.Learn(trainer.Listed));
}
