using System.Text;
using Dmlc.Documents;
using Dmlc.Storage;

namespace Dmlc.Text.Prose;

/// <summary>What a line of untokenized text is.</summary>
internal enum LineKind
{
    /// <summary>A piece of running prose.</summary>
    Running,
    Sentence,

    /// <summary>A document's passage, which may hold several sentences.</summary>
    Passage,
}

/// <summary>The length of what stands at the start of a line and is no part of its text, such as a number.</summary>
internal delegate int LabelLength(ReadOnlySpan<byte> line);

/// <summary>Parses text whose words are still to be split, and whose sentences may be.</summary>
internal sealed class ProseParser : BlockParser
{
    /// <summary>How much of a text its habits are learned from.</summary>
    public const int SampleBytes = 1 << 18;

    private readonly LineKind lineKind;
    private readonly LabelLength? labelLength;
    private readonly KnownWords known;
    private readonly TextHabits habits;
    private readonly ProseTokenizer tokenizer;
    private readonly FullStops fullStops;
    private readonly LineEnds lineEnds;

    private ProseParser(
        LineKind lineKind,
        LabelLength? labelLength,
        KnownWords known,
        TextHabits habits,
        ProseTokenizer tokenizer
    )
    {
        (this.lineKind, this.labelLength, this.known) = (lineKind, labelLength, known);
        (this.habits, this.tokenizer) = (habits, tokenizer);
        fullStops = new FullStops(known, habits);
        lineEnds = new LineEnds(habits, fullStops);
    }

    public override bool HasParagraphs => true;

    /// <summary>Learns a text's habits from a rough split of its first lines.</summary>
    /// <param name="lineKind">What its lines are.</param>
    /// <param name="known">The dictionary's words.</param>
    /// <param name="sample">Its first lines. With none, only the dictionary and the training text decide.</param>
    /// <param name="labelLength">Null if all of a line is text.</param>
    public static ProseParser Learn(
        LineKind lineKind,
        KnownWords known,
        ReadOnlySpan<byte> sample,
        LabelLength? labelLength = null
    )
    {
        var block = new TextBlock();
        block.Load(file: "", line: 1, column: 1, sample);
        var lines = new Buffer<Extent>();
        var tokens = new Buffer<Extent>(sample.Length / 4);
        var rough = new ProseTokenizer(known, known.Conventions.UsesApostropheAsLetter, unspaced: null);
        for (int position = 0; block.NextLine(ref position, out Extent whole);)
        {
            Extent line = WithoutLabel(block, whole, labelLength);
            lines.Add(line);
            rough.Split(sample, line, tokens);
        }

        var unspacedRuns = new Buffer<Extent>();
        foreach (Extent token in tokens.Span)
        {
            if (Clusters.IsUnspaced(Characters.First(block[token])))
                unspacedRuns.Add(token);
        }

        var habits = new TextHabits(known, sample, lines.Span, tokens.Span);
        bool isApostropheLetter = known.Conventions.UsesApostropheAsLetter || habits.UsesApostropheAsLetter;
        UnspacedSplitter? unspaced = UnspacedSplitter.Learn(known, sample, unspacedRuns.Span);
        var tokenizer = new ProseTokenizer(known, isApostropheLetter, unspaced);
        return new ProseParser(lineKind, labelLength, known, habits, tokenizer);
    }

    /// <summary>
    /// Cuts where a sentence ends whatever comes next, so that the blocks do not affect the sentences.
    /// </summary>
    public override int Cut(ReadOnlySpan<byte> text)
    {
        int end = WholeLines(text);
        for (int nextEnd = end; end > 0 && lineKind == LineKind.Running;)
        {
            int start = WholeLines(text[..(end - 1)]);
            if (lineEnds.EndsSentence(text[start..end], text[end..nextEnd].TrimEnd("\r\n"u8)))
                break;
            (end, nextEnd) = (start, end);
        }

        return end;
    }

    public override void Parse(TextBlock block)
    {
        ReadOnlySpan<byte> text = block.Text;
        var splitter = new SentenceSplitter(block, known, habits, fullStops);
        var tokens = new Buffer<Extent>();
        for (int position = 0, index = 0; block.NextLine(ref position, out Extent whole); index++)
        {
            Extent line = WithoutLabel(block, whole, labelLength);
            if (lineKind == LineKind.Passage && block.Passages[index].IsTokenized)
            {
                AddOwnTokens(block, line, block.Passages[index]);
                continue;
            }

            tokenizer.Split(text, line, tokens);
            int after = position;
            block.NextLine(ref after, out Extent next);
            if (lineKind != LineKind.Running || lineEnds.EndsSentence(block[line], block[next]))
            {
                splitter.Add(tokens.Span, isOneSentence: lineKind == LineKind.Sentence);
                tokens.Clear();
            }
        }

        splitter.Add(tokens.Span, isOneSentence: false);
    }

    public override string LabelOf(ReadOnlySpan<byte> before) =>
        labelLength is null ? "" : Encoding.UTF8.GetString(before).Trim(' ', '\t', '|');

    private static Extent WithoutLabel(TextBlock block, Extent line, LabelLength? labelLength) =>
        labelLength is null ? line : Extent.Between(line.Start + labelLength(block[line]), line.End);

    /// <summary>A token may have a space in it, so its end is found by its length.</summary>
    private static void AddOwnTokens(TextBlock block, Extent line, Passage passage)
    {
        int start = line.Start;
        foreach (Token token in passage.Tokens)
        {
            var whole = new Extent(start, Encoding.UTF8.GetByteCount(token.Text));
            if (block.Trim(whole) is { Length: > 0 } word)
                block.Words.Add(word);
            start = whole.End + 1;
        }

        block.EndSentence();
    }
}
