using System.Globalization;
using Dmlc.Settings;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Reads what a client of release 0.3.0 sends, which had a field for each option.</summary>
internal static class Release030
{
    /// <summary>
    /// It wrote a passage as its line, document, label, a plus if it continues a paragraph, and text.
    /// </summary>
    private const int PassageFields = 5;

    /// <summary>It ended each of a file's own tokens with this.</summary>
    private const char TokenEnd = '\u001F';

    public static ReadOptions ReadingOf(ReadingOf030 reading) =>
        new()
        {
            TextFormat = reading.HasTextFormat ? (TextFormat)reading.TextFormat : null,
            Encoding = reading.Encoding.Length > 0 ? reading.Encoding : null,
            Column = (TagColumn)reading.Column,
            TextField = reading.TextField.Length > 0 ? reading.TextField : null,
        };

    public static OutputOptions OutputOf(TaggerSetup setup) =>
        new()
        {
            Format = setup.HasOutputFormat ? (OutputFormat)setup.OutputFormat : null,
            Probabilities = setup.Probabilities,
            MarkGuessed = setup.MarkGuessed,
            Lemmas = setup.Lemmas,
            Offsets = setup.Offsets,
            ShowsForm = setup.ShowsForm,
            ListsAll = setup.ListsAll,
            MarksAmbiguous = setup.MarksAmbiguous,
            Keep = setup.HasLeastKept ? setup.LeastKept : null,
        };

    /// <summary>The batch as this release would send it. One that has the name of its format already is.</summary>
    public static TextBatch Updated(TextBatch batch)
    {
        if (batch.FormatName.Length > 0)
            return batch;
        TextBatch updated = batch.Clone();
        updated.FormatName = OptionNames.Of((TextFormat)batch.Format);
        if (!batch.IsDocument)
            return updated;
        updated.Sample = TextOf(PassagesIn(batch.Sample));
        foreach (Block block in updated.Blocks)
        {
            string[][] passages = PassagesIn(block.Text);
            block.Text = TextOf(passages);
            block.Passages.AddRange(passages.Select(FactsOf));
        }

        return updated;
    }

    private static string[][] PassagesIn(ByteString lines) =>
        [
            .. lines
                .ToStringUtf8()
                .Split('\n')
                .Select(line => line.Split('\t'))
                .Where(fields => fields.Length == PassageFields),
        ];

    private static ByteString TextOf(string[][] passages) =>
        ByteString.CopyFromUtf8(string.Concat(passages.Select(fields => fields[^1].Replace(TokenEnd, ' ') + "\n")));

    private static PassageFacts FactsOf(string[] fields) =>
        new()
        {
            Line = long.TryParse(fields[0], CultureInfo.InvariantCulture, out long line) ? line : 0,
            Document = fields[1],
            Label = fields[2],
            ContinuesParagraph = fields[3] == "+",
            Tokens = { fields[^1].EndsWith(TokenEnd) ? fields[^1][..^1].Split(TokenEnd) : [] },
        };
}
