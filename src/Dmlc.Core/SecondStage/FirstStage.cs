using Dmlc.Lexical;
using Dmlc.Tagging;

namespace Dmlc.SecondStage;

/// <summary>A model of the first stage, as the second reads it.</summary>
internal sealed class FirstStage
{
    /// <summary>Keeps a tag that the text hardly has from winning everywhere.</summary>
    private const double TagShareFloor = 0.002;

    /// <summary>A guessed tag with a smaller share is as good as ruled out.</summary>
    private const double LeastShare = 1e-4;

    private readonly Model model;

    /// <summary>By tag, and then for the sentence boundary: its share of the text.</summary>
    private readonly double[] tagShares;

    public FirstStage(Model model)
    {
        this.model = model;
        const double TokensOfUnseenTag = 1e-3;
        double[] tokens = [.. Enumerable.Repeat(TokensOfUnseenTag, model.Tags.Length)];
        for (int entry = 0; entry < model.Summary.EntryCounts.Length; entry++)
            tokens[model.Words.Entries.Tags[entry]] += model.Summary.EntryCounts[entry];
        double all = tokens.Sum();
        tagShares = [.. tokens.Append(model.Summary.Sentences).Select(count => (count / all) + TagShareFloor)];
    }

    /// <summary>By pair of tags: ln(P(next | last) / P(next)), which turns shares into the HMM's own scores.</summary>
    public float[] Associations() =>
        [.. model.Transitions.Select((chance, pair) => (float)Math.Log(chance / tagShares[pair % tagShares.Length]))];

    public Opinion OpinionOf(TokenColumns columns, int token) =>
        OpinionOf(columns.WordOf(token), columns.TagsOf(token), columns.EmissionsOf(token), !columns.IsGuessed(token));

    /// <param name="word">One of the model's.</param>
    public Opinion OpinionOf(int word)
    {
        WordList words = model.Words;
        ReadOnlySpan<float> emissions = words.Entries.Of(model.Emissions, word);
        return OpinionOf(words.Spellings.Text(word), words.Entries[word], emissions, words.IsListed(word));
    }

    /// <summary>The shares follow from the emissions by Bayes' rule.</summary>
    private Opinion OpinionOf(string word, ReadOnlySpan<int> tags, ReadOnlySpan<float> emissions, bool isListed)
    {
        float[] shares = new float[tags.Length];
        double total = 0;
        for (int at = 0; at < tags.Length; at++)
            total += emissions[at] * tagShares[tags[at]];
        for (int at = 0; at < tags.Length; at++)
            shares[at] = (float)(emissions[at] * tagShares[tags[at]] / total);

        int[] likeliestFirst = [.. Enumerable.Range(0, tags.Length).OrderByDescending(at => shares[at])];
        int[] own = tags.ToArray();
        int[] kept = [.. likeliestFirst.Where((at, rank) => isListed || rank == 0 || shares[at] >= LeastShare)];
        return new Opinion(
            word,
            Array.ConvertAll(kept, at => own[at]),
            Array.ConvertAll(kept, at => shares[at]),
            isListed
        );
    }
}
