using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Markup;

/// <summary>Markdown. Each paragraph, heading, item of a list and cell of a table is a passage.</summary>
internal sealed partial class MarkdownFormat() : PassageFormat("markdown")
{
    /// <summary>A text may have one kind of sign by chance, such as a line that starts with a number sign.</summary>
    private const int FewestKindsOfSign = 2;

    private static readonly string[] Endings = [".md", ".markdown", ".mdown", ".mkd", ".rmd", ".qmd"];

    public static bool IsNamedSo(FileStart start)
    {
        bool isPacked = start.HasExtension(".gz", ".bz2", ".xz", ".zst");
        string ending = Path.GetExtension(isPacked ? Path.GetFileNameWithoutExtension(start.Name) : start.Name);
        return Endings.Contains(ending, StringComparer.OrdinalIgnoreCase);
    }

    public override bool Recognises(FileStart start)
    {
        if (IsNamedSo(start))
            return true;
        bool hasFrontMatter = start.Lines is ["---", var field, ..] && field.Contains(": ", StringComparison.Ordinal);
        bool[] signs =
        [
            hasFrontMatter,
            Array.Exists(start.Lines, line => line.StartsWith('#') && line.TrimStart('#') is [' ', not ' ', ..]),
            start.Lines.Count(line => line.StartsWith("```", StringComparison.Ordinal)) > 1,
            start.Bytes.IndexOf("]("u8) >= 0,
            start.Bytes.Count((byte)'*') > 1 && Array.Exists(start.Lines, Emphasis().IsMatch),
        ];
        return signs.Count(isThere => isThere) >= FewestKindsOfSign;
    }

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options) =>
        MarkdownWalk.Read(file.Name, file.ReadToEnd(), options.Notice);

    [GeneratedRegex(@"(?<![\w*])(\*\*?)[^\s*](?:[^*]{0,200}[^\s*])?\1(?![\w*])")]
    private static partial Regex Emphasis();
}
