using System.Xml;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Formats.Markup;

/// <summary>
/// Walks through XML and collects its running text. An element that TEI does not name ends a paragraph, unless it
/// stands among text.
/// </summary>
internal sealed class XmlWalk
{
    /// <summary>Headers, notes, and what the page or the editor added or struck out.</summary>
    private static readonly HashSet<string> Skipped =
    [
        .. "teiHeader header meta metadata facsimile standOff note fw del rdg figDesc desc fs interpGrp".Split(' '),
        .. "spanGrp linkGrp surplus am wit witDetail metamark".Split(' '),
    ];

    private static readonly HashSet<string> Blocks =
    [
        .. "p para s u ab head div lg sp speaker item cell row castItem title titlePart text body".Split(' '),
    ];

    private static readonly HashSet<string> Inline =
    [
        .. "hi emph foreign name persName placeName orgName rs date num q said term ref seg choice corr".Split(' '),
        .. "reg expan".Split(' '),
        .. "abbr ex add supplied unclear app lem c g m pc pb cb milestone anchor gap b i em span a char verse".Split(
            ' '
        ),
    ];

    /// <summary>Words, lines of verse and events in speech, which a space parts from the next.</summary>
    private static readonly HashSet<string> Spaced =
    [
        "w",
        "tok",
        "token",
        "l",
        "lb",
        "br",
        "vocal",
        "incident",
        "kinesic",
    ];

    private readonly XmlInput xml;
    private readonly PassageBuilder passage;

    /// <summary>The open elements, each with whether it has had text of its own.</summary>
    private readonly Stack<(string Name, bool HasText)> open = [];

    /// <summary>An unknown element has ended, and its paragraph ends too unless text follows at once.</summary>
    private bool mayEnd;

    private bool joinsNext;
    private bool hasMetChosen;

    private XmlWalk(XmlInput xml, string file) => (this.xml, passage) = (xml, new PassageBuilder(file));

    public static IEnumerable<Passage> Read(TextInput input, ReadOptions options)
    {
        bool isTei = XmlInput.RootOf(input) is "TEI" or "teiCorpus" or "TEI.2";
        using var xml = new XmlInput(
            input,
            $"Mend it there, or read it leniently with {Setting.TextFormat.With(TextFormat.Html)}."
        );
        var reader = new XmlWalk(xml, input.Name);
        if (options.TextField is null && !isTei)
        {
            options.Notice?.Invoke(
                $"{input.Name}: the text of every element is read ({Setting.TextField} chooses one)."
            );
        }

        while (xml.Read())
        {
            if (reader.EndsPassage(options.TextField) && !reader.passage.IsEmpty)
                yield return reader.passage.Take();
        }

        if (options.TextField is { } wanted && !reader.hasMetChosen)
        {
            throw new InputException(
                input.Name,
                $"it has no element {InputException.Quote(wanted)}. Choose another with {Setting.TextField}."
            );
        }

        yield return reader.passage.Take();
    }

    /// <summary>Takes in the present node.</summary>
    private bool EndsPassage(string? only)
    {
        string name = xml.Node.LocalName;
        if (xml.IsText && (only is null || open.Any(element => element.Name == only)))
            AddText(xml.Node.Value, xml.Line);
        if (xml.Node.NodeType == XmlNodeType.EndElement)
            return Ends(open.Pop().Name) || name == only;
        if (xml.Node.NodeType != XmlNodeType.Element)
            return false;

        hasMetChosen |= name == only;
        if (Skipped.Contains(name) && name != only)
        {
            xml.ReadElement();
            return false;
        }

        if (Alternatives.IsGroup(name) && !Alternatives.AreNamedBy(only))
        {
            long line = xml.Line;
            string chosen = Alternatives.TextOf(xml.ReadElement(), Skipped);
            if (only is null || open.Any(element => element.Name == only))
                AddText(chosen, line);
            return false;
        }

        bool ends = IsBlock(name) || (mayEnd && !IsKnown(name));
        mayEnd &= !ends;
        string? breaks = xml.Node.GetAttribute("break");
        if (breaks == "no")
            JoinAcrossLine();
        else if (Spaced.Contains(name) || breaks == "yes" || (xml.Node.IsEmptyElement && !IsKnown(name)))
            passage.AddSpace();
        if (!xml.Node.IsEmptyElement)
            open.Push((name, false));
        return ends;
    }

    private bool Ends(string name)
    {
        mayEnd = !IsKnown(name) && !IsAmongText();
        return IsBlock(name);
    }

    /// <summary>A title may be a heading, or be cited in a sentence.</summary>
    private bool IsBlock(string name) => Blocks.Contains(name) && (name != "title" || !IsAmongText());

    private bool IsAmongText() => open.Any(element => element.HasText || Inline.Contains(element.Name));

    private static bool IsKnown(string name) => Inline.Contains(name) || Spaced.Contains(name);

    private void JoinAcrossLine()
    {
        passage.DropSpace();
        joinsNext = true;
    }

    private void AddText(string text, long line)
    {
        passage.Add(joinsNext ? text.TrimStart() : text, line);
        if (string.IsNullOrWhiteSpace(text))
            return;
        (mayEnd, joinsNext) = (false, false);
        if (open.TryPop(out var element))
            open.Push((element.Name, HasText: true));
    }
}
