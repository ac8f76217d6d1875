namespace Dmlc.SecondStage;

/// <summary>A token of a tagged sentence, as a first stage that had not seen the sentence read it.</summary>
/// <param name="Opinion">That stage's, of its word.</param>
/// <param name="Features">Those of its word.</param>
/// <param name="Gold">Its right tag, or -1 if the user gave it none.</param>
/// <param name="FirstTag">The tag that the first stage chose.</param>
/// <param name="ByLast">By tag: the log of the effect of the token before it.</param>
/// <param name="ByNext">The same for the token after it.</param>
internal sealed record HeldOutToken(
    Opinion Opinion,
    WordFeatures Features,
    int Gold,
    int FirstTag,
    float[] ByLast,
    float[] ByNext
)
{
    public float NeighbourEffect(int tag) => ByLast[tag] + ByNext[tag];
}

/// <summary>A tagged sentence, and the fold that it was held out with.</summary>
internal sealed record HeldOutSentence(TaggedSentence Written, int Fold, HeldOutToken[] Tokens);
