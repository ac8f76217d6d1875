using System.Buffers;
using System.Buffers.Text;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Conllu;

/// <summary>
/// Finds the tokens of CoNLL-U. They are the syntactic words, so multiword ranges and empty nodes are passed over.
/// </summary>
internal sealed class ConlluParser(TagColumn column) : BlockParser
{
    private const int Columns = 10;

    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);

    public override int Cut(ReadOnlySpan<byte> text) => WholeParagraphs(text);

    public override void Parse(TextBlock block)
    {
        Span<Extent> cells = stackalloc Extent[Columns];
        int expectedId = 1;
        for (int position = 0; block.NextLine(ref position, out Extent line);)
        {
            Extent content = block.Trim(line);
            if (content.Length == 0)
            {
                block.EndSentence();
                expectedId = 1;
                continue;
            }
            if (block[content][0] == '#')
                continue;

            Split(block, content, cells);
            ReadOnlySpan<byte> id = block[cells[0]];
            if (IsRangeOrEmptyNode(id))
                continue;
            if (!Utf8Parser.TryParse(id, out int number, out int used) || used != id.Length || number != expectedId)
            {
                throw block.Error(
                    line.Start,
                    $"the word's ID is {block.Quote(cells[0])} where {expectedId} is due. "
                        + "Number each sentence's words from 1, and put an empty line between sentences."
                );
            }

            if (cells[1].Length == 0)
                throw block.Error(line.Start, "the FORM column is empty. Fill in the word.");
            expectedId++;
            block.Words.Add(cells[1]);
            block.Tags.Add(cells[column == TagColumn.Upos ? 3 : 4]);
        }
        block.EndSentence();
    }

    private static bool IsRangeOrEmptyNode(ReadOnlySpan<byte> id)
    {
        int mark = id.IndexOfAnyExcept(Digits);
        return mark > 0
            && mark < id.Length - 1
            && id[mark] is (byte)'-' or (byte)'.'
            && !id[(mark + 1)..].ContainsAnyExcept(Digits);
    }

    private static void Split(TextBlock block, Extent line, Span<Extent> cells)
    {
        int found = block[line].Count((byte)'\t') + 1;
        if (found != Columns)
        {
            throw block.Error(
                line.Start,
                $"{block.Quote(line)} has {found} tab-separated columns, and CoNLL-U has {Columns}. "
                    + $"Mend the line, or name the layout with {Setting.TextFormat}."
            );
        }

        int index = 0;
        foreach (Range cell in block[line].Split((byte)'\t'))
            cells[index++] = Extent.Between(line.Start + cell.Start.Value, line.Start + cell.End.Value);
    }
}
