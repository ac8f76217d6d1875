using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>The different stretches of a text, each as a left tag, the rows of its ambiguous words, and a right tag. It is filled again and again.</summary>
/// <param name="positions">How long a text to expect.</param>
internal sealed class DistinctStretches(int positions)
{
    private readonly WordTable table = new(Expected(positions), bytesEach: 32);
    private readonly Buffer<int> placesAndTimes = new(2 * Expected(positions));
    private readonly Buffer<int> stretch = new(), order = new();

    public int Count => table.Count;

    /// <summary>How many pairs of adjacent tokens they have in all.</summary>
    public int Steps { get; private set; }

    public ReadOnlySpan<int> this[int id] => table.Integers(id);

    /// <summary>The position of the left tag, where the stretch first occurs.</summary>
    public int Place(int id) => placesAndTimes[2 * id];

    public int Times(int id) => placesAndTimes[(2 * id) + 1];

    /// <summary>All ids, with the stretches that occur once before the others.</summary>
    public ReadOnlySpan<int> UnrepeatedFirst()
    {
        Span<int> ids = order.Reset(Count);
        for (int id = 0, first = 0, last = ids.Length - 1; id < ids.Length; id++)
            ids[Times(id) == 1 ? first++ : last--] = id;
        return ids;
    }

    public void Collect(ReadOnlySpan<int> text, FoldedWords words)
    {
        int[] rowOfWord = words.RowOfWord;
        int boundary = words.Rows.TagCount;
        table.Clear();
        placesAndTimes.Clear();
        Steps = 0;
        for (int at = 1; at < text.Length; at++)
        {
            int row = rowOfWord[text[at] + 1], place = at - 1;
            if (row <= boundary)
                continue;
            stretch.Clear();
            stretch.Add(rowOfWord[text[place] + 1]);
            for (stretch.Add(row); row > boundary;)
                stretch.Add(row = rowOfWord[text[++at] + 1]);

            int id = table.Add(stretch.Span);
            if (2 * id == placesAndTimes.Count)
            {
                placesAndTimes.Add(place);
                placesAndTimes.Add(0);
                Steps += at - place;
            }
            placesAndTimes[(2 * id) + 1]++;
        }
    }

    private static int Expected(int positions) => Math.Min(positions / 5, 1 << 20);
}
