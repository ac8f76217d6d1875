using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Evaluation;
using Dmlc.Input;
using Dmlc.ModelFiles;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Validation;

namespace Dmlc.Cli.Commands;

internal sealed class EvalCommand : Subcommand
{
    private const int ConfusionsShown = 10;

    private readonly Argument gold;
    private readonly Option<string> model,
        predicted,
        analysed;
    private readonly Option<bool> json;

    public EvalCommand()
        : base("eval", "Score a tagger, or a tagging, against gold tags and glosses.")
    {
        gold = Operands(
            "GOLD",
            "A file or folder of tagged or glossed text, or an analyser's output. "
                + "Without it, a model gives its cross-validation.",
            0,
            1
        );
        model = Value("--model", "FILE", "The tagger to score.");
        predicted = Value("--predicted", "FILE", "A tagging of the same words, to score instead.");
        analysed = Value("--analysed", "FILE", "For an analyser's output: the analyser's output for the same text.");
        json = Switch("--json", "Print the result as one JSON object.");
        TakeOptions(OptionTopics.General, typeof(ReadOptions));
    }

    public override string Example => "dmlc eval gold.conllu --model my.dmlc";

    public override string[] MainFlags => ["--model", "--predicted"];

    public override void Run(Call call)
    {
        if (call.Has(model) == call.Has(predicted))
            throw new InputException("Give either --model FILE or --predicted FILE.");
        if (call.All(gold).Length == 0)
        {
            ShowCrossValidation(call);
            return;
        }

        Score score = call.Has(model) ? ScoreModel(call) : ScoreTagging(call);
        if (call.Has(json))
            JsonOutput.Print(score);
        else
            Destination.WriteLines(null, Lines(score).Select(InputException.Printable));
    }

    private void ShowCrossValidation(Call call)
    {
        CrossValidation check = (call.Text(model) is { } path ? ModelFile.Load(path).CrossValidation : null)
            ?? throw new InputException(
                "GOLD is missing. Name a tagged text to score against. Only a model that the default method trained on "
                    + "some 200 tagged words or more can be scored without one."
            );
        IEnumerable<string> lines = Lines(check.Diagnosis).Prepend(check.Describe());
        if (call.Has(json))
            JsonOutput.Print(check);
        else
            Destination.WriteLines(null, lines.Select(InputException.Printable));
    }

    private Score ScoreTagging(Call call)
    {
        (string goldPath, ReadOptions options) = (call.All(gold)[0], call.Reading());
        string tagging = call.Required(predicted);
        if (IsOfUnits(call, goldPath, options))
            return StreamScorer.OfFiles(goldPath, tagging, call.Text(analysed), options);
        IEnumerable<TaggedSentence> tagged = new TaggedText(options)
        {
            TakesGuesses = true,
            KeepsDroppedTags = true,
        }.Read([tagging]);
        IEnumerable<TaggedSentence> right = GoldText.Read([goldPath], options);
        return Scorer.OfTagging(TaggingPairs.Of(right, tagged, InputPaths.DisplayName(tagging), call.Notice));
    }

    private Score ScoreModel(Call call)
    {
        (string goldPath, ReadOptions options) = (call.All(gold)[0], call.Reading());
        Model tagger = ModelFile.Load(call.Required(model));
        bool isOfUnits = IsOfUnits(call, goldPath, options);
        tagger.Morphology.Require(tagger, isOfUnits ? TokenKind.Unit : TokenKind.Word);
        if (!isOfUnits)
        {
            IEnumerable<TaggedSentence> right = GoldText.Read([goldPath], options, scoresGlosses: true);
            return Scorer.OfModel(tagger, GoldText.InNamesOf(tagger, right, call.Notice));
        }

        string analysedPath = call.Text(analysed)
            ?? throw new InputException(
                "A gold stream holds only the answers. Add --analysed FILE, the analyser's output for the same text."
            );
        return StreamScorer.OfModel(tagger, goldPath, analysedPath, options);
    }

    private bool IsOfUnits(Call call, string goldPath, ReadOptions options) =>
        call.Has(analysed) || StreamScorer.IsStream(goldPath, options);

    private static IEnumerable<string> GlossLines(Score score)
    {
        (string Name, Func<GlossScore?, double?> Figure)[] parts =
        [
            ("Lemmas", glossing => glossing?.Lemmas),
            ("Segmentation", glossing => glossing?.Segmentation),
            ("Glosses", glossing => glossing?.Glosses),
        ];
        foreach ((string name, Func<GlossScore?, double?> figure) in parts)
        {
            if (figure(score.Glossing) is { } ofAll)
                yield return $"{name,-21}{ofAll,6:F2}% of {score.Glossing!.Tokens:N0} tokens";
            if (figure(score.GlossingOfNewWords) is { } ofNew)
                yield return $"{"  new words",-21}{ofNew,6:F2}% of {score.GlossingOfNewWords!.Tokens:N0} tokens";
        }
    }

    private static IEnumerable<string> Lines(Diagnosis diagnosis)
    {
        if (diagnosis.Mistakes == 0)
            yield break;
        yield return "Commonest confusions (gold, predicted):";
        foreach (ConfusedTags confusion in diagnosis.Confusions)
        {
            yield return $"{confusion.Count,8:N0}  {confusion.Gold}  {confusion.Predicted}";
            foreach (string example in confusion.Examples)
                yield return $"{"",12}{example}";
        }

        yield return "What to do next:";
        foreach (string advice in diagnosis.Advice)
            yield return $"  {advice}";
    }

    private static IEnumerable<string> Lines(Score score)
    {
        (string Name, double? Percent, long? Tokens)[] accuracies =
        [
            ("Accuracy", score.Accuracy, score.Tokens),
            ("  known words", score.KnownAccuracy, score.Tokens - score.UnknownTokens),
            ("  unknown words", score.UnknownAccuracy, score.UnknownTokens),
            ("  ambiguous words", score.AmbiguousAccuracy, score.AmbiguousTokens),
        ];
        foreach ((string name, double? percent, long? tokens) in accuracies.Where(row => row.Percent is not null))
            yield return $"{name,-21}{percent,6:F2}% of {tokens:N0} tokens";
        foreach (string line in GlossLines(score))
            yield return line;
        foreach ((string name, SetScore? set) in new[] { ("grammar", score.Grammar), ("dictionary", score.Dictionary) })
        {
            if (set?.Precision is not null)
            {
                yield return $"Observed {name,-11} {set.Observed:N0} (gold {set.Gold:N0}), "
                    + $"precision {set.Precision:F2}, recall {set.Recall:F2}";
            }
        }
        if (score.WordConfusions.Count > 0)
            yield return "Commonest mistakes (word, gold, predicted):";
        foreach (Confusion confusion in score.WordConfusions.Take(ConfusionsShown))
            yield return $"{confusion.Count,8:N0}  {confusion.Word}  {confusion.Gold}  {confusion.Predicted}";
        foreach (string line in score.Diagnosis is { } diagnosis ? Lines(diagnosis) : ConfusionLines(score))
            yield return line;
        if (score.CrossValidation is { } check)
            yield return check.Describe();
    }

    /// <summary>With no model, there are no examples.</summary>
    private static IEnumerable<string> ConfusionLines(Score score)
    {
        if (score.Confusions.Count > 0)
            yield return "Commonest confusions (gold, predicted):";
        foreach (Confusion confusion in score.Confusions.Take(ConfusionsShown))
            yield return $"{confusion.Count,8:N0}  {confusion.Gold}  {confusion.Predicted}";
    }
}
