using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Evaluation;

/// <summary>A stem that the lexicon lacks.</summary>
/// <param name="Stem">Its likely form.</param>
/// <param name="Tag">Its commonest tag, under the project's own name; null if that has none for it.</param>
/// <param name="Tokens">How many tokens all its forms have.</param>
/// <param name="Forms">The words that have it, the commonest first.</param>
/// <param name="Example">The first sentence that has it.</param>
/// <param name="Translation">That of the example, if it has one.</param>
internal sealed record NewEntry(
    string Stem,
    string? Tag,
    int Tokens,
    string[] Forms,
    string Example,
    string? Translation
)
{
    /// <summary>Null unless a person has given it one.</summary>
    public string? Gloss { get; init; }
}

/// <summary>Groups the words of a text that nothing listed explains under their likely stems.</summary>
internal sealed class NewEntries
{
    /// <summary>A shorter stem starts other words by chance.</summary>
    private const int FewestLetters = 3;

    private readonly Model model;
    private readonly BlockTagger tagger;
    private readonly BlockGlosser glosser;
    private readonly OrderedDictionary<string, Uses> stems = [];

    private NewEntries(Model model)
    {
        (this.model, tagger) = (model, new BlockTagger(model, Detail.Tags));
        glosser = new BlockGlosser(
            tagger,
            model.Morphology.NewGlosser(model, new GlossDetail(HasProbabilities: false))
        );
    }

    /// <summary>The commonest first.</summary>
    public static NewEntry[] Find(
        Model model,
        IEnumerable<string> paths,
        ReadOptions reading,
        CancellationToken cancellation
    )
    {
        model.Morphology.Require(model, TokenKind.Word);
        var found = new NewEntries(model);
        foreach (
            SentenceSource source in SentenceSource.OpenAll(InputPaths.Expand(paths, reading.Notice), reading, () =>
                model.KnownWords
            )
        )
        {
            model.Morphology.Require(model, source.Format.Tokens);
            foreach (TextBlock block in source.Blocks())
            {
                cancellation.ThrowIfCancellationRequested();
                found.Add(block);
            }
        }

        return [.. found.Entries().OrderByDescending(entry => entry.Tokens)];
    }

    /// <summary>
    /// The stems that a person has glossed and that nothing listed, and then the others that were found.
    /// </summary>
    public static NewEntry[] WithApproved(NewEntry[] found, Approvals approvals, Model model)
    {
        var uses =
            from sentence in approvals.Sentences
            from word in sentence.Words.Zip(sentence.OfWords)
            from stem in word.Second?.Analysis.Heads ?? []
            where stem is { IsUnlisted: true, Gloss: not null }
            group (Sentence: sentence, Form: word.First, word.Second!.Analysis.Tag) by (stem.Form, stem.Gloss);
        NewEntry[] glossed =
        [
            .. from use in uses
            let first = use.First()
            select new NewEntry(
                use.Key.Form,
                first.Tag is null ? null : model.CategoryNames.OriginalOf(first.Tag, ofStem: null),
                use.Count(),
                [.. use.Select(one => one.Form).Distinct()],
                string.Join(' ', first.Sentence.Words),
                first.Sentence.Translations is [var translation, ..] ? translation.Text : null
            )
            {
                Gloss = use.Key.Gloss,
            },
        ];
        return [.. glossed, .. found.ExceptBy(glossed.Select(entry => entry.Stem), entry => entry.Stem)];
    }

    private void Add(TextBlock block)
    {
        tagger.Tag(block);
        glosser.Gloss(block);
        foreach (Extent sentence in Enumerable.Range(0, block.SentenceEnds.Count).Select(block.Sentence))
        {
            for (int token = sentence.Start; token < sentence.End; token++)
            {
                if (glosser[token].Gloss is not { IsListed: false } gloss || !tagger.IsGuessed(token))
                    continue;
                string word = tagger.ReadingOf(token).UseIn(model).Text;
                if (WordKinds.Of(word) != WordKind.Word)
                    continue;
                string key = model.Words.Casing.Lower(gloss.Lemma);
                if (!stems.TryGetValue(key, out Uses? uses))
                    stems[key] = uses = new Uses(gloss.Lemma, ExampleOf(block, sentence));
                uses.Forms[word] = uses.Forms.GetValueOrDefault(word) + 1;
                uses.Tags[tagger.AnalysisOf(token)] = uses.Tags.GetValueOrDefault(tagger.AnalysisOf(token)) + 1;
            }
        }
    }

    /// <summary>In a document each line of a block is a passage, and the whole of that has the translation.</summary>
    private static (string Text, string? Translation) ExampleOf(TextBlock block, Extent sentence)
    {
        int start = block.SourceOf(sentence.Start).Start;
        Passage? passage = block.Passages.ElementAtOrDefault(
            block.Passages.Count == 0 ? 0 : block.Text[..start].Count((byte)'\n')
        );
        return passage is { Translations: [var first, ..] }
            ? (passage.Text, first.Text)
            : (block.TextOf(sentence), null);
    }

    /// <summary>A word that is another unlisted one with a learned ending is a form of that.</summary>
    private IEnumerable<NewEntry> Entries()
    {
        // Where affixes are known, they have been cut off already.
        bool hasAffixes = model.Morphology.Glosser is { Inventory.HasAffixes: true };
        string[] endings =
        [
            .. (hasAffixes ? [] : model.Morphology.Rules)
                .Where(learned => learned.Rule is { Beginning: "", Cut: "", Ending: not "" })
                .Select(learned => learned.Rule.Ending)
                .Distinct(),
        ];
        string StemOf(string word) =>
            endings
                .Where(ending =>
                    word.Length - ending.Length >= FewestLetters && word.EndsWith(ending, StringComparison.Ordinal)
                )
                .Select(ending => word[..^ending.Length])
                .FirstOrDefault(stems.ContainsKey)
                is { } shorter
                ? StemOf(shorter)
                : word;
        static string[] CommonestFirst(IEnumerable<KeyValuePair<string, int>> counts) =>
            [
                .. counts
                    .GroupBy(count => count.Key)
                    .OrderByDescending(same => same.Sum(count => count.Value))
                    .Select(same => same.Key),
            ];

        foreach (IGrouping<string, Uses> group in stems.GroupBy(stem => StemOf(stem.Key), stem => stem.Value))
        {
            Uses own = stems[group.Key];
            string tag = CommonestFirst(group.SelectMany(uses => uses.Tags))[0];
            yield return new NewEntry(
                own.Stem,
                model.CategoryNames.OriginalOf(tag, ofStem: null),
                group.Sum(uses => uses.Forms.Values.Sum()),
                CommonestFirst(group.SelectMany(uses => uses.Forms)),
                own.Example.Text,
                own.Example.Translation
            );
        }
    }

    private sealed record Uses(string Stem, (string Text, string? Translation) Example)
    {
        public OrderedDictionary<string, int> Forms { get; } = [];

        public OrderedDictionary<string, int> Tags { get; } = [];
    }
}
