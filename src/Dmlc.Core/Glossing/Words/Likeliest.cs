namespace Dmlc.Glossing.Words;

internal static class Likeliest
{
    /// <summary>A stable insertion sort, which is the fastest for a few items that are nearly in order.</summary>
    public static T[] First<T>(List<T> items, Func<T, double> weightOf)
        where T : class
    {
        var sorted = new T[items.Count];
        for (int count = 0; count < sorted.Length; count++)
        {
            int at = count;
            for (; at > 0 && weightOf(sorted[at - 1]) < weightOf(items[count]); at--)
                sorted[at] = sorted[at - 1];
            sorted[at] = items[count];
        }

        return sorted;
    }
}
