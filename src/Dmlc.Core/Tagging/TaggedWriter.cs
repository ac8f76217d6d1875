using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Tagging;

/// <summary>Tags blocks of text and writes them out, each word as it came.</summary>
internal sealed class TaggedWriter : IBlockWorker
{
    private readonly BlockTagger tagger;
    private readonly BlockFormatter formatter;
    private readonly TaggedFile file;
    private readonly BlockGlosser? glosser;
    private readonly ApprovedFacts? approved;

    public TaggedWriter(Model model, TaggedFile file)
    {
        this.file = file;
        tagger = new BlockTagger(model, file.Options.HasProbabilities ? Detail.Probabilities : Detail.Tags);
        var detail = new GlossDetail(file.Options.HasProbabilities || file.Options.Keep is not null, file.Options.Keep);
        if (file.Options.Glosses || (file.Options.Lemmas && model.Morphology.Glosser is not null))
            glosser = new BlockGlosser(tagger, model.Morphology.NewGlosser(model, detail));
        TokenFacts guessed = new WordFacts(model, tagger, glosser, file.Options);
        approved = file.Approvals is { } finder ? ApprovedFacts.Over(model, guessed, finder) : null;
        formatter = file.NewFormatter(approved ?? guessed);
    }

    public void Process(TextBlock block)
    {
        tagger.Tag(block);
        glosser?.Gloss(block);
        approved?.Read(block);
        formatter.Prepare(block);
    }

    public void Finish(TextBlock block)
    {
        file.Count(tagger.Tokens);
        formatter.WriteTo(file.Output, block);
    }

    private sealed class WordFacts(Model model, BlockTagger tagger, BlockGlosser? glosser, OutputOptions options)
        : TokenFacts(model.Tags, tagger.Decoded.Tags, options)
    {
        private const int MostRememberedLemmas = 1 << 16;

        private readonly Dictionary<TokenReading, string?> lemmas = [];

        public override TokenGloss Gloss(int token) => Options.Glosses ? glosser![token] : default;

        public override string? ProjectTag(int token)
        {
            int tag = tagger.Decoded.Tags[token];
            WordMorph? stem = Array.Find(Gloss(token).Gloss?.Morphs ?? [], morph => morph.Kind == MorphKind.Stem);
            bool isAdded = model.Morphology.Kinds.Reserved.Contains(tag) && !tagger.ReadingOf(token).IsListedIn(model);
            return isAdded ? null : model.CategoryNames.OriginalOf(model.Tags[tag], stem?.Listing.Category);
        }

        public override bool IsGuessed(int token) => tagger.IsGuessed(token);

        public override double Probability(int token) => tagger.Decoded.Probabilities[token];

        public override string? Lemma(int token)
        {
            if (!Options.HasLemmas)
                return null;
            if (glosser?[token].Gloss is { } gloss)
                return gloss.Lemma;
            if (lemmas.Count == MostRememberedLemmas)
                lemmas.Clear();
            TokenReading reading = tagger.ReadingOf(token);
            if (!lemmas.TryGetValue(reading, out string? lemma))
                lemmas[reading] = lemma = model.Morphology.LemmaOf(model, reading);
            return lemma;
        }
    }
}
