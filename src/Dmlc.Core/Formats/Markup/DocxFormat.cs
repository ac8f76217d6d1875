using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Text;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace Dmlc.Formats.Markup;

/// <summary>
/// The body of a Word document, with tracked changes accepted. Headers, notes and comments are left out.
/// </summary>
internal sealed class DocxFormat() : PassageFormat("docx")
{
    /// <summary>Word's own markup takes about 20 levels for a text box, and three for each table.</summary>
    private const int MostLevels = 4 * Limits.XmlDepth;

    /// <summary>
    /// What has been deleted or moved away; a fallback, which repeats a text box for older programs; a ruby annotation,
    /// which repeats its word; and the properties of a table's row, whose deletion joins no paragraphs.
    /// </summary>
    private static Type[] SkippedElements() =>
    [
        typeof(Word.DeletedRun),
        typeof(Word.MoveFromRun),
        typeof(AlternateContentFallback),
        typeof(Word.RubyContent),
        typeof(Word.TableRowProperties),
    ];

    /// <summary>It has no lines to go by, and is known as soon as it is unpacked.</summary>
    public override bool Recognises(FileStart start) => false;

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        if (file.Zip?.Kind != ZipKind.WordDocument)
            throw NotReadable(file.Name);
        try
        {
            using var document = WordprocessingDocument.Open(file.Zip.CheckedContent(), isEditable: false);
            using var reader = OpenXmlReader.Create(document.MainDocumentPart ?? throw NotReadable(file.Name));
            return ReadParagraphs(file.Name, reader);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage by whatever exception its parsing meets.
            throw NotReadable(file.Name);
        }
    }

    private static List<Passage> ReadParagraphs(string file, OpenXmlReader reader)
    {
        // A text box lies inside a paragraph of the body, and is read before the rest of that paragraph.
        List<Passage> passages = [];
        Stack<PassageBuilder> open = new([new PassageBuilder(file)]);
        Type[] skipped = SkippedElements();
        int skippedDepth = int.MaxValue;

        // A paragraph whose end has been deleted, or moved away, runs on into the next.
        bool joinsNext = false;
        while (reader.Read())
        {
            if (reader.Depth > MostLevels)
                throw new InputException(file, $"elements are nested more than {MostLevels} deep. Save it as text.");
            if (reader.Depth > skippedDepth)
                continue;

            Type type = reader.ElementType;
            skippedDepth = skipped.Contains(type) && reader.IsStartElement ? reader.Depth : int.MaxValue;
            if (type == typeof(Word.TextBoxContent) && reader.IsStartElement)
                open.Push(new PassageBuilder(file));
            else if (type == typeof(Word.TextBoxContent))
                passages.Add(open.Pop().Take());
            else if (type == typeof(Word.Deleted) || type == typeof(Word.MoveFrom))
                joinsNext = true;
            else if (type == typeof(Word.Paragraph) && reader.IsEndElement)
                EndParagraph();
            else if (reader.IsStartElement)
                AddContent(reader, open.Peek());
        }

        passages.Add(open.Pop().Take());
        return passages;

        void EndParagraph()
        {
            if (!joinsNext)
                passages.Add(open.Peek().Take());
            joinsNext = false;
        }
    }

    private static void AddContent(OpenXmlReader reader, PassageBuilder passage)
    {
        Type type = reader.ElementType;
        if (type == typeof(Word.Text))
            passage.Add(reader.GetText(), line: 0);
        else if (type == typeof(Word.NoBreakHyphen))
            passage.Add("-", line: 0);
        else if (type == typeof(Word.TabChar) || type == typeof(Word.PositionalTab))
            passage.AddSpace();
        else if (type == typeof(Word.Break) || type == typeof(Word.CarriageReturn))
            passage.AddLineBreak();
    }

    private static InputException NotReadable(string file) =>
        new(file, "this is not a readable Word document. Save it again as .docx or as text.");
}
