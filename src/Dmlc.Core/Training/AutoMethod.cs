using Dmlc.Evaluation;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Signals;
using Dmlc.Minimization;
using Dmlc.Partitions;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// The default method. EM's likelihood rewards giving frequent words to rare tags, so each word's tag shares are
/// decided first, from signals that fail in different ways, and EM then fits only the transitions.
/// </summary>
/// <param name="run">The training.</param>
/// <param name="omitted">One of <see cref="Parts"/> to leave out, to measure what it adds.</param>
internal sealed class AutoMethod(TrainingRun run, string? omitted = null)
{
    private const string WeightedDmlc = "weighted DMLC", TransitionEm = "EM on transitions";

    private const double UnseenTransition = 0.01;
    private const double LeastPairedShare = 0.002;
    private const double OutsideGrammar = 0.12;
    private const int Iterations = 2;

    public static IEnumerable<string> Parts => [.. ShareEstimator.SignalNames, WeightedDmlc, TransitionEm];

    public Model Train()
    {
        Lexicon lexicon = run.Lexicon;
        (TagSets candidates, double[] weights) = lexicon.Candidates(run.Guesser);
        SpellingModel spelling = run.Guesser as SpellingModel ?? run.Stage("spelling", _ => SpellingModel.Learn(lexicon, run.Cancellation));
        var words = new WordEvidence(lexicon, candidates, weights);
        HmmCounts examples = TaggedExamples.Count(run.Job.Examples, lexicon, candidates);

        double[] shortRun = run.Stage("short-em", stage => ShortRun.Shares(run, stage, words, examples));
        double[] shares = run.Stage("shares", stage => new ShareEstimator(words, run.Runner, spelling.SharesOf(lexicon, candidates), shortRun)
            .Estimate(examples.Entries, omitted, (round, fraction) => run.Report(new TrainingProgress(stage.Name, round, fraction))));

        long[] pairs = run.Runner.Run(new SoftPairsPass(NeighbourShares.Of(candidates, shares, LeastPairedShare))).Dense;
        Grammar? grammar = omitted == WeightedDmlc ? null : Minimizers.DmlcStage(run, CoverProblem.Weighted(candidates, shares, fixedPairCount: 1, run.Options.Seed));

        return run.Stage("em", stage =>
        {
            // DMLC's grammar is advice: as a hard limit it loses accuracy.
            var hmm = HmmParameters.Start(candidates, grammar: null);
            hmm.SetTransitions([.. pairs.Select((sum, label) => ((sum / SoftPairsPass.Unit) + UnseenTransition) * (grammar?[label] == false ? OutsideGrammar : 1))]);
            double[] entryCounts = FitTransitions(stage, hmm, words, shares, examples);

            double[] unseenShares = [.. spelling.SharesOf(lexicon, lexicon.Listed.Entries, from: lexicon.TextWords).Zip(lexicon.Weights, (share, weight) => share * weight)];
            Model model = ModelBuilder.Build(run.Options.Method, lexicon, hmm, entryCounts, run.Guesser, unseenShares);
            run.Describe(stage, Grammar.Where(hmm.Boundary, label => hmm.Transitions[label] > ModelFacts.LeastProbability && pairs[label] > 0), () => model);
            return model;
        });
    }

    /// <summary>
    /// EM on the transitions alone. Context then pulls a frequent word's tokens away from its decided shares,
    /// so its emissions are pushed halfway back against that pull. Returns the last expected count of each entry.
    /// </summary>
    private double[] FitTransitions(StageReport stage, HmmParameters hmm, WordEvidence words, double[] shares, HmmCounts examples)
    {
        const double Tiny = 1e-3, HalfFrequent = 10, Push = 0.5;
        double[] decided = words.Tokens(shares), adjusted = decided, used = decided;
        hmm.SetEmissions(adjusted);
        var expectation = new Expectation(run.Runner, run.Job.Vocabulary, words.Candidates);
        int iterations = omitted == TransitionEm ? 0 : Math.Min(Iterations, run.Options.Iterations ?? Iterations);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            (HmmCounts expected, double logLikelihood) = expectation.RunUnfolded(hmm);
            hmm.SetTransitions([.. expected.Transitions.Zip(examples.Transitions, (count, certain) => count + certain + UnseenTransition)]);
            double[] pushed = words.ByEntry((word, _, entry) => adjusted[entry]
                * Math.Pow((decided[entry] + Tiny) / (expected.Entries[entry] + Tiny), words.IsKnown(word) ? Push * words.Count(word) / (words.Count(word) + HalfFrequent) : 0));
            words.Candidates.Normalise(pushed);
            hmm.SetEmissions(adjusted = words.Tokens(pushed));
            used = expected.Entries;
            run.ReportIteration(stage, logLikelihood, iterations);
        }
        return used;
    }
}
