using System.Text;

namespace Dmlc.Text;

/// <summary>Words are matched in Unicode's composed form (NFC), and written back as they came.</summary>
internal static class Normalization
{
    // Nothing below U+0300, whose UTF-8 starts with this byte, combines or decomposes.
    private const byte FirstCombiningLead = 0xCC;

    /// <summary>The composed form of valid UTF-8: the same span where that needs no work.</summary>
    public static ReadOnlySpan<byte> Compose(ReadOnlySpan<byte> word)
    {
        foreach (byte unit in word)
        {
            if (unit >= FirstCombiningLead)
                return Encoding.UTF8.GetBytes(Compose(Encoding.UTF8.GetString(word)));
        }
        return word;
    }

    public static string Compose(string word)
    {
        try
        {
            return word.Normalize();
        }
        catch (ArgumentException)
        {
            // U+FFFE and lone surrogates have no normal form, and match only themselves.
            return word;
        }
    }
}
