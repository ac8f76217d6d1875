using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Reads the <c>form:lemma&lt;n&gt;&lt;pl&gt;</c> lines of <c>lt-expand</c>. A form's tag is the first of its analysis.
/// </summary>
internal sealed partial class ExpandedLexicon() : LexiconFormat("lt-expand", "form:lemma<tag>")
{
    public override bool Recognises(FileStart start)
    {
        int lines = start.Lines.Length - 1;
        bool mayHaveTags = start.Lines.Sum(line => line.Count('>')) >= lines && !start.HasTab;
        return mayHaveTags && start.Lines.Count(line => Line().IsMatch(line)) * 10 > lines * 8;
    }

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        foreach ((long number, string line) in input.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)))
        {
            // A line marked :<: is only for generating.
            Match entry = Line().Match(line.Trim());
            bool isPattern = line.Contains("__REGEXP__", StringComparison.Ordinal);
            if (isPattern || entry.Groups["direction"].Value == "<")
            {
                into.EndRecord(line, number, isPattern ? UnusedCause.Pattern : UnusedCause.OnlyGenerated);
                continue;
            }

            if (!entry.Success && !line.Contains(':'))
            {
                throw new InputException(
                    input.Name,
                    number,
                    $"{InputException.Quote(line)} is not form:lemma<tag>. Mend the line, or delete it."
                );
            }

            // Each part of a joined analysis has its first tag, as in pr+det.
            string form = Escape().Replace(entry.Groups["form"].Value, "$1").Trim();
            string tag = string.Join(
                '+',
                FirstTags().Matches(entry.Groups["analysis"].Value).Select(first => first.Groups[1].Value)
            );
            if (form.Length > 0 && tag.Length > 0)
                into.Add(form, tag);
            into.EndRecord(line, number, entry.Success && form.Length == 0 ? UnusedCause.NoForm : UnusedCause.NoTag);
        }

        return Describe();
    }

    [GeneratedRegex(@"^(?<form>(?:\\.|[^:\\])+|:):(?:(?<direction>[<>]):)?(?<analysis>(?:\\.|[^<\\])*<[^<>]+>.*)$")]
    private static partial Regex Line();

    [GeneratedRegex(@"(?<![>\\])<([^<>]+)>")]
    private static partial Regex FirstTags();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
