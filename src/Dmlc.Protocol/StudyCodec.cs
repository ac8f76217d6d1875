using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training.WordTasks;

namespace Dmlc.Protocol;

/// <summary>What all word tasks share, on the wire: the lexicon and the constants.</summary>
internal static class StudyCodec
{
    public static StudySetup Encode(WordStudy study, Parcel.Writer parcel) =>
        new() { Lexicon = Encode(study.Lexicon, parcel), Constants = Encode(study.Constants) };

    public static WordStudy Decode(StudySetup study, Parcel parcel, WordThreads threads) =>
        new(Decode(study.Lexicon, parcel), Decode(study.Constants), threads);

    private static LexiconSetup Encode(Lexicon lexicon, Parcel.Writer parcel) =>
        new()
        {
            Tags = { lexicon.Tags },
            TextWords = parcel.Attach(output => output.Words(lexicon.Vocabulary.Words)),
            Counts = parcel.Attach(lexicon.Vocabulary.Counts),
            Sentences = lexicon.Vocabulary.Sentences,
            AbsentWords = parcel.Attach(output => output.Words(lexicon.Words.Spellings, from: lexicon.TextWords)),
            Entries = parcel.Attach(lexicon.Words.Entries, lexicon.Weights),
            Sources = parcel.Attach(lexicon.Words.Sources),
            HasDotlessI = lexicon.Words.Casing.HasDotlessI,
            Openings = parcel.Attach(lexicon.Openings),
            Borrowed = parcel.Attach(lexicon.Borrowed),
            LeftOutWords = lexicon.LeftOutWords,
            Answers = lexicon.Answers is null ? null : parcel.Attach(lexicon.Answers.Write),
        };

    private static Lexicon Decode(LexiconSetup lexicon, Parcel parcel)
    {
        WordTable textWords = parcel.Open(lexicon.TextWords).Words();
        long[] counts = parcel.Open(lexicon.Counts).Counts();
        var text = new Vocabulary(textWords, counts, lexicon.Sentences);

        WordTable spellings = parcel.Open(lexicon.AbsentWords).WordsAfter(textWords);
        (TagSets entries, double[] weights) = parcel.Entries(lexicon.Entries);
        var words = new WordList(spellings, entries, parcel.Array<WordSource>(lexicon.Sources))
        {
            Casing = new Casing(lexicon.HasDotlessI),
        };
        return new Lexicon([.. lexicon.Tags], words, weights, text)
        {
            Openings = parcel.Open(lexicon.Openings).Counts(),
            Borrowed = parcel.Open(lexicon.Borrowed).Counts(),
            LeftOutWords = lexicon.LeftOutWords,
            Answers = lexicon.Answers is null ? null : EntryTable.Read(parcel.Open(lexicon.Answers)),
        };
    }

    private static ConstantsSetup Encode(AutoConstants constants) =>
        new()
        {
            Network = { constants.Network.Weights },
            Unexplained = constants.Unexplained,
            UnseenChange = constants.UnseenChange,
            StemTrust = constants.StemTrust,
            AbsentWordWeight = constants.AbsentWordWeight,
            UnlistedWordWeight = constants.UnlistedWordWeight,
            SpellingRate = constants.SpellingRate,
            LeastOfBest = constants.LeastOfBest,
            HeadwordStart = constants.HeadwordStart,
            WordSmoothing = constants.WordSmoothing,
            OutsideGrammar = constants.OutsideGrammar,
            AnsweredWordWeight = constants.AnsweredWordWeight,
            FewestKeptWords = constants.FewestKeptWords,
            MostKeptWords = constants.MostKeptWords,
            LearnsNeighbourEffects = constants.LearnsNeighbourEffects,
            TransitionIterations = constants.TransitionIterations,
        };

    private static AutoConstants Decode(ConstantsSetup constants) =>
        new()
        {
            Network = new SignalNetwork([.. constants.Network]),
            Unexplained = constants.Unexplained,
            UnseenChange = constants.UnseenChange,
            StemTrust = constants.StemTrust,
            AbsentWordWeight = constants.AbsentWordWeight,
            UnlistedWordWeight = constants.UnlistedWordWeight,
            SpellingRate = constants.SpellingRate,
            LeastOfBest = constants.LeastOfBest,
            HeadwordStart = constants.HeadwordStart,
            WordSmoothing = constants.WordSmoothing,
            OutsideGrammar = constants.OutsideGrammar,
            AnsweredWordWeight = constants.AnsweredWordWeight,
            FewestKeptWords = constants.FewestKeptWords,
            MostKeptWords = constants.MostKeptWords,
            LearnsNeighbourEffects = constants.LearnsNeighbourEffects,
            TransitionIterations = constants.TransitionIterations,
        };
}
