namespace Dmlc.Lexical.Signals;

/// <summary>
/// Scores a word's tags in the rounds before the last, whose shares only teach the signals. The network's shares would
/// teach them badly: it rightly leans toward the large classes, which would then grow from round to round.
/// These weights are round numbers, and the network is fitted to what they give.
/// </summary>
internal sealed class RoughRule(SignalTable signals, WordFacts facts)
{
    public void AddScores(int word, Span<double> scores)
    {
        double attestation = Math.Min(1, facts.Attestation(word));
        double commonness = facts.Commonness(word);
        bool isListed = signals.Words.IsListed(word);
        int first = signals.Words.Candidates.Offsets[word];
        for (int at = 0; at < scores.Length; at++)
        {
            scores[at] += isListed
                ? OfListed(first + at, attestation, commonness)
                : OfUnlisted(first + at, attestation, commonness);
        }
    }

    private double Contexts(int entry) =>
        signals[Signal.FitToTags, entry] + signals[Signal.FitToWords, entry] + signals[Signal.Vote, entry];

    private double OfListed(int entry, double attestation, double commonness)
    {
        double score = (0.4 * Contexts(entry)) + (0.25 * signals[Signal.Spelling, entry]);
        score += 0.25 * attestation * signals[Signal.ShortRun, entry];

        // These find the stray entries of frequent words.
        score += 2 * attestation * signals[Signal.OtherCases, entry];
        score += 0.5 * attestation * signals[Signal.Shape, entry];
        score += 1.5 * commonness * signals[Signal.Ownership, entry];

        // A lexicographer gives common words rare senses in the large classes.
        return facts.IsFromCorpus ? score : score - (0.25 * commonness * signals[Signal.SizeInText, entry]);
    }

    private double OfUnlisted(int entry, double attestation, double commonness)
    {
        // The more tokens a word has, the more its contexts count, and the less its spelling.
        double score = (0.3 + (0.7 * attestation)) * Contexts(entry);
        score += (1 - (0.5 * commonness)) * signals[Signal.Spelling, entry];
        score += signals[Signal.Headwords, entry];
        score += 0.5 * (signals[Signal.Relatives, entry] + signals[Signal.Independence, entry]);
        score += 0.5 * (signals[Signal.LowerCase, entry] + signals[Signal.Names, entry] + signals[Signal.Shape, entry]);

        // Several of those favour a large class just for its size, and common words belong to small ones.
        return score - ((0.25 + (0.5 * commonness)) * signals[Signal.SizeInText, entry]);
    }
}
