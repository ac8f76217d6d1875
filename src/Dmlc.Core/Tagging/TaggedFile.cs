using Dmlc.Formats;
using Dmlc.Readers;
using Dmlc.Writing;

namespace Dmlc.Tagging;

/// <summary>One file that is being tagged: what all its threads share.</summary>
/// <param name="trace">Only the thread whose turn it is to write may use it.</param>
/// <param name="input">The file's format.</param>
/// <param name="options">What to write.</param>
/// <param name="output">Where to write it.</param>
internal sealed class TaggedFile(Trace trace, SentenceFormat input, OutputOptions options, Stream output)
{
    /// <summary>How many tokens are enough to judge the coverage by.</summary>
    private const int TokensJudged = 50_000;

    public Trace Trace => trace;

    public SentenceFormat Input => input;

    public OutputOptions Options => options;

    public Stream Output => output;

    /// <summary>Null unless a person's approvals overrule the tagger. Only one thread may then tag the file.</summary>
    public ApprovalFinder? Approvals { get; init; }

    /// <summary>How it is written: as the user chose, or in its own format if that comes back, or as columns.</summary>
    public FormatWriter Writer
    {
        get
        {
            if (options.FormatName is { } chosen)
                return FormatTable.Writer(chosen);
            return input.Writer is { NewRewriter: not null } own ? own : FormatTable.Text(TextFormat.Tokens).Writer!;
        }
    }

    /// <summary>Whether it is written in its own format, with all that it had.</summary>
    public bool ComesBack => Writer.NewRewriter is not null && Writer.Name == input.Writer?.Name;

    /// <summary>Whether the output may say where a sentence stands, and so depend on all the text before it.</summary>
    public bool MayBeTraced => options.Offsets || (Writer.IsTraced && !ComesBack);

    /// <summary>How many of its first tokens have been counted.</summary>
    public int Tokens { get; private set; }

    public int GuessedTokens { get; private set; }

    public BlockFormatter NewFormatter(TokenFacts tokens) =>
        ComesBack ? Writer.NewRewriter!(tokens) : Writer.NewFormatter(tokens, trace);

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
