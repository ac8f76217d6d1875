namespace Dmlc.Lexical.Classifiers;

/// <summary>One case to learn from: its features, and the share of it that each of its tags has.</summary>
internal readonly record struct Example(int[] Features, int[] Tags, float[] Shares, float Weight = 1)
{
    public static Example None => new([], [], []);
}
