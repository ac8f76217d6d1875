using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.SecondStage;

/// <summary>What the user has said of single words.</summary>
/// <param name="Settled">Those with an answer, or an entry that is struck out.</param>
/// <param name="Taught">Those that the tagged sentences have, in lower case.</param>
/// <param name="TaughtTags">By those: their commonest tag there.</param>
internal sealed record UserEvidence(WordTable Settled, WordTable Taught, int[] TaughtTags)
{
    /// <param name="settled">The settled words.</param>
    /// <param name="sentences">The tagged sentences that a first stage has learned from.</param>
    /// <param name="model">Numbers the tags.</param>
    public static UserEvidence Of(WordTable settled, IEnumerable<TaggedSentence> sentences, Model model)
    {
        var words = new WordTable();
        List<int> tags = [];
        IEnumerable<(string Word, string Tag)> tokens = sentences.SelectMany(sentence => sentence.Entries);
        foreach (var uses in tokens.GroupBy(token => model.Words.Casing.Lower(token.Word), token => token.Tag))
        {
            words.Add(uses.Key);
            tags.Add(Array.IndexOf(model.Tags, uses.CountBy(tag => tag).MaxBy(tag => tag.Value).Key));
        }

        return new UserEvidence(settled, words, [.. tags]);
    }

    public static UserEvidence Read(BinaryInput input)
    {
        var read = new UserEvidence(input.Words(), input.Words(), input.Array<int>());
        BinaryInput.Require(read.Taught.Count == read.TaughtTags.Length);
        return read;
    }

    public void Write(BinaryOutput output)
    {
        output.Words(Settled);
        output.Words(Taught);
        output.Array<int>(TaughtTags);
    }

    public Opinion AddTo(Opinion opinion, Casing casing) =>
        opinion with
        {
            IsSettled = Settled.Find(opinion.Word) >= 0,
            TaughtTag = Taught.Find(casing.Lower(opinion.Word)) is >= 0 and var word ? TaughtTags[word] : -1,
        };
}
