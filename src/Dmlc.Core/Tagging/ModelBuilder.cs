using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Storage;

namespace Dmlc.Tagging;

/// <summary>Turns a trained HMM, which has zeros and knows only its text, into a model that tags anything.</summary>
internal sealed class ModelBuilder
{
    private const double RarestTransition = 1e-9;
    private const double RarestEmission = 1e-12;

    /// <summary>A guessed tag is dropped if it got less than this share of the word's tokens.</summary>
    private const double LeastGuessShare = 1e-6;

    private readonly TagSets.Builder entries;
    private readonly Buffer<float> emissions;
    private readonly Buffer<float> counts;

    private ModelBuilder(TagSets listed) =>
        (entries, emissions, counts) = (new(listed.TagCount, listed.Entries), new(listed.Entries), new(listed.Entries));

    /// <param name="method">The method, for the record.</param>
    /// <param name="lexicon">The words and their listed tags.</param>
    /// <param name="hmm">The trained HMM.</param>
    /// <param name="entryCounts">The expected count of each of its entries.</param>
    /// <param name="guesser">Gives tags to new words.</param>
    /// <param name="unseenShares">
    /// By listed entry, the weights of the words that the text lacks; null for the dictionary's own.
    /// </param>
    public static Model Build(
        TrainingMethod method,
        Lexicon lexicon,
        HmmParameters hmm,
        double[] entryCounts,
        TagGuesser guesser,
        double[]? unseenShares = null
    )
    {
        WordList listed = lexicon.Words;
        var builder = new ModelBuilder(listed.Entries);
        for (int word = 0; word < listed.Count; word++)
        {
            if (word >= lexicon.TextWords)
                builder.AddUnseen(listed.Entries[word], listed.Entries.Of(unseenShares ?? lexicon.Weights, word));
            else if (listed.IsListed(word))
                builder.AddListed(listed.Entries[word], hmm, word, entryCounts);
            else
                builder.AddGuessed(hmm, word, entryCounts, lexicon.Count(word));
            builder.entries.EndRow();
        }

        float[] transitions = new float[hmm.Transitions.Length];
        for (int label = 0; label < transitions.Length; label++)
            transitions[label] = (float)Math.Max(hmm.Transitions[label], RarestTransition);
        TagSets entries = builder.entries.Build();
        return new Model(
            lexicon.Tags,
            transitions,
            listed with { Entries = entries },
            builder.emissions.ToArray(),
            guesser,
            Summarise(method, lexicon, entries, builder.counts.ToArray())
        );
    }

    /// <summary>A stand-in gives back the tokens that it borrowed.</summary>
    private static TrainingSummary Summarise(TrainingMethod method, Lexicon lexicon, TagSets entries, float[] counts)
    {
        long[] wordCounts = [.. lexicon.Vocabulary.Counts];
        for (int word = 0; word < lexicon.Borrowed.Length; word++)
        {
            wordCounts[word] = lexicon.OwnCount(word);
            foreach (ref float count in entries.Of(counts, word))
                count *= (float)(lexicon.OwnCount(word) / (double)lexicon.Count(word));
        }

        return new TrainingSummary(method, lexicon.Vocabulary.Sentences, wordCounts, counts)
        {
            RareTokens = lexicon.Borrowed.Sum(),
        };
    }

    private void AddUnseen(ReadOnlySpan<int> tags, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        foreach (double weight in weights)
            sum += weight;
        for (int i = 0; i < tags.Length; i++)
            Add(tags[i], Model.UnseenWord * weights[i] / sum, 0);
    }

    private void AddListed(ReadOnlySpan<int> tags, HmmParameters hmm, int word, double[] entryCounts)
    {
        int entry = hmm.Candidates.Offsets[word],
            end = hmm.Candidates.Offsets[word + 1];
        foreach (int tag in tags)
        {
            if (entry < end && hmm.Candidates.Tags[entry] == tag)
                Add(tag, hmm.Emissions[entry], entryCounts[entry++]);
            else
                Add(tag, 0, 0);
        }
    }

    private void AddGuessed(HmmParameters hmm, int word, double[] entryCounts, long tokens)
    {
        int before = counts.Count;
        int last = hmm.Candidates.Offsets[word + 1] - 1;
        for (int entry = hmm.Candidates.Offsets[word]; entry <= last; entry++)
        {
            // Every word must keep a tag.
            bool isLastChance = entry == last && counts.Count == before;
            if (entryCounts[entry] >= tokens * LeastGuessShare || isLastChance)
                Add(hmm.Candidates.Tags[entry], hmm.Emissions[entry], entryCounts[entry]);
        }
    }

    private void Add(int tag, double emission, double count)
    {
        entries.Add(tag);
        emissions.Add((float)Math.Max(emission, RarestEmission));
        counts.Add((float)count);
    }
}
