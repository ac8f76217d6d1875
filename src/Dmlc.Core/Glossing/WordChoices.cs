using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>Joins a word's approved analyses, which come first, with those that the search finds.</summary>
internal sealed class WordChoices
{
    /// <summary>All that the search finds counts for as much as so many approved tokens.</summary>
    private const double SearchCount = 0.3;

    /// <summary>An analysis is dropped if it has less than this share of the likeliest one's probability.</summary>
    private const double LeastOfBest = 0.01;

    private readonly TagVotes votes;
    private readonly Memo<Parse[]> asWord,
        asName;

    public WordChoices(WordModel words)
    {
        (Words, votes) = (words, new TagVotes(words));
        asWord = new(word => words.Search(word, isName: false));
        asName = new(word => words.Search(word, isName: true));
    }

    public WordModel Words { get; }

    /// <summary>The analyses of a word, the likeliest first.</summary>
    /// <param name="word">In lower case.</param>
    /// <param name="isName">Whether it is taken for a name.</param>
    /// <param name="leftOut">An approved parse, one of whose tokens is taken as not glossed.</param>
    public Choice[] Of(string word, bool isName, Parse? leftOut = null)
    {
        List<Parse> counted = [];
        double total = SearchCount;
        foreach (Parse parse in Words.ParsesOf(word))
        {
            double tokens = parse.Weight - (ReferenceEquals(parse, leftOut) ? 1 : 0);
            if (!parse.IsApproved || tokens <= 0)
                continue;
            counted.Add(parse with { Weight = tokens });
            total += tokens;
        }

        foreach (Parse parse in (isName ? asName : asWord).Of(word))
        {
            int same = counted.FindIndex(other => other.IsApproved && other.HasChain(parse.Chain));
            double count = SearchCount * parse.Weight;
            if (same >= 0)
                counted[same] = counted[same] with { Weight = counted[same].Weight + count };
            else
                counted.Add(parse with { Weight = count });
        }

        Parse[] sorted = Likeliest.First(counted, parse => parse.Weight);
        Parse[] likely = Array.FindAll(sorted, parse => parse.Weight >= LeastOfBest * sorted[0].Weight);
        likely = likely[..Math.Min(likely.Length, ChoiceTraits.MostChoices)];
        return Array.ConvertAll(likely, parse => new Choice(parse, parse.Weight / total, votes.SharesOf(parse)));
    }
}
