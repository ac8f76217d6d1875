using Dmlc.Lexical.Inflection;
using Dmlc.Partitions;

namespace Dmlc.Training.WordTasks;

/// <summary>Learns each tag's endings and beginnings, and what they say of the unlisted words.</summary>
internal sealed class InflectionTask(WordStudy study) : WordTask<(Inflections Rules, HeadwordShares Headwords)>
{
    public WordStudy Study => study;

    public override (Inflections Rules, HeadwordShares Headwords) Run() =>
        InflectionLearner.Learn(study.Lexicon, study.Constants, study.Threads);
}
