using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;
using Dmlc.Documents;
using Dmlc.Formats.Examples;
using Dmlc.Input;

namespace Dmlc.Formats.Markup;

/// <summary>
/// The visible text of a web page. It is read as a series of tags and no tree is built, so any nesting is safe.
/// </summary>
internal sealed partial class HtmlFormat() : PassageFormat("html")
{
    private const int DeclarationBytes = 4096;

    /// <summary>The elements that may stand inside a word. Any other ends a paragraph.</summary>
    private static readonly HashSet<string> Inline =
    [
        .. "a abbr acronym b bdi bdo big cite code data del dfn em font i img ins kbd label mark nobr q rb rp rt".Split(
            ' '
        ),
        .. "ruby s samp small span strike strong sub sup time tt u var wbr".Split(' '),
    ];

    /// <summary>The elements whose content is no part of the text. Ruby annotations repeat their words.</summary>
    private static readonly HashSet<string> Hidden =
    [
        .. "title script style template noscript svg math nav select textarea iframe rt rp del".Split(' '),
    ];

    /// <summary>A piece of a page may start with one of these. So may XML, but that declares itself.</summary>
    private static readonly HashSet<string> Openers =
    [
        .. "head meta title body div p h1 h2 h3 span table ul section a b i".Split(' '),
    ];

    public override FormatWriter Writer => HtmlExamples.WriterOf(Name);

    public override bool Recognises(FileStart start)
    {
        if (start.XmlRoot.Length == 0)
            return MarkupSigns.IsNamedAsPage(start);
        string root = start.XmlRoot.ToLowerInvariant();
        bool isDeclaredXml = start.FilledLines[0].StartsWith("<?xml", StringComparison.Ordinal);
        bool isPage = root == "html" || (Openers.Contains(root) && !isDeclaredXml) || MarkupSigns.IsNamedAsPage(start);
        return isPage && MarkupSigns.AreIn(start);
    }

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        using var source = new TextSource(Load(file));
        using var tokenizer = new HtmlTokenizer(source, HtmlEntityProvider.ResolverExtended);
        var passage = new PassageBuilder(file.Name);
        string? hiding = null;
        int depth = 0;
        for (HtmlToken token; (token = tokenizer.Get()).Type != HtmlTokenType.EndOfFile;)
        {
            if (token.Type == HtmlTokenType.Character && hiding is null)
                passage.Add(token.Data, token.Position.Line);
            if (token is not HtmlTagToken tag)
                continue;

            bool opens = tag.Type == HtmlTokenType.StartTag && !tag.IsSelfClosing;
            if (opens)
                tokenizer.State = ModeOf(tag.Name);
            if (hiding is not null)
            {
                if (tag.Name == hiding)
                    depth += opens ? 1 : -1;
                hiding = depth == 0 || EndsUnclosed(tag, hiding) ? null : hiding;
            }
            else if (opens && IsHidden(tag))
            {
                (hiding, depth) = (tag.Name, 1);
            }
            else if (tag.Name == "sup" && opens)
            {
                passage.AddSpace();
            }
            else if (tag.Name == "br")
            {
                passage.AddLineBreak();
            }

            // Word and others write their own inline elements with a prefix, as in <o:p>.
            bool isBlock = tag.Name != "br" && !Inline.Contains(tag.Name) && !tag.Name.Contains(':');
            if (isBlock && hiding is null && !passage.IsEmpty)
                yield return passage.Take();
        }

        yield return passage.Take();
    }

    /// <summary>By its kind, as a footnote's number, or by the page's own wish.</summary>
    private static bool IsHidden(HtmlTagToken tag)
    {
        bool isNoteMark = tag.Name == "sup" && tag.GetAttribute("class").Contains("ref", StringComparison.Ordinal);
        bool isUnshown =
            tag.Attributes.Any(attribute => attribute.Name == "hidden")
            || tag.GetAttribute("style")
                .Replace(" ", "", StringComparison.Ordinal)
                .Contains("display:none", StringComparison.Ordinal);
        return Hidden.Contains(tag.Name) || isNoteMark || (isUnshown && tag.Name is "div" or "span" or "p");
    }

    /// <summary>Some end tags may be left out, and that of a menu may have been forgotten.</summary>
    private static bool EndsUnclosed(HtmlTagToken tag, string hiding) =>
        hiding switch
        {
            "rt" or "rp" => tag.Name == "ruby",
            "nav" => tag.Name is "main" or "article" or "p" or "h1",
            "p" => !Inline.Contains(tag.Name) && tag.Name != "br",
            _ => false,
        };

    private static HtmlParseMode ModeOf(string element) =>
        element switch
        {
            "script" => HtmlParseMode.Script,
            "style" or "iframe" => HtmlParseMode.Rawtext,
            "title" or "textarea" => HtmlParseMode.RCData,
            _ => HtmlParseMode.PCData,
        };

    private static string Load(TextInput input)
    {
        string head = Encoding.Latin1.GetString(input.Pending[..Math.Min(input.Pending.Length, DeclarationBytes)]);
        // A page that was saved again as UTF-8 may keep its old declaration.
        ReadOnlySpan<byte> sample = input.Sample(TextInput.BlockBytes);
        bool isUtf8 = !Ascii.IsValid(sample) && System.Text.Unicode.Utf8.IsValid(sample);
        if (!isUtf8 && DeclaredEncoding().Match(head) is { Success: true } declared)
        {
            // The HTML standard reads Latin-1 as its Windows superset.
            string name = declared.Groups[1].Value;
            input.UseDeclaredEncoding(name.ToLowerInvariant() is "iso-8859-1" or "us-ascii" ? "windows-1252" : name);
        }

        // With no place to cut it, a page has the limit of one line.
        using var page = new CheckedReader(input, _ => 0);
        return page.ReadToEnd();
    }

    [GeneratedRegex("""<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w.:-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredEncoding();
}
