using System.Net;
using System.Text;
using Dmlc.Settings;
using Dmlc.Text.Tables;

namespace Dmlc.Text.Formats;

/// <summary>
/// A vertical file, as Sketch Engine and the Corpus Workbench read it: a token a line in the first column, between
/// lines of markup.
/// </summary>
/// <param name="marksSentences">
/// Whether it has <c>&lt;s&gt;</c> lines. Otherwise a terminal mark ends a sentence.
/// </param>
/// <param name="column">That of the words, from 0.</param>
internal sealed class VerticalFormat(bool marksSentences, int column) : SentenceFormat
{
    private static readonly string[] Units = ["s", "p", "u", "doc", "text", "div", "head", "sentence", "seg"];

    public override TextFormat Kind => TextFormat.Vertical;

    public static bool Recognises(string[] lines)
    {
        static bool IsToken(string line) =>
            line.Length > 0
            && !line.Split('\t')[0].Contains(' ')
            && !line.Contains("</", StringComparison.Ordinal)
            && !ProseDetection.IsUnspacedRun(line.Split('\t')[0]);

        if (!Array.Exists(lines, line => line.StartsWith('<')))
            return false;
        ILookup<bool, string> byMarkup = lines
            .Where(line => line.Length > 0)
            .ToLookup(line => IsMarkup(Encoding.UTF8.GetBytes(line)));
        int tokens = byMarkup[false].Count(IsToken);
        bool hasStructure = byMarkup[true]
            .Any(line => line.StartsWith("</", StringComparison.Ordinal) || line.Contains('='));
        return hasStructure
            && tokens * 10 >= byMarkup[false].Count() * 9
            && tokens * 3 > byMarkup[true].Count()
            && tokens > 1;
    }

    public static VerticalFormat Of(string name, ReadOnlySpan<byte> sample, ReadOptions options)
    {
        ReadOnlySpan<byte> start = sample[..Math.Min(sample.Length, FormatDetection.SampleBytes)];
        ReadOnlySpan<byte> lines = TextInput.WholeLines(start) is > 0 and var whole ? start[..whole] : start;
        string[] tokens = Array.FindAll(FormatDetection.LinesOf(lines), line => line is [not '<', ..]);
        bool startsWithIndex =
            tokens.Length > 1
            && tokens.All(line => line.Contains('\t') && ColumnNames.IsNumber(line.Split('\t')[0], out _));
        if (!ColumnNames.IsNumber(options.TextField ?? (startsWithIndex ? "" : "1"), out int number) || number < 1)
        {
            throw new InputException(
                name,
                $"it is not clear which column has the words. Give its number, as in {Setting.TextField.With("2")}."
            );
        }

        return new VerticalFormat(MarksSentences(sample), number - 1);
    }

    private static bool MarksSentences(ReadOnlySpan<byte> sample) =>
        sample.IndexOf("<s>"u8) >= 0 || sample.IndexOf("<s "u8) >= 0 || sample.IndexOf("<sentence"u8) >= 0;

    public override int Cut(ReadOnlySpan<byte> text)
    {
        int end = TextInput.WholeLines(text);
        while (
            end > 0
            && TextInput.WholeLines(text[..(end - 1)]) is var start
            && !EndsSentence(text[start..end].Trim(" \t\r\n"u8))
        )
        {
            end = start;
        }

        return end;
    }

    public override void Parse(TextBlock block)
    {
        for (int position = 0; block.NextLine(ref position, out Extent whole);)
        {
            Extent line = block.Trim(whole);
            if (line.Length > 0 && !IsMarkup(block[line]))
                AddToken(block, whole);
            if (EndsSentence(block[line]))
                block.EndSentence();
        }

        block.EndSentence();
    }

    private static bool IsMarkup(ReadOnlySpan<byte> line) =>
        line is [(byte)'<', var first, .., (byte)'>']
        && (char.IsAsciiLetter((char)first) || first is (byte)'/' or (byte)'?' or (byte)'!')
        && line.Count((byte)'<') == 1
        && line.IndexOf(">\t"u8) < 0;

    private void AddToken(TextBlock block, Extent line)
    {
        for (int skipped = 0; skipped < column && block[line].IndexOf((byte)'\t') is >= 0 and var tab; skipped++)
            line = Extent.Between(line.Start + tab + 1, line.End);
        (Extent word, Extent tag) = TokensFormat.WordAndTag(block, line);
        if (block[word].Contains((byte)'&') && block[word].Contains((byte)';'))
            block.AddRespelled(word, Encoding.UTF8.GetBytes(WebUtility.HtmlDecode(block.String(word))));
        else
            block.Words.Add(word);
        block.Tags.Add(tag);
    }

    private bool EndsSentence(ReadOnlySpan<byte> line)
    {
        if (line.IsEmpty)
            return true;
        if (IsMarkup(line))
        {
            return Units.Contains(
                Encoding.UTF8.GetString(line.TrimStart("</"u8)[..line.TrimStart("</"u8).IndexOfAny(" \t/>"u8)])
            );
        }

        return !marksSentences
            && Characters.IsTerminal(Characters.First(line), default)
            && line[Characters.Width(line)..] is [] or [(byte)'\t', ..];
    }
}
