using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Writing;

/// <summary>Where a sentence stands.</summary>
/// <param name="Id">A name that no other sentence of the same run has.</param>
/// <param name="Document">Its file, with the name of its document where the file has several.</param>
/// <param name="Paragraph">Its paragraph in that file, from 1.</param>
/// <param name="Line">The line or row of the file that it, or its passage, starts on; 0 where there is none.</param>
/// <param name="Label">What the file calls its passage, or nothing.</param>
internal readonly record struct SentencePlace(string Id, string Document, long Paragraph, long Line, string Label)
{
    /// <summary>Null in plain text.</summary>
    public Passage? Passage { get; init; }

    public bool StartsDocument { get; init; }

    public bool StartsParagraph { get; init; }
}

/// <summary>Follows a file's sentences and tokens in order, and says where each stands.</summary>
/// <param name="file">What the file is called.</param>
/// <param name="parser">Its parser.</param>
/// <param name="name">A short name for it, with no space or slash.</param>
internal sealed class Trace(string file, BlockParser parser, string name)
{
    /// <summary>How many bytes of the present block have been passed.</summary>
    private int passed;

    private long characters;
    private long line = 1;
    private long lineOfLastToken;
    private long sentences;
    private SentencePlace last = new("", "", 0, 0, "");

    /// <summary>Starts a file's trace, under a name that is not yet among those of its run.</summary>
    public static Trace Start(string file, BlockParser parser, HashSet<string> takenNames)
    {
        static char Spaceless(char character) =>
            char.IsWhiteSpace(character) || char.IsControl(character) ? '_' : character;
        string stem = string.Concat(Path.GetFileNameWithoutExtension(file).Select(Spaceless));
        string name = stem;
        for (int copy = 2; !takenNames.Add(name); copy++)
            name = $"{stem}~{copy}";
        return new Trace(file, parser, name);
    }

    /// <summary>Goes on from where another was between two blocks.</summary>
    public static Trace Read(BinaryInput input, string file, BlockParser parser) =>
        new(file, parser, input.Text())
        {
            characters = input.Value<long>(),
            line = input.Value<long>(),
            lineOfLastToken = input.Value<long>(),
            sentences = input.Value<long>(),
            last = new SentencePlace("", input.Text(), input.Value<long>(), input.Value<long>(), input.Text()),
        };

    public void Write(BinaryOutput output)
    {
        output.Text(name);
        output.Value(characters);
        output.Value(line);
        output.Value(lineOfLastToken);
        output.Value(sentences);
        output.Text(last.Document);
        output.Value(last.Paragraph);
        output.Value(last.Line);
        output.Text(last.Label);
    }

    /// <summary>Steps past all of a parsed block.</summary>
    public void Skip(TextBlock block)
    {
        for (int index = 0; index < block.SentenceEnds.Count; index++)
            Enter(block, block.Sentence(index));
        Leave(block);
    }

    /// <summary>Steps to the next sentence.</summary>
    public SentencePlace Enter(TextBlock block, Extent sentence)
    {
        int start = block.SourceOf(sentence.Start).Start;
        int lineStart = passed + block.Text[passed..start].LastIndexOf((byte)'\n') + 1;
        Pass(block, lineStart);
        SentencePlace place = block.Passages.Count > 0 ? InPassage(block) : InPlainText(block.Text[lineStart..start]);

        Pass(block, start);
        lineOfLastToken = line + block.Text[start..block.SourceOf(sentence.End - 1).End].Count((byte)'\n');
        return last = place with
        {
            Id = $"{name}-{++sentences}",
            Paragraph = last.Paragraph + (place.StartsParagraph ? 1 : 0),
            StartsDocument = place.Document != last.Document,
        };
    }

    /// <summary>
    /// Where the next token starts and ends, in characters from the start of its file, or of its passage in a document.
    /// </summary>
    public (long Start, long End) RangeOf(TextBlock block, int token)
    {
        Extent extent = block.SourceOf(token);
        Pass(block, extent.Start);
        return (characters, characters + Letters.CountOf(block[extent]));
    }

    /// <summary>Steps past the rest of a block.</summary>
    public void Leave(TextBlock block)
    {
        Pass(block, block.Text.Length);
        passed = 0;
    }

    private SentencePlace InPlainText(ReadOnlySpan<byte> beforeSentence)
    {
        bool followsEmptyLine = parser.HasParagraphs && line > lineOfLastToken + 1;
        return new SentencePlace("", file, 0, line, parser.LabelOf(beforeSentence))
        {
            StartsParagraph = sentences == 0 || followsEmptyLine,
        };
    }

    /// <summary>Each line of the block is a passage, in which offsets count from 0 again.</summary>
    private SentencePlace InPassage(TextBlock block)
    {
        Passage passage = block.Passages[(int)(line - block.FirstLine)];
        bool startsPassage = line > lineOfLastToken;
        if (startsPassage)
            characters = 0;
        string document = passage.Document.Length > 0 ? $"{file}#{OnOneLine(passage.Document)}" : file;
        return new SentencePlace("", document, 0, passage.Anchor.Line, OnOneLine(passage.Label))
        {
            Passage = passage,
            StartsParagraph = sentences == 0 || (startsPassage && !passage.ContinuesParagraph),
        };
    }

    private static string OnOneLine(string name) =>
        string.Concat(name.Select(character => character < ' ' ? ' ' : character));

    private void Pass(TextBlock block, int end)
    {
        ReadOnlySpan<byte> text = block.Text[passed..end];
        characters += Letters.CountOf(text);
        line += text.Count((byte)'\n');
        passed = end;
    }
}
