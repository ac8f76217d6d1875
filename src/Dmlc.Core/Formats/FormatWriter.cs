using Dmlc.Writing;

namespace Dmlc.Formats;

/// <summary>How tagged text is written in one format.</summary>
/// <param name="Name">What a user calls it as an output.</param>
/// <param name="NewFormatter">Makes one thread's formatter, for text of any other format.</param>
internal sealed record FormatWriter(string Name, Func<TokenFacts, Trace, BlockFormatter> NewFormatter)
{
    /// <summary>
    /// Makes the formatter that gives a file of this very format back with its tags put in. Such a file is written in
    /// its own format unless the user names another.
    /// </summary>
    public Func<TokenFacts, BlockFormatter>? NewRewriter { get; init; }

    /// <summary>Whether a file that comes back loses nothing but its old tags, and so may be written over.</summary>
    public bool MayReplaceInput { get; init; }

    /// <summary>Whether it says where each sentence stands, which depends on all the text before that.</summary>
    public bool IsTraced { get; init; }

    /// <summary>Whether it has a place for probabilities, marks, lemmas and offsets.</summary>
    public bool TakesExtras { get; init; } = true;

    /// <summary>Whether it always has the morphemes and their glosses.</summary>
    public bool HasGlosses { get; init; }

    /// <summary>Whether it has a place for the next likeliest analyses of a word.</summary>
    public bool HasRunnersUp { get; init; }

    /// <summary>The endings of the file names that suggest it.</summary>
    public string[] Extensions { get; init; } = [];

    /// <summary>A warning if a model's tags do not suit it, or else null.</summary>
    public Func<string[], OutputOptions, string?>? DoubtTags { get; init; }

    /// <summary>What stands before and after all the sentences of a run.</summary>
    public (string Start, string End) Frame { get; init; } = ("", "");

    /// <summary>
    /// Null unless it is a linguist's document. That is written whole, once its formatter has given the guesses for it.
    /// </summary>
    public DocumentForm? Document { get; private init; }

    public static FormatWriter Of(string name, DocumentForm document, params string[] extensions) =>
        new(name, (tokens, _) => new GuessRecords(tokens))
        {
            Document = document,
            MayReplaceInput = true,
            TakesExtras = false,
            HasGlosses = true,
            Extensions = extensions,
        };
}
