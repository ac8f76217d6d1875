using System.Text;
using System.Xml;
using System.Xml.Linq;
using Dmlc.Documents;

namespace Dmlc.Input;

/// <summary>
/// An XML file that is changed by splicing its text, so that all else stays as it was: comments, quotes, spaces and
/// line ends. The elements that it hands out are only for reading.
/// </summary>
internal sealed class XmlText
{
    private const string Spaces = " \t\r\n";

    private readonly string text;
    private readonly List<int> lineStarts;
    private readonly string lineEnd;
    private readonly List<Splice> splices = [];

    /// <exception cref="InputException">It is not well-formed.</exception>
    public XmlText(string name, string text)
    {
        this.text = text;
        lineEnd = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        lineStarts = LineStartsOf(text);
        using TextInput input = TextInput.OfText(name, text);
        using var xml = new XmlInput(input);
        while (xml.Read())
        {
            if (xml.Node.NodeType == XmlNodeType.Element)
                Roots.Add(xml.ReadElement());
        }
    }

    public List<XElement> Roots { get; } = [];

    /// <summary>A whole new file.</summary>
    public static string FileOf(XElement root)
    {
        var file = new StringBuilder("<?xml version=\"1.0\" encoding=\"utf-8\"?>");
        Render(root, "\n", "  ", file);
        return file.Append('\n').ToString();
    }

    /// <summary>Takes an element out with the spaces before it, which undoes <see cref="AddAfter"/>.</summary>
    public void Remove(XElement element) => splices.Add(new(SpacesBefore(StartOf(element)), EndOf(element), ""));

    /// <summary>The new elements are set off as that one is.</summary>
    public void AddAfter(XElement sibling, IEnumerable<XElement> elements)
    {
        int end = EndOf(sibling);
        splices.Add(new(end, end, Rendered(elements, LeadOf(sibling))));
    }

    /// <summary>
    /// Adds an element that has very many children. Those are made only as they are written, each on one line.
    /// </summary>
    public void AddLongAfter(XElement sibling, XElement empty, IEnumerable<XElement> children)
    {
        (int end, string lead, string endTag) = (EndOf(sibling), LeadOf(sibling), $"</{empty.Name}>");
        string startTag = Rendered([empty], lead)[..^endTag.Length];
        IEnumerable<string> lines = children.Select(child =>
            (lead == "" ? "" : lead + "  ") + Rendered([child], lead: "")
        );
        splices.Add(new(end, end, lines.Prepend(startTag).Append(lead + endTag)));
    }

    /// <summary>Adds to an element that has no children, or none that stay.</summary>
    public void AddInside(XElement parent, IEnumerable<XElement> elements)
    {
        int end = EndOfTag(StartOf(parent));
        string lead = LeadOf(parent);
        string children = Rendered(elements, lead == "" ? "" : lead + "  ");
        splices.Add(
            text[end - 2] == '/' ? new(end - 2, end, $">{children}{lead}</{parent.Name}>") : new(end, end, children)
        );
    }

    /// <summary>Gives an element that has only text another text.</summary>
    public void SetValue(XElement element, string value)
    {
        int start = EndOfTag(StartOf(element));
        bool isEmpty = text[start - 2] == '/';
        string escaped = Escaped(value);
        splices.Add(
            isEmpty ? new(start - 2, start, $">{escaped}</{element.Name}>") : new(start, EndTagAfter(start), escaped)
        );
    }

    public void RemoveAttribute(XElement element, string name)
    {
        int end = EndOfTag(StartOf(element));
        for (
            int at = text.IndexOfAny([.. Spaces, '>'], StartOf(element));
            text.IndexOf('=', at, end - at) is >= 0 and var mark;

        )
        {
            int quote = text.IndexOfAny(['"', '\''], mark);
            int after = text.IndexOf(text[quote], quote + 1) + 1;
            if (text.AsSpan(at, mark - at).Trim(Spaces).SequenceEqual(name))
                splices.Add(new(at, after, ""));
            at = after;
        }
    }

    /// <summary>The text with all changes made, in pieces.</summary>
    public IEnumerable<string> Pieces()
    {
        int copied = 0;
        foreach (Splice splice in splices.OrderBy(splice => splice.Start).ThenBy(splice => splice.End))
        {
            foreach (string piece in splice.Pieces.Prepend(text[copied..splice.Start]))
                yield return piece;
            copied = splice.End;
        }

        yield return text[copied..];
    }

