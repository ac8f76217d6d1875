using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Evaluation;

/// <summary>
/// Scores an Apertium stream against a gold one, unit by unit. A unit is <i>ambiguous</i> if it has several analyses
/// and the right one is among them, and <i>unknown</i> if it has none.
/// </summary>
internal static class StreamScorer
{
    /// <summary>
    /// Whether a file is an analyser's output. A pipe can be read only once, so it must be named as one.
    /// </summary>
    public static bool IsStream(string path, ReadOptions options)
    {
        if (options.TextFormatName is { } named)
            return FormatTable.Text(named).Tokens == TokenKind.Unit;
        if (!File.Exists(path))
            return false;
        using FileStream probe = File.OpenRead(path);
        foreach (TextInput first in probe.CanSeek ? Archives.OpenAll([path], options with { Notice = null }) : [])
            return FormatDetection.Choose(first, options, () => new()).Tokens == TokenKind.Unit;
        return false;
    }

    public static Score OfModel(Model model, string goldPath, string analysedPath, ReadOptions options)
    {
        ITokenTagger tagger = model.Morphology.NewTagger(model, Detail.Tags);

        // Each unit with all its analyses, the chosen one first.
        IEnumerable<Unit> Tagged()
        {
            using var source = SentenceSource.Open(analysedPath, model.Morphology.ReadingOf(options), () => new());
            foreach (TextBlock block in source.Blocks())
            {
                tagger.Tag(block);
                for (int token = 0; token < block.Words.Count; token++)
                {
                    Unit unit = UnitOf(block, token);
                    string[] chosen = tagger.AnalysisOf(token) is { } analysis ? [analysis] : [];
                    yield return unit with { Analyses = [.. chosen.Union(unit.Analyses)] };
                }
            }
        }

        return Compare(Units(goldPath, options), Tagged(), null);
    }

    /// <param name="goldPath">The right analysis of each unit.</param>
    /// <param name="predictedPath">A tagger's output, with any of its flags.</param>
    /// <param name="analysedPath">
    /// The tagger's input, which says what it had to choose from; null if the output lists that.
    /// </param>
    /// <param name="options">How to read them.</param>
    public static Score OfFiles(string goldPath, string predictedPath, string? analysedPath, ReadOptions options) =>
        Compare(
            Units(goldPath, options),
            Units(predictedPath, options),
            analysedPath is null ? null : Units(analysedPath, options)
        );

    private static Score Compare(IEnumerable<Unit> gold, IEnumerable<Unit> predicted, IEnumerable<Unit>? analysed)
    {
        Accuracy all = new(),
            known = new(),
            unknown = new(),
            ambiguous = new();
        using IEnumerator<Unit> chosen = predicted.GetEnumerator();
        using IEnumerator<Unit>? offered = analysed?.GetEnumerator();
        foreach (Unit right in gold)
        {
            Unit answer = Counterpart(chosen, right);
            List<string> choices = offered is null ? answer.Analyses : Counterpart(offered, right).Analyses;
            bool isRight = answer.Analyses[0] == right.Analyses[0];
            all.Add(isRight);
            (choices[0].StartsWith('*') ? unknown : known).Add(isRight);
            if (choices.Count > 1 && choices.Contains(right.Analyses[0]))
                ambiguous.Add(isRight);
        }
        if (chosen.MoveNext())
            throw chosen.Current.Error("the gold stream ends before this unit. Tag only the gold stream's own units.");
        return new Score(all, known, unknown, ambiguous, hasKinds: true);
    }

    private static Unit Counterpart(IEnumerator<Unit> units, Unit gold)
    {
        if (!units.MoveNext())
            throw gold.Error("the tagged stream ends before this unit. Tag the whole of the gold stream's text.");
        if (units.Current.Form is { } form && gold.Form is not null && form != gold.Form && form != "=" + gold.Form)
        {
            throw units.Current.Error(
                $"the form is {InputException.Quote(form)}, where the gold stream has "
                    + $"{InputException.Quote(gold.Form)}. Both must have the same units."
            );
        }

        return units.Current;
    }

    private static IEnumerable<Unit> Units(string path, ReadOptions options)
    {
        using var input = TextInput.Open(path, options.Encoding);
        var setup = new ParserSetup(input.Name, Sample: [], options, () => new());
        BlockParser parser = FormatDetection.OfAnalyser(input, options).NewParserOfChoices(setup);
        for (var block = new TextBlock(); input.Next(block, parser.Cut);)
        {
            input.Check(block, allowNul: true);
            parser.Parse(block);
            for (int token = 0; token < block.Words.Count; token++)
                yield return UnitOf(block, token);
        }
    }

    private static Unit UnitOf(TextBlock block, int token)
    {
        List<string> parts = StreamText.Split(Normalization.Compose(block.String(block.Words[token])));
        bool hasForm = parts.Count > 1;
        return new Unit(
            hasForm ? parts[0] : null,
            hasForm ? parts[1..] : [Unmarked(parts[0])],
            block,
            block.SourceOf(token)
        );
    }

    /// <summary>
    /// The flag -m puts = before an ambiguous unit. A lemma that is itself = has its symbols right after it.
    /// </summary>
    private static string Unmarked(string analysis) => analysis is ['=', not '<', ..] ? analysis[1..] : analysis;

    private sealed record Unit(string? Form, List<string> Analyses, TextBlock Block, Extent Place)
    {
        public InputException Error(string problem) => Block.ErrorAtColumn(Math.Max(0, Place.Start - 1), problem);
    }
}
