using Dmlc.Storage;
using Dmlc.Text.Documents;
using Dmlc.Text.Formats;

namespace Dmlc.Text;

/// <summary>Where a sentence stands.</summary>
/// <param name="Id">A name that no other sentence of the same run has.</param>
/// <param name="Document">Its file, with the name of its document where the file has several.</param>
/// <param name="Paragraph">Its paragraph in that file, from 1.</param>
/// <param name="Line">The line or row of the file that it, or its passage, starts on; 0 where there is none.</param>
/// <param name="Label">What the file calls its passage, or nothing.</param>
internal readonly record struct SentencePlace(string Id, string Document, long Paragraph, long Line, string Label)
{
    public bool StartsDocument { get; init; }

    public bool StartsParagraph { get; init; }
}

/// <summary>Follows a file's sentences and tokens in order, and says where each stands.</summary>
/// <param name="file">What the file is called.</param>
/// <param name="format">Its format.</param>
/// <param name="name">A short name for it, with no space or slash.</param>
internal sealed class Trace(string file, SentenceFormat format, string name)
{
    private readonly ProseFormat? prose = format as ProseFormat;

    /// <summary>Elsewhere an empty line ends only a sentence.</summary>
    private readonly bool hasParagraphs = format is ProseFormat or LinesFormat;

    /// <summary>How many bytes of the present block have been passed.</summary>
    private int passed;

    private long characters;
    private long line = 1;
    private long lineOfLastToken;
    private long sentences;
    private SentencePlace last = new("", "", 0, 0, "");

    /// <summary>Makes the traces of one run, whose names differ even where their files' names do not.</summary>
    public static Func<SentenceSource, Trace> ForRun()
    {
        HashSet<string> taken = [];
        return source =>
        {
            string stem = Path.GetFileNameWithoutExtension(source.Name);
            string plain = string.Concat(
                stem.Select(character => char.IsWhiteSpace(character) || char.IsControl(character) ? '_' : character)
            );
            string name = plain;
            for (int copy = 2; !taken.Add(name); copy++)
                name = $"{plain}~{copy}";
            return new Trace(source.Name, source.Format, name);
        };
    }

    /// <summary>Goes on from where another was between two blocks.</summary>
    public static Trace Read(BinaryInput input, string file, SentenceFormat format) =>
        new(file, format, input.Text())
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
        bool startsLine = lineStart > passed || passed == 0;
        Pass(block, startsLine ? lineStart : passed);

        SentencePlace place = last with
        {
            StartsParagraph = sentences == 0 || (hasParagraphs && line > lineOfLastToken + 1),
        };
        if (prose?.LineKind == LineKind.Passage)
            place = startsLine ? EnterPassage(block, lineStart, start) : place with { StartsParagraph = false };
        else
            place = place with { Document = file, Line = line, Label = NumberOf(block, lineStart, start) };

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

    private string NumberOf(TextBlock block, int lineStart, int firstToken) =>
        prose?.LineKind == LineKind.Numbered
            ? block.String(Extent.Between(lineStart, firstToken)).Trim(' ', '\t', '|')
            : "";

    private SentencePlace EnterPassage(TextBlock block, int lineStart, int firstToken)
    {
        int textStart = Passage.TextOf(block.Text, Extent.Between(lineStart, firstToken)).Start;
        var passage = Passage.FromFields(block.String(Extent.Between(lineStart, textStart)));
        (passed, characters) = (textStart, 0);
        string document = passage.Document.Length > 0 ? $"{file}#{passage.Document}" : file;
        return new SentencePlace("", document, 0, passage.Line, passage.Label)
        {
            StartsParagraph = sentences == 0 || !passage.ContinuesParagraph,
        };
    }

    private void Pass(TextBlock block, int end)
    {
        ReadOnlySpan<byte> text = block.Text[passed..end];
        characters += Letters.CountOf(text);
        line += text.Count((byte)'\n');
        passed = end;
    }
}