    /// <summary>As the reader counts them. It passes over any spaces at the start of the file.</summary>
    private static List<int> LineStartsOf(string text)
    {
        int first = text.Length - text.AsSpan().TrimStart(Spaces).Length;
        List<int> starts = [.. Enumerable.Repeat(first, text.AsSpan(0, first).Count('\n') + 1)];
        for (int at = first; at < text.Length; at++)
        {
            if (text[at] == '\n' || (text[at] == '\r' && !text.AsSpan(at).StartsWith("\r\n")))
                starts.Add(at + 1);
        }

        return starts;
    }

    /// <param name="element">It has either text or children.</param>
    /// <param name="lead">The line end and the indent before it, or nothing.</param>
    /// <param name="step">What each level adds to the indent.</param>
    /// <param name="into">Gets it.</param>
    private static void Render(XElement element, string lead, string step, StringBuilder into)
    {
        into.Append(lead).Append('<').Append(element.Name.LocalName);
        foreach (XAttribute attribute in element.Attributes())
        {
            string? prefix = attribute.IsNamespaceDeclaration
                ? "xmlns"
                : element.GetPrefixOfNamespace(attribute.Name.Namespace);
            into.Append(' ').Append(prefix is null ? "" : prefix + ":").Append(attribute.Name.LocalName);
            into.Append("=\"").Append(Escaped(attribute.Value)).Append('"');
        }

        into.Append('>');
        foreach (XElement child in element.Elements())
            Render(child, lead == "" ? "" : lead + step, step, into);
        into.Append(element.HasElements ? lead : Escaped(element.Value));
        into.Append("</").Append(element.Name.LocalName).Append('>');
    }

    /// <summary>XML has no way to write most control characters, so they become spaces.</summary>
    private static string Escaped(string value)
    {
        char[] characters = value.ToCharArray();
        foreach (ref char character in characters.AsSpan())
            character = character < ' ' || character >= '\uFFFE' ? ' ' : character;
        return new string(characters)
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;");
    }

    private static string Rendered(IEnumerable<XElement> elements, string lead)
    {
        var rendered = new StringBuilder();
        foreach (XElement element in elements)
            Render(element, lead, lead.EndsWith('\t') ? "\t" : "  ", rendered);
        return rendered.ToString();
    }

    /// <summary>A line end and an element's indent, or nothing if it does not start a line.</summary>
    private string LeadOf(XElement element)
    {
        ReadOnlySpan<char> spaces = text.AsSpan(SpacesBefore(StartOf(element))..StartOf(element));
        return spaces.LastIndexOf('\n') is >= 0 and var last ? string.Concat(lineEnd, spaces[(last + 1)..]) : "";
    }

    private int SpacesBefore(int place) => text.AsSpan(0, place).TrimEnd(Spaces).Length;

    /// <summary>An anchor is at the element's name, and counts from 1.</summary>
    private int StartOf(XElement element)
    {
        Anchor anchor = XmlInput.AnchorOf(element, "id");
        return lineStarts[(int)anchor.Line - 1] + anchor.Column - 2;
    }

    private int EndOf(XElement element)
    {
        int afterStartTag = EndOfTag(StartOf(element));
        if (text[afterStartTag - 2] == '/')
            return afterStartTag;
        return EndOfTag(EndTagAfter(element.Elements().LastOrDefault() is { } last ? EndOf(last) : afterStartTag));
    }

    /// <summary>The value of an attribute may hold a closing bracket.</summary>
    private int EndOfTag(int start)
    {
        int at = text.IndexOfAny(['>', '"', '\''], start);
        while (text[at] != '>')
            at = text.IndexOfAny(['>', '"', '\''], text.IndexOf(text[at], at + 1) + 1);
        return at + 1;
    }

    /// <summary>Only text, comments, sections of CDATA and instructions lie before it.</summary>
    private int EndTagAfter(int place)
    {
        while (true)
        {
            place = text.IndexOf('<', place);
            string? closer = text.AsSpan(place + 1) switch
            {
                ['!', '-', ..] => "-->",
                ['!', ..] => "]]>",
                ['?', ..] => "?>",
                _ => null,
            };
            if (closer is null)
                return place;
            place = text.IndexOf(closer, place, StringComparison.Ordinal);
        }
    }

    /// <summary>A text that takes the place of the characters from a start to an end.</summary>
    private sealed record Splice(int Start, int End, IEnumerable<string> Pieces)
    {
        public Splice(int start, int end, string text)
            : this(start, end, [text]) { }
    }
}
