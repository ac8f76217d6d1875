using Dmlc.Documents;
using Dmlc.Writing;

namespace Dmlc.Formats.Examples;

/// <summary>A LaTeX document of examples. Dmlc does not read it back.</summary>
internal sealed class LatexFormat() : FileFormat("latex")
{
    private const string Start = """
        \documentclass{article}
        \usepackage{iftex}
        \ifPDFTeX
          \usepackage[T1]{fontenc}
          \usepackage{lmodern}
        \else
          \usepackage{fontspec}
        \fi
        \usepackage{gb4e}
        \noautomath
        \begin{document}


        """;

    public override FormatWriter Writer =>
        new(Name, (tokens, trace) => new LatexExamples(tokens, trace))
        {
            IsTraced = true,
            TakesExtras = false,
            HasGlosses = true,
            Extensions = [".tex"],
            Frame = (Start.ReplaceLineEndings("\n"), "\\end{document}\n"),
        };

    public override bool Recognises(FileStart start) => false;
}

/// <summary>Examples for the package gb4e. Each stands by itself, so that it can be copied into a paper.</summary>
internal sealed class LatexExamples(TokenFacts tokens, Trace trace) : ExampleFormatter(tokens, trace)
{
    protected override string ApprovalComment => "% approved\n";

    protected override string ExampleOf(List<ExampleWord> words, IReadOnlyList<Translation> translations)
    {
        // The package parts a line at its spaces, so each cell is in braces.
        string Line(Func<ExampleWord, string> cellOf) =>
            string.Join(' ', words.Select(word => $"{{{cellOf(word)}}}")) + "\\\\\n";
        static string AsLabel(string label) => $"\\textsc{{{label.ToLowerInvariant()}}}";
        return "\\begin{exe}\n\\ex\n\\glll "
            + Line(word => Escape(word.Written))
            + Line(word => Escape(word.Morphs))
            + Line(word => WithLabels(word.Glosses, Escape, AsLabel))
            + string.Concat(translations.Select(translation => $"\\glt `{Escape(translation.Text)}'\n"))
            + "\\end{exe}\n";
    }

    private static string Escape(string text) =>
        string.Concat(InputException.Printable(text.ReplaceLineEndings(" ")).Select(Escape));

    private static string Escape(char character) =>
        character switch
        {
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '∅' => @"$\emptyset$",
            '%' or '&' or '$' or '#' or '_' or '{' or '}' => $"\\{character}",

            // Two of these in a row would become another character.
            '<' or '>' or ',' or '`' => $"{character}{{}}",
            _ => character.ToString(),
        };
}
