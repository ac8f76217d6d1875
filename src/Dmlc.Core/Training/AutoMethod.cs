using Dmlc.Evaluation;
using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Classifiers;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Lexical.Spelling;
using Dmlc.Minimization;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>
/// The default method. EM's likelihood rewards giving frequent words to rare tags, so each word's tag shares are
/// decided first, from signals that fail in different ways, and EM then fits only the transitions.
/// A word's <i>share</i> of a tag is P(t | w). The stages, after the <see cref="ListFit"/>, are these:
/// <code>
/// spelling   listed words and their forms        gives   the candidate tags of every word
/// short-em   candidates                          gives   one opinion of the shares
/// shares     that opinion and the other signals  gives   the shares, and the final spelling model
/// dmlc       shares                              gives   a small grammar
/// em         shares and grammar                  gives   the transitions, and so the model
/// </code>
/// </summary>
/// <param name="run">The training.</param>
/// <param name="trace">Gets what the signals saw, for fitting their weights.</param>
internal sealed class AutoMethod(TrainingRun run, SignalTrace? trace = null)
{
    private const int FewestRounds = 3;

    /// <summary>With this share of unlisted tokens, there is enough to learn from another round.</summary>
    private const double UnlistedWorthARound = 0.01;

    /// <summary>A word teaches the first spelling model its headwords' tags if they explain this much of it.</summary>
    private const double LeastExplained = 0.05;

    private readonly Lexicon lexicon = run.Lexicon;
    private readonly AutoConstants constants = run.Options.Constants;
    private readonly HeadwordShares headwords = run.ListFit?.Headwords ?? HeadwordShares.None(run.Lexicon);
    private readonly KindTags kinds = run.ListFit?.Kinds ?? KindTags.None;

    public Model Train()
    {
        TagGuesser? chosenGuesser = run.Options.Unknown == UnknownWords.Spelling ? null : run.Guesser;
        (SpellingTrainer trainer, WordEvidence words, double[] firstSpelling) = run.Stage("spelling", stage =>
            ChooseCandidates(stage, chosenGuesser)
        );
        ExampleCounts examples = TaggedExamples.Count(run.Examples, lexicon, words.Candidates);
        double[] shortRun = run.Stage("short-em", stage => ShortRun.Shares(run, stage, words, examples));
        (WordContexts contexts, double[] shares, SpellingModel spelling) = run.Stage("shares", stage =>
        {
            var contexts = WordContexts.Gather(run.Runner, lexicon.Vocabulary);
            var estimator = new ShareEstimator(words, contexts, constants, shortRun, examples.Entries, trace);
            (double[] shares, SpellingModel spelling) = DecideShares(stage, estimator, words, trainer, firstSpelling);
            return (contexts, shares, spelling);
        });

        // A fixed pair counts as little as it can, so that the pairs which are still open choose each label.
        var cover = CoverProblem.Weighted(words.Candidates, shares, fixedPairCount: 1, run.Options.Seed);
        Grammar grammar = Minimizers.DmlcStage(run, cover);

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

    /// <summary>
    /// Most lists hold citation forms, whose endings the text hardly has. So forms that their headwords explain teach
    /// spelling too.
    /// </summary>
    private (SpellingTrainer, WordEvidence, double[] Spelling) ChooseCandidates(
        StageReport stage,
        TagGuesser? chosenGuesser
    )
    {
        const double Steps = 3;
        var trainer = new SpellingTrainer(lexicon, constants, run.Threads);
        run.Report(new TrainingProgress(stage.Name, 1, 1 / Steps));
        Lesson LessonOf(int word)
        {
            double explained = headwords.Explained(word);
            if (explained <= LeastExplained)
                return trainer.Listed(word);

            // The square leaves a doubtful form with little to teach.
            return new Lesson(headwords.Tags[word], headwords.Tags.Of(headwords.Shares, word), explained * explained);
        }

        SparseClassifier classifier = trainer.Learn(LessonOf);
        run.Report(new TrainingProgress(stage.Name, 2, 2 / Steps));
        var candidates = new CandidateTags(lexicon, kinds, headwords, constants) { Limit = chosenGuesser };
        (WordEvidence words, double[] spelling) = candidates.Choose(trainer, classifier, run.Threads);
        return (trainer, words, spelling);
    }

    /// <summary>
    /// After each round but the last two, spelling is learned again from the shares, so that it learns what the
    /// contexts showed.
    /// </summary>
    private (double[] Shares, SpellingModel Spelling) DecideShares(
        StageReport stage,
        ShareEstimator estimator,
        WordEvidence words,
        SpellingTrainer trainer,
        double[] spelling
    )
    {
        long unlistedTokens = Enumerable
            .Range(0, words.WordCount)
            .Where(word => !words.IsListed(word))
            .Sum(words.Count);
        int rounds = FewestRounds + (unlistedTokens > UnlistedWorthARound * lexicon.Vocabulary.Tokens ? 1 : 0);
        double[] shares = estimator.First(spelling);
        Lesson LessonOf(int word) =>
            new(
                words.Candidates[word],
                words.Candidates.Of(shares, word),
                words.IsListed(word) ? 1 : constants.UnlistedWordWeight
            );

        SparseClassifier[] byFold = [];
        for (int round = 1; round <= rounds; round++)
        {
            shares = estimator.Next(shares, spelling);
            if (round <= rounds - 2)
            {
                byFold = trainer.LearnByFolds(LessonOf);
                spelling = trainer.HeldOutShares(byFold, words.Candidates);
            }
            run.Report(new TrainingProgress(stage.Name, round, round / (double)rounds));
        }

        if (trace is not null)
            (trace.Words, trace.Groups, trace.Shares) = (words, estimator.Groups, shares);
        return (shares, trainer.ModelOf(SparseClassifier.Mean(byFold)));
    }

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
        if (run.ListFit is not { } fit)
            return model;

        double[] usedShares = [.. entryCounts];
        words.Candidates.Normalise(usedShares);
        return model with
        {
            Capitals = fit.Text.Rules,
            Inflections = fit.Inflections,
            NewWords = newWords,
            Neighbours = constants.LearnsNeighbourEffects ? NeighbourEffects.Learn(words, usedShares, contexts) : null,
        };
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
}
