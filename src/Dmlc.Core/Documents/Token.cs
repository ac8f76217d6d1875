namespace Dmlc.Documents;

/// <summary>A word or a mark as its file sets it apart, with what the file says of it.</summary>
internal sealed record Token(string Text, Anchor Anchor)
{
    /// <summary>The part of its analysis that a person stands behind. Only this is evidence.</summary>
    public Analysis Approved { get; init; } = Analysis.None;

    /// <summary>The part that the file marks as a program's guess.</summary>
    public Analysis Guessed { get; init; } = Analysis.None;
}
