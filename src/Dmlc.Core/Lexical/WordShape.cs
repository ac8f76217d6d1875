using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>How a token looks. Words of a script without case are <see cref="Lower"/>.</summary>
internal enum WordShape : byte
{
    Lower,
    Capitalised,
    Number,
    Mark,
}

internal static class WordShapes
{
    public const int Count = 4;

    public static WordShape Of(string word) =>
        WordKinds.Of(word) switch
        {
            WordKind.Mark => WordShape.Mark,
            WordKind.Number => WordShape.Number,
            _ => Casing.IsCapitalised(word) ? WordShape.Capitalised : WordShape.Lower,
        };
}
