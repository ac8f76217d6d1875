using System.Net;
using System.Text;
using Dmlc.Input;
using Dmlc.Input.Tables;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Plain;

/// <summary>
/// A vertical file, as Sketch Engine and the Corpus Workbench read it: a token a line in the first column, between
/// lines of markup.
/// </summary>
internal sealed class VerticalFormat() : SentenceFormat("vertical")
{
    public override FormatWriter Writer =>
        new(Name, (tokens, trace) => new VerticalFormatter(tokens, trace))
        {
            NewRewriter = tokens => new VerticalRewriter(tokens),
            IsTraced = true,
            Extensions = [".vert", ".vrt"],
        };

    public override bool HasSureTags => false;

    public override bool Recognises(FileStart start)
    {
        if (!Array.Exists(start.Lines, line => line.StartsWith('<')))
            return false;
        string[] markup = Array.FindAll(start.FilledLines, IsMarkup);
        string[] others = Array.FindAll(start.FilledLines, line => !IsMarkup(line));
        int tokens = others.Count(IsToken);
        bool hasStructure = markup.Any(line => line.StartsWith("</", StringComparison.Ordinal) || line.Contains('='));
        bool areMostlyTokens = tokens * 10 >= others.Length * 9 && tokens * 3 > markup.Length;
        return hasStructure && areMostlyTokens && tokens > 1;
    }

    public override byte[] SampleOf(TextInput text) => text.Pending.ToArray();

    public override BlockParser NewParser(ParserSetup setup)
    {
        ReadOnlySpan<byte> sample = setup.Sample;
        bool marksSentences =
            sample.IndexOf("<s>"u8) >= 0 || sample.IndexOf("<s "u8) >= 0 || sample.IndexOf("<sentence"u8) >= 0;
        return new VerticalParser(marksSentences, ColumnOfWords(setup));
    }

    private static bool IsMarkup(string line) => VerticalParser.IsMarkup(Encoding.UTF8.GetBytes(line));

    private static bool IsToken(string line)
    {
        string word = line.Split('\t')[0];
        bool hasEndTag = line.Contains("</", StringComparison.Ordinal);
        return !word.Contains(' ') && !hasEndTag && !ProseDetection.IsUnspacedRun(word);
    }

    /// <summary>It is the first, unless that numbers the tokens.</summary>
    private static int ColumnOfWords(ParserSetup setup)
    {
        ReadOnlySpan<byte> start = setup.Sample.AsSpan(0, Math.Min(setup.Sample.Length, TextInput.SampleBytes));
        ReadOnlySpan<byte> lines = BlockParser.WholeLines(start) is > 0 and var whole ? start[..whole] : start;
        string[] tokens = Array.FindAll(FileStart.LinesOf(lines), line => line is [not '<', ..]);
        bool startsWithIndex =
            tokens.Length > 1
            && tokens.All(line => line.Contains('\t') && ColumnNames.IsNumber(line.Split('\t')[0], out _));
        string chosen = setup.Options.TextField ?? (startsWithIndex ? "" : "1");
        if (ColumnNames.IsNumber(chosen, out int number) && number >= 1)
            return number - 1;
        throw new InputException(
            setup.File,
            $"it is not clear which column has the words. Give its number, as in {Setting.TextField.With("2")}."
        );
    }
}

/// <param name="marksSentences">
/// Whether the file has <c>&lt;s&gt;</c> lines. Otherwise a terminal mark ends a sentence.
/// </param>
/// <param name="column">That of the words, from 0.</param>
internal sealed class VerticalParser(bool marksSentences, int column) : BlockParser
{
    private static readonly string[] Units = ["s", "p", "u", "doc", "text", "div", "head", "sentence", "seg"];

    public override int Cut(ReadOnlySpan<byte> text)
    {
        for (int end = WholeLines(text); end > 0;)
        {
            int start = WholeLines(text[..(end - 1)]);
            if (EndsSentence(text[start..end].Trim(" \t\r\n"u8)))
                return end;
            end = start;
        }

        return 0;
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

    public static bool IsMarkup(ReadOnlySpan<byte> line) =>
        line is [(byte)'<', var first, .., (byte)'>']
        && (char.IsAsciiLetter((char)first) || first is (byte)'/' or (byte)'?' or (byte)'!')
        && line.Count((byte)'<') == 1
        && line.IndexOf(">\t"u8) < 0;

    private void AddToken(TextBlock block, Extent line)
    {
        for (int skipped = 0; skipped < column && block[line].IndexOf((byte)'\t') is >= 0 and var tab; skipped++)
            line = Extent.Between(line.Start + tab + 1, line.End);
        (Extent word, Extent tag) = TokensParser.WordAndTag(block, line);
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
            ReadOnlySpan<byte> inside = line.TrimStart("</"u8);
            ReadOnlySpan<byte> element = inside[..inside.IndexOfAny(" \t/>"u8)];
            return Units.Contains(Encoding.UTF8.GetString(element));
        }

        return !marksSentences
            && Characters.IsTerminal(Characters.First(line), default)
            && line[Characters.Width(line)..] is [] or [(byte)'\t', ..];
    }
}
