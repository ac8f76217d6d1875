using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Lexical.Classifiers;

/// <summary>
/// Where each feature's weights lie in one array. A feature that is seen with many tags has a <i>whole row</i>, with a
/// place for every tag, so that vectors can work on it. Any other has a place for each of its own tags.
/// </summary>
internal sealed class WeightLayout
{
    public const int Lanes = 8;

    /// <summary>A whole row pays once a feature has this many tags, and one in so many of all.</summary>
    private const int FewestTagsOfWholeRow = 4,
        WholeRowOneIn = 16;

    private readonly Row[] rows;

    /// <param name="support">For each feature, the tags that it has weights for.</param>
    public WeightLayout(TagSets support)
    {
        Support = support;
        PaddedTags = (support.TagCount + Lanes - 1) / Lanes * Lanes;
        int fewestTags = Math.Max(FewestTagsOfWholeRow, PaddedTags / WholeRowOneIn);
        rows = new Row[support.Count];
        for (int feature = 0; feature < rows.Length; feature++)
        {
            bool isWhole = support.Width(feature) >= fewestTags;
            rows[feature] = new Row(Length, support.Offsets[feature], isWhole ? Row.Whole : support.Width(feature));
            Length = checked(Length + (isWhole ? PaddedTags : support.Width(feature)));
        }
    }

    public TagSets Support { get; }

    /// <summary>The length of a whole row: the number of tags, rounded up to whole vectors.</summary>
    public int PaddedTags { get; }

    public int Length { get; }

    public ref readonly Row this[int feature] => ref rows[feature];

    /// <summary>Lays out the tags that each feature is seen with.</summary>
    public static WeightLayout Of(Example[] examples, int featureCount, int tagCount)
    {
        // A counting sort of the examples' tags by feature.
        int[] ends = new int[featureCount + 1];
        foreach (Example example in examples)
        {
            foreach (int feature in example.Features)
                ends[feature + 1] += example.Tags.Length;
        }

        for (int feature = 0; feature < featureCount; feature++)
            ends[feature + 1] = checked(ends[feature + 1] + ends[feature]);
        ushort[] seen = GC.AllocateUninitializedArray<ushort>(ends[^1]);
        foreach (Example example in examples)
        {
            foreach (int feature in example.Features)
            {
                foreach (int tag in example.Tags)
                    seen[ends[feature]++] = (ushort)tag;
            }
        }

        return new WeightLayout(DistinctTags(seen, ends.AsSpan(0, featureCount), tagCount));
    }

    public ReadOnlySpan<int> TagsOf(Row row) => Support.Tags.AsSpan(row.FirstEntry, row.Width);

    /// <summary>By entry of <see cref="Support"/>: its place in the array.</summary>
    public int[] Places()
    {
        int[] places = new int[Support.Entries];
        for (int feature = 0; feature < rows.Length; feature++)
        {
            Row row = rows[feature];
            for (int entry = row.FirstEntry; entry < Support.Offsets[feature + 1]; entry++)
                places[entry] = row.Start + (row.IsWhole ? Support.Tags[entry] : entry - row.FirstEntry);
        }

        return places;
    }

    private static TagSets DistinctTags(ushort[] seen, ReadOnlySpan<int> ends, int tagCount)
    {
        var support = new TagSets.Builder(tagCount, ends.Length);
        var distinct = new Buffer<int>();
        bool[] isTaken = new bool[tagCount];
        for (int feature = 0; feature < ends.Length; feature++)
        {
            int start = feature == 0 ? 0 : ends[feature - 1];
            foreach (int tag in seen.AsSpan(start..ends[feature]))
            {
                if (!isTaken[tag])
                    distinct.Add(tag);
                isTaken[tag] = true;
            }

            distinct.Span.Sort();
            support.AddRow(distinct.Span);
            foreach (int tag in distinct.Span)
                isTaken[tag] = false;
            distinct.Clear();
        }

        return support.Build();
    }

    /// <param name="Start">The place of its first weight.</param>
    /// <param name="FirstEntry">Where its tags start in <see cref="Support"/>.</param>
    /// <param name="Width">How many tags it has, or <see cref="Whole"/>.</param>
    public readonly record struct Row(int Start, int FirstEntry, int Width)
    {
        public const int Whole = -1;

        public bool IsWhole => Width == Whole;
    }
}
