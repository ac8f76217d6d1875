using System.Net;
using Dmlc.Documents;
using Dmlc.Writing;

namespace Dmlc.Formats.Examples;

/// <summary>Examples as a web page that needs no other file and runs no script.</summary>
internal sealed class HtmlExamples(TokenFacts tokens, Trace trace) : ExampleFormatter(tokens, trace)
{
    private const string Start = """
        <!DOCTYPE html>
        <html>
        <head>
        <meta charset="utf-8">
        <title>Examples</title>
        <style>
        li { margin-bottom: 1.2em }
        .word { display: inline-flex; flex-direction: column; margin: 0 0.8em 0.4em 0; vertical-align: top }
        .written { font-style: italic }
        .label { font-variant-caps: all-small-caps }
        p { margin: 0 }
        </style>
        </head>
        <body>
        <ol>

        """;

    protected override string ApprovalComment => "<!-- approved -->\n";

    public static FormatWriter WriterOf(string name) =>
        new(name, (tokens, trace) => new HtmlExamples(tokens, trace))
        {
            IsTraced = true,
            TakesExtras = false,
            HasGlosses = true,
            Extensions = [".html", ".htm"],
            Frame = (Start.ReplaceLineEndings("\n"), "</ol>\n</body>\n</html>\n"),
        };

    protected override string ExampleOf(List<ExampleWord> words, IReadOnlyList<Translation> translations)
    {
        static string Span(string role, string markup) => $"<span class=\"{role}\">{markup}</span>";
        static string ColumnOf(ExampleWord word)
        {
            string glosses = WithLabels(word.Glosses, Escape, label => Span("label", label));
            return Span(
                "word",
                Span("written", Escape(word.Written)) + Span("morphs", Escape(word.Morphs)) + Span("glosses", glosses)
            );
        }

        IEnumerable<string> free = translations.Select(one => $"\n<p dir=\"auto\">‘{Escape(one.Text)}’</p>");
        return $"<li><p dir=\"auto\">{string.Join('\n', words.Select(ColumnOf))}</p>{string.Concat(free)}</li>";
    }

    private static string Escape(string text) =>
        WebUtility.HtmlEncode(InputException.Printable(text.ReplaceLineEndings(" ")));
}
