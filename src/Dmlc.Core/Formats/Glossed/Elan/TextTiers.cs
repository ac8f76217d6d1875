using Dmlc.Settings;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>Chooses the tiers of an ELAN file that hold its text.</summary>
internal static class TextTiers
{
    /// <summary>Words in the names of transcription tiers and their types, the surest first.</summary>
    private static readonly string[] UsualNames =
        "orth tx transcription txt trs text utterance utterances speech sentence default".Split(' ');

    /// <summary>Words in the names of tiers that hold something else.</summary>
    private static readonly HashSet<string> OtherNames =
    [
        .. "ft gls gloss translation free note notes comment comments ref id segnum title word words morph".Split(' '),
        .. "phonetic dmlc".Split(' '),
    ];

    public static Tier[] Choose(string file, Tier[] tiers, ReadOptions options)
    {
        Tier[] filled = Array.FindAll(tiers, tier => tier.IsFilled);
        bool HasAll(string names) => names.Split(',').All(name => tiers.Any(tier => tier.IsNamed(name)));
        string? named = options.TextField ?? (options.LikelyTextField is { } likely && HasAll(likely) ? likely : null);
        Dictionary<Tier, TextPlace> places = filled.ToDictionary(
            tier => tier,
            tier => new TextPlace(tier.Id, tier.Annotations.Select(annotation => annotation.Value), options)
        );
        Tier[] chosen = named is null
            ? ByNamesAndWords(filled, places)
            : Array.FindAll(filled, tier => named.Split(',').Any(tier.IsNamed));
        IEnumerable<Tier> offered = filled.Where(tier => MayBeSpeech(tier) || chosen.Contains(tier));
        TextPlace.Show(
            offered.Select(tier => places[tier]),
            chosen.Select(tier => tier.Id),
            options,
            takesSeveral: true
        );
        if ((chosen.Length == 0 && filled.Length > 0) || (named is not null && !HasAll(named)))
        {
            throw new InputException(
                file,
                "it is not clear which tiers of this ELAN file hold its text. "
                    + TextPlace.Offer(filled.Select(tier => places[tier]), "some, with commas between them,")
            );
        }

        options.Notice?.Invoke(
            $"{file}: the text is in the tiers {InputException.QuoteSome(chosen.Select(tier => tier.Id))} "
                + $"({Setting.TextField} chooses others)."
        );
        return chosen;
    }

    /// <summary>The names decide, unless the dictionary knows few words of the tiers that they suggest.</summary>
    private static Tier[] ByNamesAndWords(Tier[] tiers, Dictionary<Tier, TextPlace> places)
    {
        Tier[] suggested = ByUsualNames(tiers);
        Tier[] speech = Array.FindAll(tiers, MayBeSpeech);
        if (suggested.Length == 1 && speech.All(suggested.Contains))
            return suggested;

        TextPlace[] best = TextPlace.BestKnown(speech.Select(tier => places[tier]));
        if (best.Length == 0)
            return suggested;
        bool IsForeign(Tier tier) => places[tier].IsForeignBeside(best[0]);
        if (!suggested.All(IsForeign))
        {
            // A speaker may use another language, so a tier is dropped only if nothing shows it to be a speaker's.
            bool IsSpeech(Tier tier) => !IsForeign(tier) || tier.Speaker is not null || IsNamedAsText(tier);
            return Array.FindAll(suggested, IsSpeech);
        }

        // The tiers of one tree say the same thing, and so do those of one speaker.
        Tier[] known = [.. best.Select(place => speech.First(tier => places[tier] == place))];
        Tier[] chosen = [.. known.DistinctBy(tier => tier.Root).DistinctBy(tier => tier.Speaker ?? tier.Id)];
        return Array.FindAll(tiers, chosen.Contains);
    }

    private static bool IsNamedAsText(Tier tier) => tier.OwnWords.Any(UsualNames[..^1].Contains);

    /// <summary>
    /// A tier and its subdivisions are one choice, which the highest of them that has letters stands for.
    /// </summary>
    private static bool MayBeSpeech(Tier tier)
    {
        static bool HasTextAbove(Tier lower) =>
            lower.Parent is { } parent && (parent.HasLetters || HasTextAbove(parent));

        // A tier at the top analyses nothing, so "P1" there is a participant and no part of speech.
        bool isAnalysis =
            tier is
            { Parent: not null, Role: LineRole.Category or LineRole.Gloss or LineRole.Lemma or LineRole.Morphs };
        bool dividesText = tier.Level.Parent is not null && tier.Level.IsSubdivision && HasTextAbove(tier.Level);
        return tier is { HasLetters: true, IsGuess: false } && !isAnalysis && !dividesText;
    }

    /// <summary>A text from FLEx may have only numbers for its sentences, and then its words are the text.</summary>
    private static Tier[] ByUsualNames(Tier[] tiers)
    {
        Tier[] transcriptions = Transcriptions(tiers);
        if (transcriptions.Any(tier => tier.HasLetters))
            return transcriptions;
        Tier[] words = Array.FindAll(tiers, tier => WordTiers.AreAnalysedWords(tier) && !tier.IsGuess);
        Tier[] highest = Array.FindAll(words, tier => !words.Any(other => other.Descendants.Contains(tier)));
        if (highest.Length > 0)
            return highest;
        Tier[] divisions = Array.FindAll(tiers, tier => tier.HasSingleWords && MayBeSpeech(tier));
        bool areOfOneKind = divisions.DistinctBy(tier => tier.Type).Count() == 1;
        return areOfOneKind ? divisions
            : tiers.Any(tier => tier.HasLetters) ? []
            : transcriptions;
    }

    private static Tier[] Transcriptions(Tier[] tiers)
    {
        Tier[] possible = Array.FindAll(tiers, tier => !tier.NameWords.Any(OtherNames.Contains));
        Tier[] named = UsualNames
            .Select(usual => Array.FindAll(possible, tier => tier.NameWords.Contains(usual)))
            .FirstOrDefault(found => found.Length > 0)
            ?? possible;

        // What hangs from a transcription under the same type is as a rule its translation.
        Tier[] highest = Array.FindAll(named, tier => !named.Contains(tier.Parent));
        bool mayBeTranslations = highest.Any(tier => possible.Contains(tier.Parent));
        return highest.DistinctBy(tier => tier.Type).Count() == 1 && !mayBeTranslations ? highest : [];
    }
}
