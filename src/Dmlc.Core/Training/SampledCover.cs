using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Partitions;
using Dmlc.Readers;
using Dmlc.Runners;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// The default method's stage of DMLC. Its grammar is only advice for the first transitions, and changes the tagger
/// very little. So it is found on a sample of the text, which the driver covers by itself.
/// </summary>
internal static class SampledCover
{
    private const int SampledOneIn = 16;
    private const int SmallestSample = 2000;
    private const int LargestSample = 100_000;

    /// <param name="run">The training.</param>
    /// <param name="candidates">The tags of the text's words.</param>
    /// <param name="shares">By entry: they weigh the labels.</param>
    public static Grammar Run(TrainingRun run, TagSets candidates, double[] shares) => run.Stage("dmlc", stage =>
    {
        long tokens = Math.Clamp(run.Lexicon.Vocabulary.Tokens / SampledOneIn, SmallestSample, LargestSample);
        List<string[]> sentences = SentencesPass.Draw(run, tokens);
        if (sentences.Count == 0)
            return Grammar.Where(candidates.TagCount, _ => true);

        var scratch = new Scratch();
        using Corpus sample = CorpusBuilder.From(sentences, scratch, run.Cancellation);
        var tags = new TagSets.Builder(candidates.TagCount);
        var weights = new Buffer<double>();
        for (int word = 0; word < sample.Vocabulary.Counts.Length; word++)
        {
            int inText = run.Lexicon.Words.Spellings.Find(sample.Vocabulary.Words[word]);
            tags.AddRow(candidates[inText]);
            weights.Add(candidates.Of(shares, inText));
        }

        // A fixed pair counts as little as it can, so that the pairs which are still open choose each label.
        var problem = CoverProblem.Weighted(tags.Build(), weights.ToArray(), fixedPairCount: 1, run.Options.Seed);
        using var oneThread = new ComputeThreads(1);
        using var runner = new ThreadRunner(sample, scratch, oneThread, run.Cancellation);
        return Minimizers.Cover(run, stage, runner, problem);
    });
}
