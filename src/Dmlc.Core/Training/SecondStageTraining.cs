using Dmlc.SecondStage;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Validation;

namespace Dmlc.Training;

/// <summary>Learns from the user's tagged sentences what the first stage gets wrong.</summary>
internal static class SecondStageTraining
{
    /// <summary>Fewer show too few mistakes to learn from, or to judge by.</summary>
    private const int FewestTokens = 200;

    /// <summary>Tells a user who has tagged a little what some more would bring.</summary>
    public static IEnumerable<string> Notes(TrainingOptions options)
    {
        if (DistinctSentences(options) is [_, ..] sentences && !AreEnough(sentences))
        {
            yield return $"With {FewestTokens} tagged words in {Folds.Count} sentences, "
                + "Dmlc would also learn from its own mistakes on them, and measure its accuracy.";
        }
    }

    public static Model Run(TrainingRun run, Model first)
    {
        TaggedSentence[] sentences = DistinctSentences(run.Options);
        if (!AreEnough(sentences) || first.Tags.Length > Crf.MostTags)
            return first;

        WordTable settled = SettledWords(run.Job);
        var folds = new Folds(run, first, settled);
        HeldOutSentence[] heldOut = run.Stage("folds", stage =>
            folds.Read(sentences, done =>
                run.Report(new TrainingProgress(stage.Name, done, done / (double)Folds.Count))
            )
        );
        return run.Stage("second-stage", stage =>
        {
            float[] associations = new FirstStage(first).Associations();
            Crf LearnWithout(int fold)
            {
                HeldOutSentence[] others = Array.FindAll(heldOut, sentence => sentence.Fold != fold);
                return CrfTrainer.Learn(others, folds.FeatureNames.Count, associations, run.Cancellation);
            }

            // No sentence is in the last of these folds.
            Crf[] crfs = run.Threads.Map(Folds.Count + 1, LearnWithout);
            float confidence = Confidence(heldOut, Corrections(heldOut, crfs, associations));
            crfs = Array.ConvertAll(crfs, crf => crf.Shrunk(confidence));
            int[][]? corrections = confidence > 0 ? Corrections(heldOut, crfs, associations) : null;
            CrossValidation check = Validate(heldOut, corrections, first.Tags);
            Model model = first with { CrossValidation = check };
            if (check.UsesSecondStage)
            {
                var user = UserEvidence.Of(settled, sentences, first);
                model = model with { Decoder = CrfDecoder.Of(first, crfs[^1], folds.FeatureNames, user, run.Threads) };
            }

            (stage.CrossValidated, stage.FirstStageAlone) = (check.Accuracy, check.FirstStageAccuracy);
            run.Describe(stage, grammar: null, () => model);
            return model;
        });
    }

    /// <summary>A copy of a sentence in another fold would give its tags away.</summary>
    private static TaggedSentence[] DistinctSentences(TrainingOptions options) =>
        [
            .. options
                .TaggedSentences.Where(sentence => sentence.Entries.Any())
                .DistinctBy(sentence => string.Join('\t', sentence.Words)),
        ];

    private static bool AreEnough(TaggedSentence[] sentences) =>
        sentences.Length >= Folds.Count && sentences.Sum(sentence => sentence.Entries.Count()) >= FewestTokens;

    /// <summary>By sentence: its tags under the weights that were learned without its fold.</summary>
    private static int[][] Corrections(HeldOutSentence[] sentences, Crf[] byFold, float[] associations)
    {
        CrfLattice[] lattices = Array.ConvertAll(byFold, crf => new CrfLattice(crf, associations));
        int[] TagsOf(HeldOutSentence sentence)
        {
            lattices[sentence.Fold].Fill(sentence.Tokens);
            return lattices[sentence.Fold].BestTags();
        }

        return Array.ConvertAll(sentences, TagsOf);
    }

    /// <summary>
    /// From 0 to 1: how far the second stage is believed. A gain that could be chance may turn into a loss on other
    /// texts, and such a loss into a gain. So it goes by McNemar's z = (mended − broken) / √(mended + broken).
    /// </summary>
    private static float Confidence(HeldOutSentence[] sentences, int[][] corrections)
    {
        const double WithNoEvidence = 0.35;
        const double ForEachDeviation = 0.25;
        (long mended, long broken) = (0, 0);
        foreach (
            (HeldOutToken token, int tag) in sentences
                .Zip(corrections)
                .SelectMany(one => one.First.Tokens.Zip(one.Second))
        )
        {
            mended += tag == token.Gold && token.FirstTag != token.Gold ? 1 : 0;
            broken += tag != token.Gold && token.FirstTag == token.Gold ? 1 : 0;
        }

        double z = (mended - broken) / Math.Sqrt(Math.Max(1, mended + broken));
        return (float)Math.Clamp(WithNoEvidence + (ForEachDeviation * z), 0, 1);
    }

    /// <summary>Scores both stages. The second is kept unless it does worse.</summary>
    private static CrossValidation Validate(HeldOutSentence[] sentences, int[][]? corrections, string[] tags)
    {
        (MistakeTally ofFirst, MistakeTally ofSecond) = (new(), new());
        foreach ((int index, (TaggedSentence written, _, HeldOutToken[] tokens)) in sentences.Index())
        {
            foreach ((int at, HeldOutToken token) in tokens.Index())
            {
                bool hasRightTag = token.Opinion.Tags.Contains(token.Gold);
                MistakeCause cause = token.Opinion.IsSettled && !hasRightTag
                    ? MistakeCause.RuledOut
                    : MistakeTally.CauseOf(token.Opinion.IsListed, hasRightTag);
                ofFirst.Add(written, at, tags[token.FirstTag], cause);
                ofSecond.Add(written, at, tags[corrections?[index][at] ?? token.FirstTag], cause);
            }
        }

        bool usesSecondStage = corrections is not null && ofSecond.Mistakes <= ofFirst.Mistakes;
        Diagnosis diagnosis = (usesSecondStage ? ofSecond : ofFirst).Diagnose();
        return new CrossValidation(usesSecondStage, ofFirst.Mistakes, diagnosis);
    }

    private static WordTable SettledWords(TrainingJob job)
    {
        WordTable words = job.Options.Answers?.Table.Words.Copy() ?? new WordTable();
        foreach ((string word, _) in job.Dictionary!.StruckOut)
            words.Add(word);
        return words;
    }
}
