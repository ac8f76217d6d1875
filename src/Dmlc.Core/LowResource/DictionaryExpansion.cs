using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.LowResource;

/// <summary>
/// Gives tags to the words that the dictionary lacks (Garrette and Baldridge 2013). Tags spread from the dictionary's
/// words over a graph that joins tokens to their word and to their neighbours, and words to their affixes.
/// </summary>
internal static class DictionaryExpansion
{
    private const int LongestAffix = 5;
    private const double LeastShare = 0.1;

    /// <summary>The tags of each word of the text.</summary>
    public static TagSets Expand(IPassRunner runner, Lexicon lexicon, Action<int, double> onIteration)
    {
        (int[] Words, long Count)[] trigrams = runner.Run(new TrigramPass()).SortedSequences();
        Func<int, float[]> scoresOf = BuildGraph(lexicon, trigrams).Propagate(onIteration);

        float[] openness = new float[lexicon.Tags.Length];
        Array.ForEach(lexicon.Words.Entries.Tags, tag => openness[tag]++);
        // A token that nothing reached takes the tags with many dictionary words.
        int[] fallback = [.. Likely(openness).DefaultIfEmpty(Array.IndexOf(openness, openness.Max()))];
        var found = new CountMap();
        for (int node = 0; node < trigrams.Length; node++)
        {
            int word = trigrams[node].Words[1];
            int[] tags = lexicon.Words.IsListed(word) ? lexicon.Words.Entries[word].ToArray() : Likely(scoresOf(node));
            foreach (int tag in tags.Length > 0 ? tags : fallback)
                found.Add(CountMap.Key(word, tag), 1);
        }
        return TagSets.FromKeys(found.Sorted().Keys, lexicon.TextWords, lexicon.Tags.Length);
    }

    /// <summary>The first nodes are the trigrams, in order.</summary>
    private static PropagationGraph BuildGraph(Lexicon lexicon, (int[] Words, long Count)[] trigrams)
    {
        WordList listed = lexicon.Words;
        var graph = new PropagationGraph(lexicon.Tags.Length);
        int[] tokens = [.. trigrams.Select(trigram => graph.AddNode(trigram.Count))];
        int AddType(int word) => graph.AddNode(seedTags: listed.Entries[word].ToArray());
        int[] types = [.. Enumerable.Range(0, listed.Count).Select(AddType)];

        // A trigram's places are the word before, the token's own, and the word after.
        IEnumerable<IGrouping<int, int>> TokensBy(int place) => tokens.GroupBy(token => trigrams[token].Words[place]);
        foreach (IGrouping<int, int> ofWord in TokensBy(place: 1))
            graph.Join(types[ofWord.Key], [.. ofWord]);
        foreach (IGrouping<int, int> withNeighbour in TokensBy(place: 0).Concat(TokensBy(place: 2)))
            graph.Join(graph.AddNode(), [.. withNeighbour]);

        IEnumerable<(string Affix, int Type)> AffixesOf(int type, int word) =>
            Affixes.Marked(listed.Spellings.Text(word), LongestAffix).Select(affix => (affix, type));
        var typesByAffix = types.SelectMany(AffixesOf).GroupBy(pair => pair.Affix, pair => pair.Type);
        foreach (IGrouping<string, int> withAffix in typesByAffix)
            graph.Join(graph.AddNode(), [.. withAffix]);

        return graph;
    }

    private static int[] Likely(float[] scores)
    {
        double least = LeastShare * scores.Sum();
        return [.. Enumerable.Range(0, scores.Length).Where(tag => scores[tag] > 0 && scores[tag] >= least)];
    }
}
