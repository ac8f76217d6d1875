using Dmlc.Documents;
using Dmlc.Input.Tables;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// The columns in which a table of examples has their analyses, as CLDF names them. Each cell is a list with tabs
/// between its items, which a CSV file writes as <c>\t</c>. A column that the table lacks is -1.
/// </summary>
internal sealed record GlossColumns(int Morphs, int Glosses, int Categories, int Translation)
{
    /// <param name="header">The names of the columns.</param>
    /// <param name="tagColumn">That of the categories, if the user named it.</param>
    public static GlossColumns In(string[] header, string? tagColumn)
    {
        return new GlossColumns(
            ColumnNames.FirstOf(header, ["analyzedword"]),
            ColumnNames.FirstOf(header, ["gloss"]),
            tagColumn is null
                ? ColumnNames.FirstOf(header, ["partofspeech", "pos"])
                : ColumnNames.Chosen(header, tagColumn),
            ColumnNames.FirstOf(header, ["translatedtext", "translation"])
        );
    }

    /// <summary>A row's passage, with all that these columns say of it.</summary>
    public Passage Annotate(Passage passage, string[] row)
    {
        string? translated = Analysis.Filled(row.ElementAtOrDefault(Translation));
        passage = passage with { Translations = translated is null ? [] : [new Translation("", translated)] };
        if (Morphs < 0)
            return passage;

        var words = AlignedLine.Of(passage.Text);
        Analysis[]? analyses = BundleOf(words, row).Analyses();
        Token WordAt(string word, int at) => new(word, passage.Anchor) { Approved = analyses?[at] ?? Analysis.None };
        return passage with
        {
            Tokens = [.. words.Cells.Select(WordAt).SelectMany(WrittenWords.Split)],
            Unmatched = analyses is null ? passage.Anchor : null,
        };
    }

    private Bundle BundleOf(AlignedLine words, string[] row)
    {
        string[] ItemsOf(int column) =>
            (row.ElementAtOrDefault(column) ?? "").Split(["\\t", "\t"], StringSplitOptions.None);

        // Punctuation is an item of its own there, though it clings to its word in the text.
        string[] morphs = ItemsOf(Morphs);
        int[] spoken = [.. Enumerable.Range(0, morphs.Length).Where(at => WordKinds.Of(morphs[at]) != WordKind.Mark)];
        AlignedLine LineOf(int column) => AlignedLine.OfCells(spoken.Select(ItemsOf(column).ElementAtOrDefault));
        return new Bundle(words, LineOf(Morphs), LineOf(Glosses), LineOf(Categories));
    }
}
