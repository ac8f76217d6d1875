namespace Dmlc.Storage;

internal static class Ranking
{
    private const int DigitBits = 11,
        Digits = 1 << DigitBits;

    /// <summary>The indexes of counts, from the largest count down, and of equals the earlier first.</summary>
    public static int[] Descending(ReadOnlySpan<long> counts)
    {
        int[] order = [.. Enumerable.Range(0, counts.Length)],
            sorted = new int[counts.Length],
            places = new int[Digits];
        long allBits = 0;
        foreach (long count in counts)
            allBits |= count;

        // A radix sort, since it is stable, and most counts have one digit.
        for (int shift = 0; shift < 64 && allBits >> shift != 0; shift += DigitBits)
        {
            Array.Clear(places);
            foreach (long count in counts)
                places[DigitOf(count, shift)]++;

            // Each digit's number of counts gives way to the place of its next one, the largest digit first.
            for (int digit = Digits - 1, next = 0; digit >= 0; digit--)
                (places[digit], next) = (next, next + places[digit]);
            foreach (int index in order)
                sorted[places[DigitOf(counts[index], shift)]++] = index;
            (order, sorted) = (sorted, order);
        }

        return order;
    }

    /// <summary>
    /// Keeps at most so many of some ascending ids: those with the highest scores, and of equals the earlier.
    /// </summary>
    /// <param name="ids">They are overwritten.</param>
    /// <param name="scores">By id; none is negative.</param>
    /// <param name="most">How many are kept.</param>
    public static Span<int> Best(Span<int> ids, ReadOnlySpan<float> scores, int most)
    {
        if (ids.Length <= most)
            return ids;

        // The bits of numbers that are not negative sort as the numbers do.
        long[] keys = new long[ids.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = CountMap.Key(int.MaxValue - BitConverter.SingleToInt32Bits(scores[ids[i]]), ids[i]);
        Array.Sort(keys);
        for (int i = 0; i < most; i++)
            ids[i] = CountMap.Split(keys[i]).Second;
        ids[..most].Sort();
        return ids[..most];
    }

    private static int DigitOf(long count, int shift) => (int)(count >> shift) & (Digits - 1);
}
