using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Training.WordTasks;

/// <summary>What every word task of the default method works on, and with.</summary>
internal sealed class WordStudy(Lexicon lexicon, AutoConstants constants, WordThreads threads)
{
    public Lexicon Lexicon => lexicon;

    public AutoConstants Constants => constants;

    public WordThreads Threads => threads;

    public SpellingTrainer Spelling => field ??= new SpellingTrainer(lexicon, constants, threads);

    /// <summary>A cluster's jobs always have the default constants, so those are not written.</summary>
    public static WordStudy Read(BinaryInput input, WordThreads threads)
    {
        var text = new Vocabulary(input.Words(), input.Counts(), input.Value<long>(), input.Value<bool>());
        WordTable spellings = text.Words.Copy();
        for (int absent = input.ItemCount(); absent > 0; absent--)
            spellings.Add(input.Word());

        var words = new WordList(spellings, TagSets.Read(input), input.Array<WordSource>())
        {
            Casing = new Casing(HasDotlessI: input.Value<bool>()),
        };
        var lexicon = new Lexicon(input.Texts(), words, input.Array<double>(), text)
        {
            Openings = input.Counts(),
            Borrowed = input.Counts(),
            Answers = input.Value<bool>() ? EntryTable.Read(input) : null,
        };
        return new WordStudy(lexicon, AutoConstants.Default, threads);
    }

    public void Write(BinaryOutput output)
    {
        output.Words(lexicon.Vocabulary.Words);
        output.Array<long>(lexicon.Vocabulary.Counts);
        output.Value(lexicon.Vocabulary.Sentences);
        output.Value(lexicon.Vocabulary.IsAnalysed);
        output.Value(lexicon.Words.Count - lexicon.TextWords);
        for (int absent = lexicon.TextWords; absent < lexicon.Words.Count; absent++)
            output.Array(lexicon.Words.Spellings[absent]);

        lexicon.Words.Entries.Write(output);
        output.Array<WordSource>(lexicon.Words.Sources);
        output.Value(lexicon.Words.Casing.HasDotlessI);

        output.Texts(lexicon.Tags);
        output.Array<double>(lexicon.Weights);
        output.Array<long>(lexicon.Openings);
        output.Array<long>(lexicon.Borrowed);
        output.Value(lexicon.Answers is not null);
        lexicon.Answers?.Write(output);
    }
}
