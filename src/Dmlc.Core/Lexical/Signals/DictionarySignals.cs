using Dmlc.Grammars;

namespace Dmlc.Lexical.Signals;

/// <summary>What the dictionary says of an entry, beside listing it.</summary>
internal static class DictionarySignals
{
    /// <summary>The log of <see cref="HeadwordEvidence"/>. It is the same for all tags of a listed word.</summary>
    public static double[] Headwords(WordEvidence words) =>
        words.ByEntry(
            (word, tag, _) => Math.Log(HeadwordEvidence(words.Headwords.Of(word, tag), words.Headwords.Explained(word)))
        );

    /// <summary>
    /// How well a word's headwords speak for a tag. As far as none explains the word, they speak for all tags alike.
    /// </summary>
    /// <param name="share">The probability that the word is a form of a headword with the tag.</param>
    /// <param name="explained">The same for any headword.</param>
    public static double HeadwordEvidence(double share, double explained)
    {
        const double EvenShare = 0.3,
            Floor = 0.1;
        return share + (EvenShare * (1 - explained)) + Floor;
    }

    /// <summary>
    /// The share of the word's other capitalisations that list the tag. A stray entry seldom repeats.
    /// </summary>
    public static double[] Case(WordEvidence words)
    {
        WordList listed = words.Lexicon.Words;
        double[] shares = new double[words.Candidates.Entries];
        words.ForEachAmbiguous(word =>
        {
            List<int> others = listed.OtherCases(words.Text[word]);
            foreach (int other in others)
            {
                foreach (int tag in listed.Entries[other])
                {
                    if (words.Candidates.Find(word, tag) is >= 0 and var entry)
                        shares[entry] += 1.0 / others.Count;
                }
            }
        });
        return shares;
    }

    /// <summary>
    /// The word's part in all the tokens that could have the tag.
    /// A tag that hardly another word lists exists for this one.
    /// </summary>
    public static double[] Ownership(WordEvidence words)
    {
        double Claim(int word) => words.IsListed(word) ? words.Count(word) / (double)words.Candidates.Width(word) : 0;
        double[] totals = new double[words.TagCount];
        for (int word = 0; word < words.WordCount; word++)
        {
            foreach (int tag in words.Candidates[word])
                totals[tag] += Claim(word);
        }

        return words.ByEntry((word, tag, _) => Claim(word) / (1 + totals[tag]));
    }

    /// <summary>
    /// The log of the mean, over a tag's words, of one over their number of tags. A tag that is listed only beside
    /// other tags is seldom meant.
    /// </summary>
    public static double[] Independence(WordEvidence words)
    {
        const double Doubt = 0.2;
        TagSets listed = words.Lexicon.Words.Entries;
        double[] own = new double[words.TagCount],
            all = new double[words.TagCount];
        for (int word = 0; word < listed.Count; word++)
        {
            foreach (int tag in listed[word])
            {
                own[tag] += 1.0 / listed.Width(word);
                all[tag]++;
            }
        }
        return words.ByTag([.. own.Select((count, tag) => Math.Log((count + (Doubt / 2)) / (all[tag] + Doubt)))]);
    }
}
