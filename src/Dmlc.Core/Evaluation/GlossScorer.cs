using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Evaluation;

/// <summary>Scores lemmas, segmentation and glosses. A word counts only for what a person has given it.</summary>
internal sealed class GlossScorer(Model model, BlockTagger tagger)
{
    private readonly ITokenGlosser glosser = model.Morphology.NewGlosser(
        model,
        new GlossDetail(HasProbabilities: false)
    );
    private readonly Tally all = new(),
        newWords = new();

    /// <summary>Null if no word had an analysis.</summary>
    public GlossScore? All => all.Result();

    /// <summary>That of the words that the model has not seen glossed.</summary>
    public GlossScore? NewWords => newWords.Result();

    /// <summary>Scores the sentence that the tagger has just tagged.</summary>
    public void Add(TaggedSentence gold)
    {
        if (gold.Analyses.Count == 0)
            return;
        var found = new TokenGloss[gold.Words.Count];
        glosser.Gloss([.. Enumerable.Range(0, found.Length).Select(tagger.ReadingOf)], gold.Translations, found);
        for (int at = 0; at < found.Length; at++)
        {
            if (found[at].Gloss is not { } gloss || gold.Analyses[at].HasFailed)
                continue;
            all.Add(gold.Analyses[at], gloss);
            if (model.Morphology.Glosser?.HasApproved(gold.Words[at]) != true)
                newWords.Add(gold.Analyses[at], gloss);
        }
    }

    private static bool IsSameForm(string gold, string? found) =>
        Normalization.Compose(Morph.WithoutMarks(gold)).Equals(found, StringComparison.OrdinalIgnoreCase);

    /// <summary>A dot, a space and an underscore all join the words of one gloss.</summary>
    private static bool IsSameGloss(string? gold, string? found)
    {
        static string? Dotted(string? gloss) =>
            gloss is null ? null : Normalization.Compose(gloss).Replace(' ', '.').Replace('_', '.');
        return Dotted(gold) == Dotted(found);
    }

    private sealed class Tally
    {
        private readonly Accuracy lemmas = new(),
            cuts = new(),
            glosses = new();

        public void Add(Analysis gold, WordGloss found)
        {
            bool Each(Func<Morph, WordMorph, bool> test) =>
                gold.Morphs.Count == found.Morphs.Length && gold.Morphs.Zip(found.Morphs, test).All(holds => holds);
            static bool HasForm(Morph morph, WordMorph other) =>
                IsSameForm(morph.Form, other.Form) || IsSameForm(morph.Headword ?? morph.Form, other.Headword);

            // Toolbox names no headwords, so there the stem stands for its entry.
            Morph? stem = gold.Heads.FirstOrDefault();
            WordMorph foundStem = Array.Find(found.Morphs, morph => morph.Kind == MorphKind.Stem) ?? found.Morphs[0];
            if ((gold.Lemma ?? stem?.Headword) is { } lemma)
                lemmas.Add(IsSameForm(lemma, found.Lemma));
            else if (stem is not null)
                lemmas.Add(HasForm(stem, foundStem));

            if (gold.Morphs.Count > 0)
                cuts.Add(Each(HasForm));
            if (gold.Morphs.Any(morph => morph.Gloss is not null))
                glosses.Add(Each((morph, other) => IsSameGloss(morph.Gloss, other.Gloss)));
            else if (gold.Gloss is not null)
                glosses.Add(found.Morphs is [var only] && IsSameGloss(gold.Gloss, only.Gloss));
        }

        public GlossScore? Result() => lemmas.Tokens + glosses.Tokens == 0 ? null : new(lemmas, cuts, glosses);
    }
}
