using System.Text;
using Dmlc.Documents;
using Dmlc.Storage;

namespace Dmlc.Text;

/// <summary>A run of bytes in a <see cref="TextBlock"/>.</summary>
internal readonly record struct Extent(int Start, int Length)
{
    public int End => Start + Length;

    public static Extent Between(int start, int end) => new(start, end - start);
}

/// <summary>Some whole sentences as UTF-8, and where their tokens lie. A block is filled again and again.</summary>
/// <param name="capacity">How many tokens to expect.</param>
internal sealed class TextBlock(int capacity = 16)
{
    private readonly Buffer<byte> bytes = new();
    private int textLength;
    private long firstLine;
    private long firstColumn;

    /// <summary>Where the tokens stand whose words are not as the text has them.</summary>
    private Dictionary<int, Extent>? sources;

    public string File { get; private set; } = "";

    public long FirstLine => firstLine;

    public ReadOnlySpan<byte> Text => bytes.Span[..textLength];

    /// <summary>
    /// The text, and after it any words that were spelled otherwise. Every <see cref="Extent"/> is in this.
    /// </summary>
    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public Buffer<Extent> Words { get; } = new(capacity);

    /// <summary>Parallel to <see cref="Words"/> in formats that carry tags, and empty in the others.</summary>
    public Buffer<Extent> Tags { get; } = new();

    /// <summary>In a document: the passage of each line of <see cref="Text"/>. It is empty for plain text.</summary>
    public List<Passage> Passages { get; } = [];

    /// <summary>For each sentence, the index in <see cref="Words"/> after its last token.</summary>
    public Buffer<int> SentenceEnds { get; } = new();

    public ReadOnlySpan<byte> this[Extent extent] => bytes.Slice(extent.Start, extent.Length);

    public static TextBlock OfSentence(IEnumerable<string> words)
    {
        var block = new TextBlock();
        foreach (string word in words)
        {
            int start = block.bytes.Count;
            block.bytes.Add(Encoding.UTF8.GetBytes(word));
            block.Words.Add(Extent.Between(start, block.bytes.Count));
        }
        block.textLength = block.bytes.Count;
        block.EndSentence();
        return block;
    }

    public void Load(string file, long line, long column, ReadOnlySpan<byte> text)
    {
        (File, firstLine, firstColumn) = (file, line, column);
        text.CopyTo(bytes.Reset(text.Length));
        (textLength, sources) = (text.Length, null);
        Words.Clear();
        Tags.Clear();
        Passages.Clear();
        SentenceEnds.Clear();
    }

    /// <summary>Adds a token whose word is not its bytes, as when a line's end divides it.</summary>
    public void AddRespelled(Extent source, ReadOnlySpan<byte> word)
    {
        (sources ??= [])[Words.Count] = source;
        Words.Add(new Extent(bytes.Count, word.Length));
        bytes.Add(word);
    }

    /// <summary>Where a token stands in <see cref="Text"/>.</summary>
    public Extent SourceOf(int token) => Words[token].Start < textLength ? Words[token] : sources![token];

    /// <summary>Whether the file gives any of these tokens a tag or a gloss that is not marked as a guess.</summary>
    public bool HasAnalyses()
    {
        foreach (Extent tag in Tags.Span)
        {
            if (this[tag] is not ([] or [(byte)'_']))
                return true;
        }

        static bool IsAnalysed(Token token) => token.Approved.Category is not null || token.Approved.IsGlossed;
        return Passages.Count > 0 && Passages.Exists(passage => passage.Tokens.Any(IsAnalysed));
    }

    /// <summary>Ends the current sentence, if it has any token.</summary>
    public void EndSentence()
    {
        if (Words.Count > (SentenceEnds.Count == 0 ? 0 : SentenceEnds[SentenceEnds.Count - 1]))
            SentenceEnds.Add(Words.Count);
    }

    /// <summary>The tokens of a sentence, as indices into <see cref="Words"/>.</summary>
    public Extent Sentence(int index) => Extent.Between(index == 0 ? 0 : SentenceEnds[index - 1], SentenceEnds[index]);

    public string String(Extent extent) => Encoding.UTF8.GetString(this[extent]);

    /// <summary>A sentence, whose words stand apart. A mark touches its neighbour where the text has it so.</summary>
    public string TextOf(Extent sentence)
    {
        var text = new StringBuilder();
        bool IsMark(int token) => WordKinds.Of(String(Words[token])) == WordKind.Mark;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            bool isFirst = token == sentence.Start;
            bool touches = !isFirst && SourceOf(token - 1).End == SourceOf(token).Start;
            bool isJoined = isFirst || (touches && (IsMark(token - 1) || IsMark(token)));
            text.Append(isJoined ? "" : " ").Append(String(Words[token]));
        }

        return text.ToString();
    }

    public string Quote(Extent extent) =>
        InputException.Quote(String(extent with { Length = Math.Min(extent.Length, 256) }));

    /// <summary>Steps to the next line, given without its line end.</summary>
    public bool NextLine(ref int position, out Extent line)
    {
        line = default;
        if (position >= textLength)
            return false;
        int length = Text[position..].IndexOf((byte)'\n');
        int end = length < 0 ? textLength : position + length;
        line = new Extent(position, Text[position..end].TrimEnd((byte)'\r').Length);
        position = end + 1;
        return true;
    }

    /// <summary>Drops spaces, no-break spaces and stray byte-order marks from both ends.</summary>
    public Extent Trim(Extent extent)
    {
        ReadOnlySpan<byte> text = this[extent];
        int start = extent.Start;
        while (SpaceAtStart(text) is > 0 and var length)
        {
            text = text[length..];
            start += length;
        }
        while (SpaceAtEnd(text) is > 0 and var length)
            text = text[..^length];
        return new Extent(start, text.Length);
    }

    /// <summary>The line and column, in characters from 1, of a byte.</summary>
    public (long Line, long Column) Locate(int offset)
    {
        ReadOnlySpan<byte> before = Text[..offset];
        int lineStart = before.LastIndexOf((byte)'\n') + 1;
        long column = (lineStart == 0 ? firstColumn : 1) + Letters.CountOf(before[lineStart..]);
        return (firstLine + before.Count((byte)'\n'), column);
    }

    public InputException Error(int offset, string problem) => new(File, Locate(offset).Line, problem);

    public InputException ErrorAtColumn(int offset, string problem) =>
        new(File, Locate(offset).Line, Locate(offset).Column, problem);

    /// <summary>The length in bytes of the space that a text starts with, or 0.</summary>
    private static int SpaceAtStart(ReadOnlySpan<byte> text) =>
        text switch
        {
            [<= (byte)' ', ..] => 1,
            [0xC2, 0xA0, ..] => 2, // A no-break space.
            [0xEF, 0xBB, 0xBF, ..] => 3, // A byte-order mark.
            _ => 0,
        };

    private static int SpaceAtEnd(ReadOnlySpan<byte> text) =>
        text switch
        {
            [.., <= (byte)' '] => 1,
            [.., 0xC2, 0xA0] => 2,
            _ => 0,
        };
}
