using System.Text;
using Dmlc.Documents;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Glossed;

/// <summary>Aligned lines for people to read. Dmlc does not read them back.</summary>
internal sealed class InterlinearFormat() : FileFormat("interlinear")
{
    public override FormatWriter Writer =>
        new(Name, (tokens, trace) => new InterlinearFormatter(tokens, trace))
        {
            IsTraced = true,
            TakesExtras = false,
            HasGlosses = true,
        };

    public override bool Recognises(FileStart start) => false;
}

/// <summary>
/// Each word stands over its morphemes, their glosses and its tag. A long sentence is wrapped, and a passage ends with
/// its free translations.
/// </summary>
internal sealed class InterlinearFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    private const int LineWidth = 100;
    private const int Gap = 2;

    protected override void Format(TextBlock block, Extent sentence)
    {
        List<string[]> columns = [];
        int width = 0;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            string[] column = ColumnOf(block, token);
            bool mayStartLine = columns.Count > 0 && (tokens.Gloss(token).Gloss is not null || width > 2 * LineWidth);
            if (mayStartLine && width + column.Max(WidthOf) > LineWidth)
            {
                AppendLines(columns);
                Append("\n");
                (columns, width) = ([], 0);
            }

            columns.Add(column);
            width += column.Max(WidthOf) + Gap;
        }

        AppendLines(columns);
        foreach (Translation translation in TranslationsAfter(block, sentence))
            Append($"‘{InputException.Printable(translation.Text)}’\n");
    }

    /// <summary>An accent takes no room, and a character of Chinese, Japanese or Korean takes two places.</summary>
    private static int WidthOf(string cell) =>
        cell.EnumerateRunes().Sum(character => Characters.IsAttached(character) ? 0 : (IsWide(character) ? 2 : 1));

    private static bool IsWide(Rune character) =>
        character.Value is (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xFF01 and <= 0xFF60);

    private string[] ColumnOf(TextBlock block, int token)
    {
        string word = block.String(block.Words[token]);
        WordGloss? gloss = tokens.Gloss(token).Gloss;
        string[] cells = gloss is null
            ? [word, "", "", ""]
            : [word, gloss.Segmentation, gloss.Glosses, Encoding.UTF8.GetString(tokens.Utf8Tag(token))];
        return Array.ConvertAll(cells, InputException.Printable);
    }

    private void AppendLines(List<string[]> columns)
    {
        for (int line = 0; line < columns[0].Length; line++)
        {
            string Padded(string[] column) =>
                column[line] + new string(' ', column.Max(WidthOf) + Gap - WidthOf(column[line]));
            Append(string.Concat(columns.Select(Padded)).TrimEnd(' ') + "\n");
        }
    }
}
