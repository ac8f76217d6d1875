using Dmlc.Lexical;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;

namespace Dmlc.Training.WordTasks;

/// <summary>What every word task of the default method works on, and with.</summary>
internal sealed class WordStudy(Lexicon lexicon, AutoConstants constants, WordThreads threads)
{
    public Lexicon Lexicon { get; } = lexicon;

    public AutoConstants Constants { get; } = constants;

    public WordThreads Threads { get; } = threads;

    /// <summary>It describes the words once, for all tasks that one node does on this study.</summary>
    public SpellingTrainer Spelling => field ??= new SpellingTrainer(Lexicon, Constants, Threads);
}
