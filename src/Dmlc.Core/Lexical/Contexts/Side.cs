namespace Dmlc.Lexical.Contexts;

/// <summary>The two sides of a word. A table of contexts has a row for each word and side.</summary>
internal static class Side
{
    public const int Left = 0;
    public const int Right = 1;
    public const int Count = 2;

    public static int Row(int word, int side) => (Count * word) + side;
}
