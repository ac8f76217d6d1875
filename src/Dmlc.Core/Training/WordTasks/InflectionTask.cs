using Dmlc.Lexical.Inflection;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Training.WordTasks;

/// <summary>Learns each tag's endings and beginnings, and what they say of the unlisted words.</summary>
internal sealed class InflectionTask(WordStudy study) : WordTask<(Inflections Rules, HeadwordShares Headwords)>
{
    public static InflectionTask Read(BinaryInput input, WordThreads threads) => new(WordStudy.Read(input, threads));

    public override void Write(BinaryOutput output) => study.Write(output);

    public override (Inflections Rules, HeadwordShares Headwords) Run() =>
        InflectionLearner.Learn(study.Lexicon, study.Constants, study.Threads);

    public override (Inflections Rules, HeadwordShares Headwords) ReadResult(BinaryInput input) =>
        (Inflections.Read(input, study.Lexicon.Words), HeadwordShares.Read(input));

    protected override void WriteResult((Inflections Rules, HeadwordShares Headwords) result, BinaryOutput output)
    {
        result.Rules.Write(output);
        result.Headwords.Write(output);
    }
}
