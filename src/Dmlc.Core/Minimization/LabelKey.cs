namespace Dmlc.Minimization;

/// <summary>
/// A key of the label multiset, in factored form: it counts once for every label from a tag of one ambiguity class
/// to a tag of another. Two adjacent unknown words are thus one key, where they may offer a million labels.
/// </summary>
internal static class LabelKey
{
    /// <summary>Not a label: counts the tokens that still have several tags.</summary>
    public const long OpenTokens = long.MaxValue;

    /// <param name="leftClass">The class of the left token; class <i>t</i> is tag <i>t</i> alone.</param>
    /// <param name="rightClass">The class of the right token.</param>
    /// <param name="isOpen">Whether either token still has several tags.</param>
    /// <returns>
    /// From the highest bit: 32 bits of the left class,
    /// 31 of the right class, and 1 that says whether the pair is open.
    /// </returns>
    public static long Of(int leftClass, int rightClass, bool isOpen) =>
        ((long)leftClass << 32) | ((long)rightClass << 1) | (isOpen ? 1L : 0);

    public static (int LeftClass, int RightClass, bool IsOpen) Split(long key)
    {
        int leftClass = (int)(key >> 32);
        int rightClass = (int)((uint)key >> 1);
        return (leftClass, rightClass, IsOpen: (key & 1) != 0);
    }
}
