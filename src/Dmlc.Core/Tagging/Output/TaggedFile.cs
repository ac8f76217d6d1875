using Dmlc.Text;

namespace Dmlc.Tagging.Output;

/// <summary>One file that is being tagged: what all its threads share.</summary>
/// <param name="trace">Only the thread whose turn it is to write may use it.</param>
/// <param name="input">The file's format.</param>
/// <param name="options">What to write.</param>
/// <param name="output">Where to write it.</param>
internal sealed class TaggedFile(Trace trace, TextFormat input, OutputOptions options, Stream output)
{
    /// <summary>How many tokens are enough to judge the coverage by.</summary>
    private const int TokensJudged = 50_000;

    public TaggedFile(SentenceSource source, OutputOptions options, Stream output)
        : this(Trace.ForRun()(source), source.Format.Kind, options, output) { }

    public Trace Trace => trace;

    public TextFormat Input => input;

    public OutputOptions Options => options;

    public Stream Output => output;

    /// <summary>How many of its first tokens have been counted.</summary>
    public int Tokens { get; private set; }

    public int GuessedTokens { get; private set; }

    /// <summary>Adds what another process has counted of a later part.</summary>
    public void Count(int tokens, int guessed)
    {
        if (Tokens < TokensJudged)
            (Tokens, GuessedTokens) = (Tokens + tokens, GuessedTokens + guessed);
    }

    public void Count(TokenColumns tokens)
    {
        for (int token = 0; token < tokens.Words.Length && Tokens < TokensJudged; token++, Tokens++)
            GuessedTokens += tokens.IsGuessed(token) ? 1 : 0;
    }
}
