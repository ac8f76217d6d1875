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
        Tier[] chosen = named is null
            ? ByUsualNames(filled)
            : Array.FindAll(filled, tier => named.Split(',').Any(tier.IsNamed));
        if ((chosen.Length == 0 && filled.Length > 0) || (named is not null && !HasAll(named)))
        {
            throw new InputException(
                file,
                "it is not clear which tiers of this ELAN file hold its text. Its tiers are "
                    + $"{InputException.QuoteSome(filled.Select(tier => tier.Id))}. "
                    + $"Choose some with {Setting.TextField}, with commas between them."
            );
        }

        options.Notice?.Invoke(
            $"{file}: the text is in the tiers {InputException.QuoteSome(chosen.Select(tier => tier.Id))} "
                + $"({Setting.TextField} chooses others)."
        );
        return chosen;
    }

    /// <summary>A text from FLEx may have only numbers for its sentences, and then its words are the text.</summary>
    private static Tier[] ByUsualNames(Tier[] tiers)
    {
        Tier[] transcriptions = Transcriptions(tiers);
        if (transcriptions.Any(tier => tier.HasLetters))
            return transcriptions;
        Tier[] words = Array.FindAll(tiers, tier => WordTiers.AreAnalysedWords(tier) && !tier.IsGuess);
        Tier[] highest = Array.FindAll(words, tier => !words.Any(other => other.Descendants.Contains(tier)));
        return highest.Length > 0 ? highest : transcriptions;
    }

    private static Tier[] Transcriptions(Tier[] tiers)
    {
        Tier[] possible = Array.FindAll(tiers, tier => !tier.NameWords.Any(OtherNames.Contains));
        Tier[] named =
            UsualNames
                .Select(usual => Array.FindAll(possible, tier => tier.NameWords.Contains(usual)))
                .FirstOrDefault(found => found.Length > 0)
            ?? possible;

        // What hangs from a transcription under the same type is as a rule its translation.
        Tier[] highest = Array.FindAll(named, tier => !named.Contains(tier.Parent));
        bool mayBeTranslations = highest.Any(tier => possible.Contains(tier.Parent));
        return highest.DistinctBy(tier => tier.Type).Count() == 1 && !mayBeTranslations ? highest : [];
    }
}
