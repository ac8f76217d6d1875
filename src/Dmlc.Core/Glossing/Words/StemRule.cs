namespace Dmlc.Glossing.Words;

/// <summary>
/// A change at the end of a stem. Each part is up to two letters without accents, packed into a number.
/// </summary>
internal readonly record struct StemRule(uint Lost, uint Gained)
{
    /// <summary>A stem may lose and gain so many letters, and must keep at least as many.</summary>
    public const int MostLetters = 2;

    public long Key => ((long)Lost << 32) | Gained;

    /// <summary>Null if the two differ by more than a rule can change.</summary>
    public static StemRule? Between(string form, string piece)
    {
        int kept = form.AsSpan().CommonPrefixLength(piece);
        bool isRule = kept >= MostLetters && Math.Max(form.Length, piece.Length) - kept <= MostLetters;
        return isRule ? new StemRule(Pack(form.AsSpan(kept)), Pack(piece.AsSpan(kept))) : null;
    }

    public static uint Pack(ReadOnlySpan<char> letters) =>
        letters switch
        {
            [] => 0,
            [var first] => first,
            _ => letters[0] | ((uint)letters[1] << 16),
        };

    /// <summary>Whether it changes its first letter. Any other is the same as a shorter rule, or as none.</summary>
    public bool IsShortest => (ushort)Lost != (ushort)Gained;
}
