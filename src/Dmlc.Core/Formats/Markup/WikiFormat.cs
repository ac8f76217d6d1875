using System.Net;
using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Markup;

/// <summary>
/// WikiExtractor's output: a paragraph a line, between <c>&lt;doc&gt;</c> lines. It is not XML, since an ampersand may
/// stand bare.
/// </summary>
internal sealed partial class WikiFormat() : PassageFormat("wiki")
{
    public override bool Recognises(FileStart start)
    {
        string[] filled = start.FilledLines;
        bool IsInnerMarkup(string line) =>
            line.StartsWith('<') && !DocumentTag().IsMatch(line) && !line.StartsWith("<a ", StringComparison.Ordinal);

        bool opensDocument = start.XmlRoot == "doc" && DocumentTag().IsMatch(filled[0]);
        return opensDocument && filled.Count(IsInnerMarkup) * 10 < filled.Length;
    }

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        string document = "";
        foreach ((long number, string line) in file.Lines())
        {
            if (DocumentTag().IsMatch(line))
            {
                document = Id().Match(line).Groups[1].Value;
            }
            else
            {
                string text = Leftovers().Replace(WebUtility.HtmlDecode(line), "");
                yield return new Passage(text, new Anchor(number)) { Document = document };
            }
        }
    }

    [GeneratedRegex(@"^\s*</?doc(\s.*)?>\s*$")]
    private static partial Regex DocumentTag();

    [GeneratedRegex("\\sid=\"([^\"]*)\"")]
    private static partial Regex Id();

    /// <summary>Links and other tags, switches such as <c>__NOTOC__</c>, and the mark of a heading.</summary>
    [GeneratedRegex(@"</?[a-zA-Z][a-zA-Z0-9]*(\s[^<>]*=[^<>]*|\s*/?)>|__[A-Z]+__|^Section::::")]
    private static partial Regex Leftovers();
}
