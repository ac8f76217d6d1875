using System.Xml.Linq;

namespace Dmlc.Formats.Markup;

/// <summary>TEI's groups of readings, of which the text has only one. Spaces between the readings are layout.</summary>
internal static class Alternatives
{
    /// <summary>The readings that an editor or a later hand replaced.</summary>
    private static readonly string[] Replaced = ["sic", "orig", "abbr", "am", "del", "rdg", "rdgGrp"];

    private static readonly string[] Others = ["corr", "reg", "expan", "lem", "add", "unclear"];

    public static bool IsGroup(string element) => element is "choice" or "app" or "subst";

    /// <summary>Whether the user asks for such a group, or for one of its readings.</summary>
    public static bool AreNamedBy(string? element) =>
        element is not null && (IsGroup(element) || Replaced.Contains(element) || Others.Contains(element));

    /// <summary>The first reading that was not replaced, or else the first of all.</summary>
    /// <param name="group">The group.</param>
    /// <param name="skipped">The elements that are no text.</param>
    public static string TextOf(XElement group, IReadOnlySet<string> skipped)
    {
        XElement[] readings = [.. group.Elements()];
        bool IsText(XElement reading) => !skipped.Contains(reading.Name.LocalName);
        XElement? chosen =
            Array.Find(readings, reading => !Replaced.Contains(reading.Name.LocalName) && IsText(reading))
            ?? Array.Find(readings, reading => IsText(reading) || reading.Name.LocalName == "rdg");
        return chosen is null ? "" : ContentOf(chosen, skipped);
    }

    private static string ContentOf(XElement element, IReadOnlySet<string> skipped)
    {
        string text = "";
        bool joinsNext = false;
        foreach (XNode node in element.Nodes())
        {
            string piece = node switch
            {
                XText own => own.Value,
                XElement inner when IsGroup(inner.Name.LocalName) => TextOf(inner, skipped),
                XElement inner when skipped.Contains(inner.Name.LocalName) => "",
                XElement { Name.LocalName: "lb" or "w" or "l" } inner => " " + ContentOf(inner, skipped),
                XElement inner => ContentOf(inner, skipped),
                _ => "",
            };
            bool breaksWord = (string?)(node as XElement)?.Attribute("break") == "no";
            text = breaksWord ? text.TrimEnd() : text + (joinsNext ? piece.TrimStart() : piece);
            joinsNext = breaksWord;
        }

        return text;
    }
}
