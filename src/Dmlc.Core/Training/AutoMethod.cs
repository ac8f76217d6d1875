using Dmlc.Evaluation;
using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Lexical.Spelling;
using Dmlc.Tagging;
using Dmlc.Training.WordTasks;

namespace Dmlc.Training;

/// <summary>
/// The default method. EM's likelihood rewards giving frequent words to rare tags, so each word's tag shares are
/// decided first, from signals that fail in different ways, and EM then fits only the transitions.
/// A word's <i>share</i> of a tag is P(t | w). The stages, after the <see cref="FittedWords"/>, are these:
/// <code>
/// spelling   listed words and their forms        gives   the candidate tags of every word
/// short-em   candidates                          gives   one opinion of the shares
/// shares     that opinion and the other signals  gives   the shares, and the final spelling model
/// dmlc       shares, on a sample of the text     gives   a small grammar
/// em         shares and grammar                  gives   the transitions, and so the model
/// </code>
/// </summary>
/// <param name="run">The training.</param>
/// <param name="trace">Gets what the signals saw, for fitting their weights.</param>
internal sealed class AutoMethod(TrainingRun run, SignalTrace? trace = null)
{
    private readonly Lexicon lexicon = run.Lexicon;
    private readonly AutoConstants constants = run.Options.Constants;
    private readonly HeadwordShares headwords = run.Words.Headwords;
    private readonly KindTags kinds = run.Words.Kinds;

    public Model Train()
    {
        TagGuesser? chosenGuesser = run.Options.Unknown == UnknownWords.Spelling ? null : run.Guesser;
        (WordEvidence words, ExampleCounts examples, WordContexts contexts, double[] shares, SpellingModel spelling) =
            DecideWords(chosenGuesser);

        Grammar grammar = SampledCover.Run(run, words.Candidates, shares);
        return run.Stage("em", stage =>
        {
            // The transitions start from how often the shares put each pair of tags side by side.
            double[] pairs = SoftPairs.Count(contexts, lexicon.Vocabulary, words.Candidates, shares, run.Threads);
            var possible = Grammar.Where(words.TagCount, label => pairs[label] > 0);
            HmmParameters hmm = StartingHmm(words.Candidates, pairs, grammar);
            double[] entryCounts = TransitionFit.Run(run, stage, hmm, words, shares, examples);
            Model model = BuildModel(words, contexts, hmm, entryCounts, spelling, chosenGuesser ?? spelling);
            bool IsUsed(int label) => hmm.Transitions[label] > ModelFacts.LeastProbability && possible[label];
            run.Describe(stage, Grammar.Where(hmm.Boundary, IsUsed), () => model);
            return model;
        });
    }

    /// <summary>The first three stages. All that they keep only for each other is free once they are done.</summary>
    private DecidedWords DecideWords(TagGuesser? chosenGuesser)
    {
        var study = new WordStudy(lexicon, constants, run.Threads);
        (WordEvidence words, double[] firstSpelling) = run.Stage("spelling", stage =>
        {
            var task = new CandidatesTask(study, kinds, headwords, chosenGuesser) { OnStep = ReportTo(stage) };
            (TagSets candidates, double[] weights, double[] spelling) = run.Runner.Run(task);
            return (new WordEvidence(lexicon, candidates, weights, run.Threads) { Headwords = headwords }, spelling);
        });
        ExampleCounts examples = TaggedExamples.Count(run.Words.Examples, lexicon, words.Candidates);
        double[] shortRun = run.Stage("short-em", stage => ShortRun.Shares(run, stage, words, examples));
        (WordContexts contexts, (double[] shares, SpellingModel spelling)) = run.Stage("shares", stage =>
        {
            var contexts = WordContexts.Gather(run.Runner, lexicon.Vocabulary);
            var task = new SharesTask(study, words, contexts)
            {
                FirstSpelling = firstSpelling,
                ShortRun = shortRun,
                Examples = examples.Entries,
                OnStep = ReportTo(stage),
                Trace = trace,
            };
            return (contexts, run.Runner.Run(task));
        });
        return new DecidedWords(words, examples, contexts, shares, spelling);
    }

    private Action<int, int> ReportTo(StageReport stage) =>
        (done, steps) => run.Report(new TrainingProgress(stage.Name, done, done / (double)steps));

    /// <summary>
    /// Turns the counts of pairs into transitions. DMLC's grammar is advice: as a hard limit it loses accuracy.
    /// </summary>
    private HmmParameters StartingHmm(TagSets candidates, double[] pairs, Grammar grammar)
    {
        double outside = constants.OutsideGrammar;
        for (int label = 0; label < pairs.Length; label++)
            pairs[label] = (pairs[label] + TransitionFit.UnseenTransition) * (grammar[label] ? 1 : outside);
        var hmm = new HmmParameters(candidates, pairs, new double[candidates.Entries]);
        hmm.SetTransitions(pairs);
        return hmm;
    }

    private Model BuildModel(
        WordEvidence words,
        WordContexts contexts,
        HmmParameters hmm,
        double[] entryCounts,
        SpellingModel spelling,
        TagGuesser guesser
    )
    {
        var newWords = new NewWords(
            kinds,
            Array.ConvertAll(words.SumByTag(entryCounts), tokens => (float)(tokens / lexicon.Vocabulary.Tokens))
        );
        Model model = ModelBuilder.Build(
            run.Options.Method,
            lexicon,
            hmm,
            entryCounts,
            guesser,
            WeightsOfAbsentWords(spelling, newWords)
        );
        NeighbourEffects? LearnNeighbours()
        {
            double[] usedShares = [.. entryCounts];
            words.Candidates.Normalise(usedShares);
            return constants.LearnsNeighbourEffects ? NeighbourEffects.Learn(words, usedShares, contexts) : null;
        }

        return run.Words.WithRules(model, newWords, LearnNeighbours);
    }

    /// <summary>By listed entry: the emission of a word that the text lacks, up to a factor for each word.</summary>
    private double[] WeightsOfAbsentWords(SpellingModel spelling, NewWords newWords)
    {
        const double SpellingFloor = 0.02;
        TagSets entries = lexicon.Words.Entries;
        double[] weights = [.. lexicon.Weights];
        void Weigh(int word)
        {
            float[] probabilities = spelling.Predict(lexicon.UseOf(word), lexicon.Words);
            for (int entry = entries.Offsets[word]; entry < entries.Offsets[word + 1]; entry++)
            {
                int tag = entries.Tags[entry];
                weights[entry] *= (probabilities[tag] + SpellingFloor) * newWords.EmissionScale(tag);
            }
        }

        run.Threads.EachBlock(entries.Count, (start, end) =>
        {
            for (int word = Math.Max(start, lexicon.TextWords); word < end; word++)
            {
                if (entries.Width(word) > 1)
                    Weigh(word);
            }
        });
        return weights;
    }

    private sealed record DecidedWords(
        WordEvidence Words,
        ExampleCounts Examples,
        WordContexts Contexts,
        double[] Shares,
        SpellingModel Spelling
    );
}
