using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>One thread's scratch space for tagging blocks of words. It never changes the model.</summary>
internal sealed class BlockTagger : ITokenTagger
{
    private readonly Model model;
    private readonly ISentenceDecoder decoder;

    public BlockTagger(Model model, Detail detail)
    {
        this.model = model;
        Tokens = new TokenColumns(model);
        Decoded = new DecodedTags(detail);
        decoder = model.Decoder.Start(model, Decoded);
    }

    /// <summary>The tokens of the last block.</summary>
    public TokenColumns Tokens { get; }

    public DecodedTags Decoded { get; }

    public TokenReading ReadingOf(int token) => Tokens.ReadingOf(token, Decoded.Tags[token]);

    public void Tag(TextBlock block)
    {
        Tokens.Read(block);
        Decoded.Clear();
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            if (index + 1 < block.SentenceEnds.Count)
                Tokens.Expect(block.Sentence(index + 1));
            decoder.Decode(Tokens, block.Sentence(index));
        }
    }

    public string AnalysisOf(int token) => model.Tags[Decoded.Tags[token]];

    public string WordOf(int token, string written) =>
        Tokens.Words[token] is >= 0 and var word ? model.Words.Spellings.Text(word) : written;

    public bool IsGuessed(int token) => Tokens.IsGuessed(token);

    /// <summary>An answer replaces whatever a list says.</summary>
    public bool IsSettled(int token) => false;
}
