using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Asking;

/// <summary>Some sentences as a model tags them, gathered by word. It is not changed once it is made.</summary>
internal sealed class Survey
{
    /// <summary>Enough of a text to show every word that is worth a question.</summary>
    public const int SampleTokens = 200_000;

    private readonly Dictionary<string, WordTally> tallies = [];
    private readonly List<(WordTally Word, int Tag)> tokens = [];
    private readonly long tokensOfText;

    /// <param name="model">The tagger.</param>
    /// <param name="sentences">A text, or a sample of it.</param>
    /// <param name="tokensOfText">How many tokens the whole text has.</param>
    /// <param name="cancellation">Stops the tagging.</param>
    public Survey(Model model, Excerpt[] sentences, long tokensOfText, CancellationToken cancellation = default)
    {
        (Model, this.tokensOfText) = (model, tokensOfText);
        ITokenTagger tagger = model.Morphology.NewTagger(model, Detail.Candidates);
        foreach (Excerpt sentence in sentences)
        {
            cancellation.ThrowIfCancellationRequested();
            tagger.Tag(TextBlock.OfSentence(sentence.Tokens));
            for (int token = 0; token < sentence.Words.Length; token++)
                Count(tagger, sentence, token);
        }
    }

    public Model Model { get; }

    public IReadOnlyCollection<WordTally> Words => tallies.Values;

    /// <summary>Every token in order, with its word and tag.</summary>
    public IReadOnlyList<(WordTally Word, int Tag)> Tokens => tokens;

    public static Survey Of(Model model, Corpus text, CancellationToken cancellation)
    {
        model.Morphology.Require(model, text.TokenKind);

        return new Survey(model, new TextExcerpts(text).Sample(SampleTokens), text.Vocabulary.Tokens, cancellation);
    }

    public WordTally? Find(string word) => tallies.GetValueOrDefault(word);

    /// <summary>How many tokens of the whole text so many of the survey's stand for.</summary>
    public long InWholeText(long surveyed) => (long)Math.Round(surveyed * (double)tokensOfText / tokens.Count);

    private void Count(ITokenTagger tagger, Excerpt sentence, int token)
    {
        string word = tagger.WordOf(token, sentence.Words[token]);
        if (!tallies.TryGetValue(word, out WordTally? tally))
            tallies[word] = tally = new WordTally(word, tagger.IsGuessed(token));
        tally.IsOpen |= !tagger.IsSettled(token);

        DecodedTags decoded = tagger.Decoded;
        int tag = decoded.Tags[token];
        tally.Add(new Occurrence(sentence, token, tag), decoded.Probabilities[token], decoded.CandidatesOf(token));
        tokens.Add((tally, tag));
    }
}
