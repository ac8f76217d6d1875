using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Input;

/// <summary>
/// Reads XML a node at a time, within the limits. A document type is skipped unread, so no entity is ever expanded or
/// fetched.
/// </summary>
internal sealed partial class XmlInput : IDisposable
{
    private const int SampleBytes = 1 << 14;

    private readonly string name;
    private readonly CheckedReader text;
    private readonly string remedy;
    private readonly long skippedLines;

    /// <param name="input">The file.</param>
    /// <param name="remedy">What to do if it is not well-formed.</param>
    public XmlInput(TextInput input, string remedy = "Mend it there, or export the file again.")
    {
        (name, this.remedy) = (input.Name, remedy);
        FollowDeclaration(input);
        text = new CheckedReader(input, bytes => bytes.LastIndexOf((byte)'>') + 1);
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            skippedLines += text.Read() == '\n' ? 1 : 0;

        // Corpora are often a series of elements with no root, which is a fragment unless it has a document type.
        var settings = new XmlReaderSettings
        {
            ConformanceLevel = ConformanceLevel.Auto,
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        Node = XmlReader.Create(text, settings);
    }

    public XmlReader Node { get; }

    public long Line => skippedLines + ((IXmlLineInfo)Node).LineNumber;

    public bool IsText =>
        Node.NodeType
            is XmlNodeType.Text
                or XmlNodeType.CDATA
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace;

    /// <summary>
    /// The name of the first element, without its prefix. It is null if the file does not start as markup.
    /// </summary>
    public static string? RootOf(TextInput input) =>
        input.Pending.TrimStart(" \t\r\n"u8) is [(byte)'<', ..]
        && FirstElement().Match(Head(input)) is { Success: true } root
            ? root.Groups[1].Value
            : null;

    /// <summary>Reads a file in the encoding that it declares, if it is XML that declares one.</summary>
    public static void FollowDeclaration(TextInput input)
    {
        if (DeclaredEncoding().Match(Head(input)) is { Success: true } declared)
            input.UseDeclaredEncoding(declared.Groups[1].Value);
    }

    /// <summary>The same text, whose declaration names UTF-8 if it named another encoding.</summary>
    public static string DeclaredAsUtf8(string text)
    {
        Group declared = DeclaredEncoding().Match(text).Groups[1];
        bool isOther = declared.Success && !declared.Value.Equals("utf-8", StringComparison.OrdinalIgnoreCase);
        return isOther ? $"{text[..declared.Index]}UTF-8{text[(declared.Index + declared.Length)..]}" : text;
    }

    public bool Read()
    {
        try
        {
            if (!Node.Read())
                return false;

            // Text is parsed only when it is asked for.
            _ = Node.Value;
        }
        catch (XmlException error)
        {
            throw new InputException(
                name,
                skippedLines + Math.Max(1, error.LineNumber),
                $"this is not well-formed XML: {InputException.Printable(error.Message)} {remedy}"
            );
        }

        return Node.Depth <= Limits.XmlDepth
            ? true
            : throw Error($"elements are nested more than {Limits.XmlDepth} deep. Give a file with less nesting.");
    }

    public bool IsStartOf(string element) => Node.NodeType == XmlNodeType.Element && Node.LocalName == element;

    /// <summary>The element that starts here, with no namespaces, and with its place as an annotation.</summary>
    public XElement ReadElement() => ReadElement(text.BytesRead + Limits.DocumentBytes);

    public static long LineOf(XElement element) => element.Annotation<Place>()!.Line;

    /// <summary>The line and column of an element's name, with the file's own key for the element.</summary>
    public static Anchor AnchorOf(XElement element, string idAttribute) =>
        new(LineOf(element), element.Annotation<Place>()!.Column, (string?)element.Attribute(idAttribute) ?? "");

    public InputException Error(string problem) => new(name, Line, problem);

    public void Dispose() => Node.Dispose();

    private static string Head(TextInput input) =>
        Encoding.Latin1.GetString(input.Pending[..Math.Min(input.Pending.Length, SampleBytes)]);

    private XElement ReadElement(long lastByte)
    {
        var element = new XElement(Node.LocalName);
        element.AddAnnotation(new Place(Line, ((IXmlLineInfo)Node).LinePosition));
        bool isEmpty = Node.IsEmptyElement;
        while (Node.MoveToNextAttribute())
        {
            if (Node.Prefix.Length == 0 && Node.LocalName != "xmlns")
                element.SetAttributeValue(Node.LocalName, Node.Value);
        }

        while (!isEmpty && Read() && Node.NodeType != XmlNodeType.EndElement)
        {
            if (text.BytesRead > lastByte)
                throw Error($"one element is longer than {Limits.DocumentBytes >> 20} MiB. Split the file.");
            element.Add(IsText ? Node.Value : ReadElement(lastByte));
        }

        return element;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")]
    private static partial Regex DeclaredEncoding();

    /// <summary>It follows any declarations, comments and document type.</summary>
    [GeneratedRegex(
        @"^(?>\s+|<\?.*?\?>|<!--.*?-->|<!\w[^>\[]*(?:\[.*?\]\s*)?>)*<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]",
        RegexOptions.Singleline
    )]
    private static partial Regex FirstElement();

    private sealed record Place(long Line, int Column);
}
