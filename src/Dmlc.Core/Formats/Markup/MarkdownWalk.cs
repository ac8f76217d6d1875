using System.Net;
using System.Text.RegularExpressions;
using Dmlc.Documents;
using Markdig;
using Markdig.Extensions.Yaml;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Dmlc.Formats.Markup;

/// <summary>Takes the text out of Markdown, without its front matter, blocks of code, pictures and addresses.</summary>
internal static partial class MarkdownWalk
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseYamlFrontMatter()
        .UsePipeTables()
        .UseFootnotes()
        .UseTaskLists()
        .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .Build();

    public static List<Passage> Read(string file, string text, Action<string>? notice)
    {
        List<Passage> passages = [];
        var passage = new PassageBuilder(file);
        LeafBlock[] blocks = [.. Parse(file, text).Descendants<LeafBlock>()];
        if (Array.FindAll(blocks, block => block is CodeBlock and not YamlFrontMatterBlock) is [var first, ..] code)
        {
            notice?.Invoke(
                $"{file}: left out what is fenced or indented as code, from line {first.Line + 1} on "
                    + $"({code.Length} in all)."
            );
        }

        foreach (LeafBlock block in blocks)
        {
            if (block is HtmlBlock { Type: HtmlBlockType.InterruptingBlock or HtmlBlockType.NonInterruptingBlock })
                passage.Add(WebUtility.HtmlDecode(Tag().Replace(block.Lines.ToString(), " ")), block.Line + 1);
            else if (block is ParagraphBlock or HeadingBlock && block.Inline is { } content)
                Add(content, passage, block.Line + 1);
            passages.Add(passage.Take());
        }

        return passages;
    }

    private static MarkdownDocument Parse(string file, string text)
    {
        try
        {
            return Markdown.Parse(text, Pipeline);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library refuses deep nesting, and reports that as it would a wrong argument.
            throw new InputException(file, "its Markdown is nested too deeply to be read. Save it as text.");
        }
    }

    private static void Add(Inline inline, PassageBuilder passage, long line)
    {
        switch (inline)
        {
            case LiteralInline literal:
                passage.Add(Attributes().Replace(literal.Content.ToString(), ""), line);
                break;
            case CodeInline code:
                passage.Add(code.Content, line);
                break;
            case HtmlEntityInline entity:
                passage.Add(entity.Transcoded.AsSpan(), line);
                break;
            case LineBreakInline { IsHard: true } or HtmlInline { Tag: "<br>" or "<br/>" or "<br />" }:
                passage.AddLineBreak();
                break;
            case LineBreakInline:
                passage.AddSpace();
                break;
            case LinkInline { IsImage: true } or EmphasisInline { DelimiterChar: '~' }:
                break;
            case ContainerInline container:
                foreach (Inline inner in container)
                    Add(inner, passage, line);
                break;
        }
    }

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();

    /// <summary>Pandoc's name or class of a heading, as in <c>{#start}</c>.</summary>
    [GeneratedRegex(@"\{[#.][^{}]{1,200}\}")]
    private static partial Regex Attributes();
}
