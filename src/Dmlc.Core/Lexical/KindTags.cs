using Dmlc.Grammars;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical;

/// <summary>
/// Which tags an unlisted token may take, by what it is made of. Each set ascends. It is saved with the tagger.
/// </summary>
/// <param name="Marks">The tags of marks. If there are none, a mark is guessed like a word.</param>
/// <param name="Numbers">The same for numbers.</param>
/// <param name="Reserved">The tags that are for marks or numbers only.</param>
internal sealed record KindTags(int[] Marks, int[] Numbers, int[] Reserved)
{
    public static KindTags None { get; } = new([], [], []);

    public static KindTags Read(BinaryInput input, int tagCount)
    {
        TagSets rows = TagSets.Read(input);
        BinaryInput.Require(rows.Count == 3 && rows.TagCount == tagCount && rows.Width(2) < tagCount);
        return new KindTags(rows[0].ToArray(), rows[1].ToArray(), rows[2].ToArray());
    }

    public void Write(BinaryOutput output, int tagCount)
    {
        var rows = new TagSets.Builder(tagCount);
        rows.AddRow(Marks);
        rows.AddRow(Numbers);
        rows.AddRow(Reserved);
        rows.Build().Write(output);
    }

    /// <summary>The tags that a kind is kept to, or none if it is not kept to any.</summary>
    public int[] Of(WordKind kind) =>
        kind switch
        {
            WordKind.Mark => Marks,
            WordKind.Number => Numbers,
            _ => [],
        };

    /// <summary>The tags that an unlisted token of a kind may take. There is at least one.</summary>
    public int[] Allowed(WordKind kind, int tagCount) =>
        Of(kind) is [_, ..] own ? own : [.. Enumerable.Range(0, tagCount).Except(Reserved)];

    /// <summary>The same for each kind, by its number.</summary>
    public int[][] AllowedByKind(int tagCount) =>
        [.. Enum.GetValues<WordKind>().Select(kind => Allowed(kind, tagCount))];
}
