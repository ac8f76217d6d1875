using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Turns a trained HMM, which has zeros and knows only its text, into a model that tags anything.</summary>
internal static class ModelBuilder
{
    private const double RarestTransition = 1e-9;
    private const double RarestEmission = 1e-12;

    /// <summary>A guessed tag is dropped if it got less than this share of the word's likeliest.</summary>
    private const double LeastGuessShare = 1e-6;

    /// <param name="method">The method, for the record.</param>
    /// <param name="lexicon">The words and their listed tags.</param>
    /// <param name="hmm">The trained HMM.</param>
    /// <param name="tagCounts">The expected count of each tag.</param>
    /// <param name="guesser">Gives tags to new words.</param>
    /// <param name="unseenShares">By listed entry, the weights of the words that the text lacks; null for the dictionary's own.</param>
    public static Model Build(TrainingMethod method, Lexicon lexicon, HmmParameters hmm, double[] tagCounts, TagGuesser guesser, double[]? unseenShares = null)
    {
        WordList listed = lexicon.Listed;
        var entries = new TagSets.Builder(lexicon.Tags.Length, listed.Entries.Entries);
        var emissions = new Buffer<float>(listed.Entries.Entries);
        for (int word = 0; word < listed.Count; word++)
        {
            if (word >= lexicon.TextWords)
                AddUnseen(listed.Entries[word], listed.Entries.Of(unseenShares ?? lexicon.Weights, word), entries, emissions);
            else if (listed.IsListed(word))
                AddListed(listed.Entries[word], hmm, word, entries, emissions);
            else
                AddGuessed(hmm, word, tagCounts, entries, emissions);
            entries.EndRow();
        }

        float[] transitions = new float[hmm.Transitions.Length];
        for (int label = 0; label < transitions.Length; label++)
            transitions[label] = (float)Math.Max(hmm.Transitions[label], RarestTransition);
        var summary = new TrainingSummary(method, lexicon.Vocabulary.Sentences, lexicon.Vocabulary.Counts, tagCounts);
        return new Model(lexicon.Tags, transitions, listed with { Entries = entries.Build() }, emissions.ToArray(), guesser, summary);
    }

    private static void AddUnseen(ReadOnlySpan<int> tags, ReadOnlySpan<double> weights, TagSets.Builder entries, Buffer<float> emissions)
    {
        double sum = 0;
        foreach (double weight in weights)
            sum += weight;
        for (int i = 0; i < tags.Length; i++)
        {
            entries.Add(tags[i]);
            emissions.Add((float)Math.Max(Model.UnseenWord * weights[i] / sum, RarestEmission));
        }
    }

    private static void AddListed(ReadOnlySpan<int> tags, HmmParameters hmm, int word, TagSets.Builder entries, Buffer<float> emissions)
    {
        int entry = hmm.Candidates.Offsets[word], end = hmm.Candidates.Offsets[word + 1];
        foreach (int tag in tags)
        {
            entries.Add(tag);
            emissions.Add((float)Math.Max(entry < end && hmm.Candidates.Tags[entry] == tag ? hmm.Emissions[entry++] : 0, RarestEmission));
        }
    }

    private static void AddGuessed(HmmParameters hmm, int word, double[] tagCounts, TagSets.Builder entries, Buffer<float> emissions)
    {
        ReadOnlySpan<int> tags = hmm.Candidates[word];
        ReadOnlySpan<double> learned = hmm.Candidates.Of(hmm.Emissions, word);
        double largest = 0;
        for (int i = 0; i < tags.Length; i++)
            largest = Math.Max(largest, learned[i] * tagCounts[tags[i]]);
        for (int i = 0; i < tags.Length; i++)
        {
            if (learned[i] * tagCounts[tags[i]] < largest * LeastGuessShare)
                continue;
            entries.Add(tags[i]);
            emissions.Add((float)Math.Max(learned[i], RarestEmission));
        }
    }
}
