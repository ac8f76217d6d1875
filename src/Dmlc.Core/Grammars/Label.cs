namespace Dmlc.Grammars;

/// <summary>
/// A pair of adjacent tags, which the papers call a label.
/// The index after the last tag stands for the sentence boundary.
/// A table over labels is a square with one more row than there are tags, and holds a label at Left × side + Right.
/// </summary>
internal readonly record struct Label(int Left, int Right);
