namespace Dmlc.SecondStage;

/// <summary>The best evidence that the first stage had for a word. These numbers are stored in model files.</summary>
internal enum Standing
{
    Unlisted = 0,
    Listed = 1,
    Taught = 2,
}

/// <summary>What the first stage makes of a word, whatever sentence it stands in.</summary>
/// <param name="Word">Its spelling, without a capital that only opens a sentence.</param>
/// <param name="Tags">Those that it may have, the likeliest first.</param>
/// <param name="Shares">By those: P(t | w).</param>
/// <param name="IsListed">Whether the dictionary or the tagged sentences have it.</param>
internal sealed record Opinion(string Word, int[] Tags, float[] Shares, bool IsListed)
{
    /// <summary>Whether the user has said what it may be, by an answer or by striking an entry out.</summary>
    public bool IsSettled { get; init; }

    /// <summary>Its commonest tag in the sentences that the first stage learned from, or -1.</summary>
    public int TaughtTag { get; init; } = -1;

    public Standing Standing =>
        TaughtTag >= 0 ? Standing.Taught
        : IsListed ? Standing.Listed
        : Standing.Unlisted;

    public float ShareOf(int tag) => Array.IndexOf(Tags, tag) is >= 0 and var at ? Shares[at] : 0;
}
