using System.Text;

namespace Dmlc.Text;

/// <summary>
/// A word as whole characters (Unicode scalar values). Its pieces are UTF-8, and never part a character.
/// </summary>
internal readonly struct Letters
{
    private readonly byte[] bytes;

    /// <summary>Where each character starts in <see cref="bytes"/>, and then their length.</summary>
    private readonly int[] starts;

    public Letters(string word)
    {
        bytes = Encoding.UTF8.GetBytes(word);
        starts = new int[bytes.Length + 1];
        for (int at = 0; at < bytes.Length; at++)
        {
            if (!ContinuesCharacter(bytes[at]))
                starts[Count++] = at;
        }
        starts[Count] = bytes.Length;
    }

    public int Count { get; }

    public static int CountOf(ReadOnlySpan<byte> word)
    {
        int count = 0;
        foreach (byte unit in word)
            count += ContinuesCharacter(unit) ? 0 : 1;
        return count;
    }

    /// <summary>How many whole characters two words start with alike.</summary>
    public static int SharedAtStart(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int sharedBytes = first.CommonPrefixLength(second);
        bool endsInsideCharacter = sharedBytes < first.Length && ContinuesCharacter(first[sharedBytes]);
        return CountOf(first[..sharedBytes]) - (endsInsideCharacter ? 1 : 0);
    }

    /// <summary>A word's last characters, or all of it if it has fewer.</summary>
    public static ReadOnlySpan<byte> LastOf(ReadOnlySpan<byte> word, int count)
    {
        int start = word.Length;
        while (count > 0 && start > 0)
            count -= ContinuesCharacter(word[--start]) ? 0 : 1;
        return word[start..];
    }

    public static bool StartsCharacter(byte unit) => !ContinuesCharacter(unit);

    public ReadOnlySpan<byte> Between(int start, int end) => bytes.AsSpan(starts[start]..starts[end]);

    public ReadOnlySpan<byte> First(int count) => Between(0, count);

    public ReadOnlySpan<byte> Last(int count) => Between(Count - count, Count);

    private static bool ContinuesCharacter(byte unit) => (unit & 0xC0) == 0x80;
}
