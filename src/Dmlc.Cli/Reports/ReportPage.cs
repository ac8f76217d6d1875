using Dmlc.Asking;
using Dmlc.Evaluation;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;
using Dmlc.Validation;

namespace Dmlc.Cli.Reports;

/// <summary>One self-contained page that shows what training learned. It runs no script and loads nothing.</summary>
/// <param name="model">The tagger.</param>
/// <param name="sample">Its text, or a sample of that. It is empty if workers read the text.</param>
internal sealed class ReportPage(Model model, Excerpt[] sample)
{
    private const int TagsDrawn = 36;
    private const int TagsListed = 40;
    private const int AuditRows = 25;
    private const int Samples = 8;
    private const int LongestSample = 40;
    private const int MostTokensTagged = 1_000_000;

    private readonly Html html = new();
    private readonly ModelFacts facts = ModelFacts.Of(model, AuditRows);
    private readonly Survey survey = new(model, sample, model.Summary.Tokens);

    public string Write(
        string textName,
        Coverage coverage,
        IReadOnlyList<StageReport> stages,
        IReadOnlyList<TaggedSentence> gold
    )
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        html.AddTrusted(
            "<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
                + "content=\"width=device-width, initial-scale=1\">"
        );
        html.AddTrusted(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                + $"style-src 'unsafe-inline'\"><style>{style.ReadToEnd()}</style>"
        );
        html.Add($"<title>Tagger for {textName}</title></head><body><h1>Tagger for {textName}</h1>");
        if (sample.Length > 0)
            WriteSamples([.. sample.Take(Samples).Select(sentence => sentence.Words.Take(LongestSample).ToArray())]);
        WriteCoverage(coverage);
        if (model.CrossValidation is { } check)
            WriteCrossValidation(check);
        WriteTags();
        WriteAffixes();
        WriteInflections();
        WriteAudit();
        WriteGrammar();
        if (gold.Count > 0)
            WriteScore(Scorer.OfModel(model, gold));
        WriteTraining(stages);
        html.AddTrusted("</body></html>");
        return html.ToString();
    }

    /// <summary>The sentences that the page tags, to show and to count.</summary>
    public static Excerpt[] SampleOf(Corpus corpus) =>
        corpus.Vocabulary.Tokens == 0 || corpus.Stream.Length <= 1
            ? []
            : new TextExcerpts(corpus).Sample(MostTokensTagged);

    private static Curve OpenTokensOf(StageReport stage) =>
        new(stage.Name, stage.OpenTokens!.Select((open, round) => ((double)round, (double)open)));

    private static Curve LogLikelihoodsOf(StageReport stage) =>
        new(stage.Name, stage.LogLikelihoods!.Select((value, index) => (index + 1.0, value)));

    private void WriteCoverage(Coverage coverage)
    {
        html.Add(
            $"<h2>Coverage</h2><p>The text has {coverage.Sentences:N0} sentences,",
            $"and the dictionary {coverage.Tags:N0} categories."
        );
        WordTally[] words = [.. survey.Words.Where(word => WordKinds.Of(word.Word) == WordKind.Word)];
        if (words.Length > 0)
        {
            double running = words.Sum(word => word.Occurrences.Count);
            double known = words.Where(word => !word.IsGuessed).Sum(word => word.Occurrences.Count) / running;
            html.Add(
                $" The dictionary knows <b>{known:0.0%}</b> of the running words, without punctuation and numbers."
            );
        }

        html.Add($" It lacks {coverage.UnknownWords:N0} of the text's {coverage.Words:N0} different word forms.</p>");
        foreach (string note in coverage.Notes)
            html.Add($"<p>{note}</p>");
        foreach (string warning in coverage.Warnings)
            html.Add($"<p class=\"warning\">Warning: {warning}</p>");
    }

    private void WriteTraining(IReadOnlyList<StageReport> stages)
    {
        html.Add(
            $"<h2>Training</h2><p>This part is for those who study the method. It was <code>{facts.Method}</code>,",
            $"with unknown words by <code>{facts.Unknown}</code>.</p>"
        );
        html.Table(
            ["Stage", "Seconds", "Tag pairs in use", "Accuracy, %"],
            stages.Select(stage => new object?[] { stage.Name, stage.Seconds, stage.Labels, stage.Accuracy })
        );
        html.AddTrusted("<div class=\"pair\">");
        Curve[] rounds = [.. stages.Where(stage => stage.OpenTokens is not null).Select(OpenTokensOf)];
        if (rounds.Length > 0)
            html.AddTrusted(Curves.Svg("Round", "Undecided tokens", rounds));
        html.AddTrusted(
            Curves.Svg(
                "Iteration",
                "Fit to the text",
                stages.Where(stage => stage.LogLikelihoods is not null).Select(LogLikelihoodsOf)
            )
        );
        html.AddTrusted("</div>");
    }

    private void WriteGrammar()
    {
        int boundary = model.Tags.Length;
        int[] shown = [boundary, .. facts.TagDetails.Take(TagsDrawn).Select(tag => Array.IndexOf(model.Tags, tag.Tag))];
        string limit =
            boundary > TagsDrawn ? $"These are the {TagsDrawn} commonest of the {boundary:N0} categories." : "";
        string Name(int tag, string edge) => tag == boundary ? edge : model.Tags[tag];
        html.Add(
            $"<h2>Word order</h2><p>How likely each column's category is after each row's:",
            $"darker is likelier, and white is under one in ten thousand."
        );
        html.Add($"{limit}</p><div class=\"scroll\"><table class=\"grammar\"><tr><th></th>");
        foreach (int right in shown)
            html.Add($"<th class=\"column\"><span>{Name(right, "(end)")}</span></th>");
        foreach (int left in shown)
        {
            html.Add($"</tr><tr><th>{Name(left, "(start)")}</th>");
            foreach (int right in shown)
            {
                double probability = model.Transitions[(left * (boundary + 1)) + right];
                double shade = probability > ModelFacts.LeastProbability ? 0.04 + (0.96 * Math.Sqrt(probability)) : 0;
                string title = $"{Name(left, "(start)")} → {Name(right, "(end)")}: {probability:0.00%}";
                html.Add($"<td style=\"background:rgba(26,74,138,{shade:F2})\" title=\"{title}\"></td>");
            }
        }
        html.AddTrusted("</tr></table></div>");
    }

    private void WriteTags()
    {
        void List(IEnumerable<TagFacts> tags) =>
            html.Table(
                ["Category", "Occurrences", "Typical words"],
                tags.Select(tag => new object?[] { tag.Tag, tag.Tokens, string.Join(" · ", tag.TypicalWords) })
            );
        html.AddTrusted("<h2>Categories</h2>");
        List(facts.TagDetails.Take(TagsListed));
        if (facts.Tags <= TagsListed)
            return;
        html.Add($"<details><summary>The {facts.Tags - TagsListed:N0} rarer categories</summary>");
        List(facts.TagDetails.Skip(TagsListed));
        html.AddTrusted("</details>");
    }

    private void WriteAffixes()
    {
        if (facts.Affixes.Count == 0)
            return;
        html.AddTrusted(
            "<h2>Affixes</h2><p>These are the commonest affixes and clitics, in their order in a word. "
                + "The position counts from the stem, and is negative before it.</p>"
        );
        static object?[] RowOf(AffixFacts affix) =>
            [affix.Position, affix.Form, affix.Gloss, affix.Words, affix.Example];
        html.Table(["Position", "Affix", "Gloss", "Words", "Example"], facts.Affixes.Select(RowOf));
    }

    private void WriteInflections()
    {
        static IEnumerable<object?[]> RowsOf(TagFacts tag) =>
            tag.Inflections.Select(inflection =>
                new object?[] { tag.Tag, inflection.Change, inflection.Words, inflection.Example, inflection.Headword }
            );
        object?[][] rows = [.. facts.TagDetails.Take(TagsListed).SelectMany(RowsOf)];
        if (rows.Length == 0)
            return;
        html.AddTrusted(
            "<h2>Endings and beginnings</h2><p>Many words that the dictionary lacks look like forms of its "
                + "headwords. These are each category's commonest changes.</p>"
        );
        html.Table(["Category", "Change", "Words", "Example", "Its headword"], rows);
    }

    private void WriteAudit()
    {
        html.AddTrusted(
            "<h2>Dictionary audit</h2><p><code>dmlc review</code> asks you about such words one by one, "
                + "and learns from your answers. "
                + "A word counts with its capitalised form where that only opens a sentence. "
                + "In a text of over a million words, the shares are those of a sample.</p><div class=\"pair\">"
        );
        DictionaryAudit audit = sample.Length == 0 ? facts.Audit : new DictionaryAudit(model, AuditRows, RowsAsTagged);
        (string Title, IReadOnlyList<AuditRow> Rows)[] findings =
        [
            ("Entries that the text hardly uses", audit.Doubted),
            ("Frequent words that the dictionary lacks", audit.Unknown),
        ];
        foreach ((string title, IReadOnlyList<AuditRow> rows) in findings)
        {
            html.Add($"<div><h3>{title}</h3>{(rows.Count == 0 ? "None." : "")}");
            if (rows.Count > 0)
            {
                html.Table(
                    ["Word", "Category", "Occurrences", "With this category, %"],
                    rows.Select(row => new object?[] { row.Word, row.Tag, row.Tokens, 100 * row.Share })
                );
            }

            html.AddTrusted("</div>");
        }
        html.AddTrusted("</div>");
    }

    /// <summary>What <c>tag</c> gives the tokens of a word, with a row for each of its entries too.</summary>
    private IEnumerable<AuditRow> RowsAsTagged(int word)
    {
        string spelling = model.Words.Spellings.Text(word);
        if (survey.Find(spelling) is not { Occurrences: var tokens })
            return [];
        var counts = tokens.CountBy(token => token.Tag).ToDictionary();
        long inText = survey.InWholeText(tokens.Count);
        AuditRow RowOf(int tag) =>
            new(spelling, model.Tags[tag], inText, counts.GetValueOrDefault(tag) / (double)tokens.Count);
        return model.Words.Entries[word].ToArray().Union(counts.Keys).Select(RowOf).OrderByDescending(row => row.Share);
    }

    private void WriteSamples(string[][] samples)
    {
        var tagger = new Tagger(model);
        html.AddTrusted(
            "<h2>Sample sentences</h2><p>Words that the dictionary lacks are <span class=\"guessed\">marked</span>.</p>"
        );
        foreach (string[] sentence in samples)
        {
            html.AddTrusted("<div class=\"sentence\" dir=\"auto\">");
            foreach (TaggedWord word in tagger.Tag(sentence))
            {
                html.Add(
                    $"<span class=\"token {(word.IsGuessed ? "guessed" : "")}\" title=\"{word.Probability:0%}\">",
                    $"{word.Word}<small><bdi>{word.Tag}</bdi></small></span>"
                );
            }

            html.AddTrusted("</div>");
        }
    }

    private void WriteScore(Score score)
    {
        html.AddTrusted("<h2>Against your own tags</h2>");
        html.Table(
            ["Words and marks", "Right, %", "Of listed words", "Of unlisted words", "Of words with several categories"],
            [
                [score.Tokens, score.Accuracy, score.KnownAccuracy, score.UnknownAccuracy, score.AmbiguousAccuracy],
            ]
        );
        WriteDiagnosis(score.Diagnosis!);
        html.AddTrusted("<h3>Commonest mistakes</h3>");
        html.Table(
            ["Word", "Your category", "The tagger's", "Times"],
            score.WordConfusions.Select(row => new object?[] { row.Word, row.Gold, row.Predicted, row.Count })
        );
    }

    private void WriteCrossValidation(CrossValidation check)
    {
        html.Add(
            $"<h2>Accuracy on your tagged sentences</h2><p>{check.Describe()}",
            $"Each sentence was tagged by a tagger that had learned from the other four fifths.</p>"
        );
        WriteDiagnosis(check.Diagnosis);
    }

    private void WriteDiagnosis(Diagnosis diagnosis)
    {
        if (diagnosis.Mistakes == 0)
            return;
        html.AddTrusted("<h3>What to do next</h3>");
        foreach (string advice in diagnosis.Advice)
            html.Add($"<p>{advice}</p>");
        html.AddTrusted("<h3>Commonest confusions</h3>");
        html.Table(
            ["Your category", "The tagger's", "Times", "Examples"],
            diagnosis.Confusions.Select(row =>
                new object?[] { row.Gold, row.Predicted, row.Count, string.Join(" · ", row.Examples) }
            )
        );
    }
}
