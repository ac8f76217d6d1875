using Dmlc.Evaluation;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.SecondStage;

/// <summary>Learns from the user's tagged sentences what the first stage gets wrong.</summary>
internal static class SecondStageTraining
{
    /// <summary>It has a weight for each pair of tags.</summary>
    public const int MostTags = 1500;

    /// <summary>Fewer show too few mistakes to learn from, or to judge by.</summary>
    private const int FewestTokens = 200;

    public static Model Run(TrainingRun run, Model first)
    {
        TaggedSentence[] sentences = [.. run.Options.TaggedSentences.Where(sentence => sentence.Entries.Any())];
        bool hasEnough =
            sentences.Length >= Folds.Count && sentences.Sum(sentence => sentence.Entries.Count()) >= FewestTokens;
        if (!hasEnough || first.Tags.Length > MostTags)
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
            float[] associations = AssociationsOf(first);
            Crf LearnWithout(int fold)
            {
                HeldOutSentence[] others = Array.FindAll(heldOut, sentence => sentence.Fold != fold);
                return CrfTrainer.Learn(others, folds.FeatureNames.Count, associations, run.Cancellation);
            }

            // No sentence is in the last of these folds.
            Crf[] crfs = run.Threads.Map(Folds.Count + 1, LearnWithout);
            CrfLattice[] lattices = Array.ConvertAll(crfs, crf => new CrfLattice(crf, associations));
            CrossValidation check = Validate(heldOut, first.Tags, lattices);
            Model model = first with
            {
                Decoder = check.UsesSecondStage ? new CrfDecoder(crfs[^1], folds.FeatureNames, settled) : first.Decoder,
                CrossValidation = check,
            };
            (stage.CrossValidated, stage.FirstStageAlone) = (check.Accuracy, check.FirstStageAccuracy);
            run.Describe(stage, grammar: null, () => model);
            return model;
        });
    }

    /// <summary>Scores both stages on sentences that neither has seen. The second is kept unless it does worse.</summary>
    private static CrossValidation Validate(HeldOutSentence[] sentences, string[] tags, CrfLattice[] byFold)
    {
        (MistakeTally ofFirst, MistakeTally ofSecond) = (new(), new());
        foreach ((TaggedSentence written, int fold, HeldOutToken[] tokens) in sentences)
        {
            byFold[fold].Fill(tokens);
            int[] corrected = byFold[fold].BestTags();
            for (int at = 0; at < tokens.Length; at++)
            {
                Opinion word = tokens[at].Opinion;
                MistakeCause cause = MistakeTally.CauseOf(word.IsListed, word.Tags.Contains(tokens[at].Gold));
                ofFirst.Add(written, at, tags[tokens[at].FirstTag], cause);
                ofSecond.Add(written, at, tags[corrected[at]], cause);
            }
        }

        bool usesSecondStage = ofSecond.Mistakes <= ofFirst.Mistakes;
        Diagnosis diagnosis = (usesSecondStage ? ofSecond : ofFirst).Diagnose();
        return new CrossValidation(usesSecondStage, ofFirst.Mistakes, diagnosis);
    }

    private static float[] AssociationsOf(Model model)
    {
        var stage = new FirstStage(model);
        int side = model.Tags.Length + 1;
        return [.. Enumerable.Range(0, side * side).Select(pair => (float)stage.Association(pair / side, pair % side))];
    }

    private static WordTable SettledWords(TrainingJob job)
    {
        WordTable words = job.Options.Answers?.Table.Words.Copy() ?? new WordTable();
        foreach ((string word, _) in job.Dictionary!.StruckOut)
            words.Add(word);
        return words;
    }
}
