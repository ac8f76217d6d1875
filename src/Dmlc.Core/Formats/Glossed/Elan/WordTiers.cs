using Dmlc.Documents;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>The tiers that analyse the annotations of one level, which are words or else whole utterances.</summary>
/// <param name="Morphs">The tier of morphs.</param>
/// <param name="MorphGloss">The tier that glosses those.</param>
/// <param name="MorphCategory">The tier that gives their categories.</param>
/// <param name="MorphEntry">The tier that names their entries in the lexicon.</param>
internal sealed record WordTiers(Tier? Morphs, Tier? MorphGloss, Tier? MorphCategory, Tier? MorphEntry)
{
    /// <summary>The tiers that speak of the whole word.</summary>
    public Tier? Tag { get; private init; }

    public Tier? Gloss { get; private init; }

    public Tier? Lemma { get; private init; }

    /// <summary>Whether a tier has words, with morphs, glosses or categories under them.</summary>
    public static bool AreAnalysedWords(Tier tier, string? tagTier = null) =>
        tier.HasSingleWords
        && tier.Role is LineRole.Words or LineRole.Unknown
        && tier.Descendants.Any(below =>
            RoleOf(below, tagTier) is LineRole.Category or LineRole.Gloss or LineRole.Morphs
        );

    /// <param name="level">The tier of the words, or of the utterances.</param>
    /// <param name="tagTier">The tier of categories, if the user named it.</param>
    /// <param name="ofGuesses">Whether to take the tiers that are a program's guesses, or the others.</param>
    public static WordTiers Below(Tier level, string? tagTier, bool ofGuesses)
    {
        static bool IsInUse(Tier tier) => tier.IsFilled || tier.Children.Exists(IsInUse);
        Tier[] below = [.. level.Descendants.Where(tier => IsInUse(tier) && tier.IsGuess == ofGuesses)];
        bool IsAnalysis(Tier tier) => RoleOf(tier, tagTier) is LineRole.Gloss or LineRole.Category;
        bool MayBeMorphs(Tier tier) =>
            RoleOf(tier, tagTier) == LineRole.Morphs
            || (tier is { IsSubdivision: true, Role: LineRole.Unknown } && tier.Descendants.Any(IsAnalysis));
        Tier? morphs = below.Where(MayBeMorphs).OrderByDescending(tier => tier.IsSubdivision).FirstOrDefault();

        Tier[] ofMorphs = [.. below.Intersect(morphs?.Descendants ?? [])];
        Tier[] ofWords = [.. below.Except(ofMorphs)];
        Tier? Find(Tier[] tiers, LineRole role) => Array.Find(tiers, tier => RoleOf(tier, tagTier) == role);
        return new WordTiers(
            morphs,
            Find(ofMorphs, LineRole.Gloss),
            Find(ofMorphs, LineRole.Category),
            Find(ofMorphs, LineRole.Lemma)
        )
        {
            Tag = Find(ofWords, LineRole.Category),
            Gloss = Find(ofWords, LineRole.Gloss),
            Lemma = Find(ofWords, LineRole.Lemma),
        };
    }

    /// <summary>The analysis of one word.</summary>
    public Analysis Of(Annotation word)
    {
        // With no subdivision, one annotation holds all the word's morphs, and its neighbours their glosses.
        bool isOneCell = Morphs is { IsSubdivision: false };
        Morph[] MorphsOf(Annotation morph)
        {
            string? gloss = morph.ValueOn(MorphGloss) ?? (isOneCell ? word.ValueOn(Gloss) : null);
            var cell = new MorphCell(FormOf(morph), gloss, morph.ValueOn(MorphCategory));
            string? entry = MorphCell.Bare(morph.ValueOn(MorphEntry));
            return [.. MorphCell.MorphsOf([cell]).Select(part => part with { Headword = entry })];
        }

        return new Analysis
        {
            Tag = MorphCell.CategoryIn(word.ValueOn(Tag)),
            Gloss = word.ValueOn(Gloss),
            Lemma = word.ValueOn(Lemma),
            Morphs = [.. word.On(Morphs).SelectMany(MorphsOf)],
        };
    }

    /// <summary>
    /// By word: its analysis, where the tiers hang from a whole utterance, as the lines of Toolbox do.
    /// </summary>
    public Analysis[]? Of(Annotation utterance, AlignedLine words)
    {
        // A subdivision has a cell in each annotation, and any other tier has the whole line in one.
        static AlignedLine Line(Tier level, IEnumerable<string?> values) =>
            level.IsSubdivision ? AlignedLine.OfCells(values) : AlignedLine.Of(string.Join(' ', values));
        AlignedLine? OfMorphs(Tier? tier) =>
            tier is null ? null : Line(Morphs!, utterance.On(Morphs).Select(morph => morph.ValueOn(tier)));
        AlignedLine? OfWhole(Tier? tier) =>
            tier is null ? null : Line(tier, utterance.On(tier).Select(own => own.Value));

        // The gloss of an utterance that has no morphs is its translation.
        AlignedLine? glosses = OfMorphs(MorphGloss) ?? (Morphs is null ? null : OfWhole(Gloss));
        return new Bundle(words, OfMorphs(Morphs), glosses, OfMorphs(MorphCategory) ?? OfWhole(Tag)).Analyses();
    }

    /// <summary>
    /// A project with two spellings has the second on a tier under the first, and may fill in only that.
    /// </summary>
    private static string FormOf(Annotation morph)
    {
        IEnumerable<Tier> spellings = morph
            .Tier.Children.Where(tier => tier.Role == LineRole.Morphs)
            .Prepend(morph.Tier);
        return spellings.Select(morph.ValueOn).FirstOrDefault(form => form is not null) ?? "";
    }

    private static LineRole RoleOf(Tier tier, string? tagTier)
    {
        if (tagTier is null)
            return tier.Role;
        if (tier.IsNamed(tagTier))
            return LineRole.Category;
        return tier.Role == LineRole.Category ? LineRole.Other : tier.Role;
    }
}
