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
        List<Passage> passages = [];
        var passage = new PassageBuilder(file);
        int skippedDepth = int.MaxValue;
        while (reader.Read())
        {
            if (reader.Depth > MostLevels)
                throw new InputException(file, $"elements are nested more than {MostLevels} deep. Save it as text.");
            if (reader.Depth > skippedDepth)
                continue;

            // A fallback repeats a text box for older programs, and a ruby annotation repeats its word.
            Type type = reader.ElementType;
            bool isSkipped =
                type == typeof(AlternateContentFallback)
                || type == typeof(Word.MoveFromRun)
                || type == typeof(Word.RubyContent);
            skippedDepth = isSkipped && reader.IsStartElement ? reader.Depth : int.MaxValue;
            if (type == typeof(Word.Paragraph) && !passage.IsEmpty)
                passages.Add(passage.Take());
            else if (reader.IsStartElement)
                AddContent(reader, passage);
        }

        return passages;
    }

    private static void AddContent(OpenXmlReader reader, PassageBuilder passage)
    {
        Type type = reader.ElementType;
        if (type == typeof(Word.Text))
            passage.Add(reader.GetText(), line: 0);
        else if (type == typeof(Word.NoBreakHyphen))
            passage.Add("-", line: 0);
        else if (type == typeof(Word.TabChar))
            passage.AddSpace();
        else if (type == typeof(Word.Break) || type == typeof(Word.CarriageReturn))
            passage.AddLineBreak();
    }

    private static InputException NotReadable(string file) =>
        new(file, "this is not a readable Word document. Save it again as .docx or as text.");
}
