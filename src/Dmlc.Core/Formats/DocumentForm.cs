using Dmlc.Documents;

namespace Dmlc.Formats;

/// <summary>How the files of one linguist's tool are made, and how guesses are put into them.</summary>
internal abstract class DocumentForm
{
    /// <summary>Whether a word can get an analysis in a sentence whose other words a person has analysed.</summary>
    public virtual bool FillsGaps => true;

    /// <summary>A new file of some passages, with the analyses that a person has given their tokens.</summary>
    public abstract string NewFile(IReadOnlyList<Passage> passages, WritingSystems systems);

    /// <summary>Finds a file's words, as it would be without Dmlc's earlier guesses.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="text">All of it.</param>
    /// <param name="options">How it is read.</param>
    public abstract OpenDocument Open(string name, string text, ReadOptions options);
}

/// <summary>A file that is waiting for its guesses.</summary>
internal abstract class OpenDocument
{
    /// <summary>Each has at least one token.</summary>
    public abstract IReadOnlyList<Passage> Passages { get; }

    /// <summary>The file's new text, in pieces. This may be asked for once.</summary>
    /// <param name="guesses">By passage and by token.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="notice">Is told what the user should know of the result.</param>
    public abstract IEnumerable<string> With(
        IReadOnlyList<WordGuess[]> guesses,
        OutputOptions options,
        Action<string>? notice
    );
}
