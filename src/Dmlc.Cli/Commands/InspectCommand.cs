using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Evaluation;
using Dmlc.ModelFiles;

namespace Dmlc.Cli.Commands;

internal sealed class InspectCommand : Subcommand
{
    private const int RowsShown = 10;
    private const int TagsShown = 60;
    private const int InflectionsShown = 6;

    private readonly Argument model;
    private readonly Option<string> audit,
        top;
    private readonly Option<bool> json;

    public InspectCommand()
        : base("inspect", "Show what a tagger has learned, and audit its dictionary.")
    {
        model = Operands("MODEL", "The tagger.", 1, 1);
        audit = Value(
            "--audit",
            "FILE",
            "Write the audit as a table (a workbook for .xlsx, CSV for .csv, else tabs) to edit and give "
                + "back as a second --dict."
        );
        top = Value("--top", "N", "How many rows of each kind the audit has. Default: 200.");
        json = Switch("--json", "Print the result as one JSON object.");
    }

    public override string Example => "dmlc inspect my.dmlc --audit audit.csv";

    public override string[] MainFlags => ["--audit"];

    public override void Run(Call call)
    {
        Destination.Check(call.Text(audit), call.All(model));
        var facts = ModelFacts.Of(ModelFile.Load(call.All(model)[0]), call.Integer(top, 0) ?? 200);
        if (call.Text(audit) is { } path)
        {
            string extension = Path.GetExtension(path).ToLowerInvariant();
            Destination.Write(path, stream =>
            {
                if (extension == ".xlsx")
                    AuditWorkbook.Write(facts.Audit, stream);
                else
                    AuditTable.Write(facts.Audit, stream, isCsv: extension == ".csv");
            });
        }

        if (call.Has(json))
            JsonOutput.Print(facts);
        else if (call.Text(audit) != "-")
            Destination.WriteLines(null, Lines(facts).Select(InputException.Printable));
    }

    private static IEnumerable<string> Lines(ModelFacts facts)
    {
        yield return $"Method      {facts.Method}, unknown words by {facts.Unknown} (format version "
            + $"{facts.FormatVersion})";
        yield return $"Trained on  {facts.Tokens:N0} tokens in {facts.Sentences:N0} sentences";
        yield return $"Knows       {facts.Tags:N0} tags, {facts.Words:N0} words, {facts.Entries:N0} entries";
        yield return $"Model size  grammar {facts.ModelGrammarSize:N0}, "
            + $"dictionary {facts.ModelDictionarySize:N0} (probabilities above 0.0001)";
        if (facts.PunctuationTags.Count > 0)
            yield return $"Punctuation {string.Join(' ', facts.PunctuationTags)}, where it is not listed";
        if (facts.NumberTags.Count > 0)
            yield return $"Numbers     {string.Join(' ', facts.NumberTags)}, where they are not listed";
        yield return "";
        yield return facts.Tags > TagsShown
            ? $"The {TagsShown} commonest tags (tokens, tag, typical words):"
            : "Tags (tokens, tag, typical words):";
        foreach (TagFacts tag in facts.TagDetails.Take(TagsShown))
            yield return $"{tag.Tokens,10:N0}  {tag.Tag,-8}  {string.Join(' ', tag.TypicalWords)}";
        foreach (string line in facts.Affixes.Count > 0 ? AffixLines(facts) : InflectionLines(facts))
            yield return line;
        (string Title, IReadOnlyList<AuditRow> Rows)[] findings =
        [
            ("Doubted entries", facts.Audit.Doubted),
            ("Frequent unknown words", facts.Audit.Unknown),
        ];
        foreach ((string title, IReadOnlyList<AuditRow> rows) in findings)
        {
            if (rows.Count == 0)
                continue;
            yield return "";
            yield return $"{title} (the word's tokens, word, tag, its share):";
            foreach (AuditRow row in rows.Take(RowsShown))
                yield return $"{row.Tokens,10:N0}  {row.Word}  {row.Tag}  {100 * row.Share:F1}%";
        }
    }

    private static IEnumerable<string> AffixLines(ModelFacts facts) =>
        [
            "",
            "Commonest affixes in their order (position from the stem, affix, gloss, words, example):",
            .. facts.Affixes.Select(affix =>
                $"{affix.Position,10:+0;-0}  {affix.Form,-10}  {affix.Gloss,-14}  {affix.Words,6:N0}  {affix.Example}"
            ),
        ];

    private static IEnumerable<string> InflectionLines(ModelFacts facts)
    {
        IEnumerable<string> LinesOf(TagFacts tag) =>
            tag
                .Inflections.Take(InflectionsShown)
                .Select(inflection =>
                    $"{inflection.Words,10:N0}  {tag.Tag,-8}  {inflection.Change,-14}  "
                    + $"{inflection.Example} from {inflection.Headword}"
                );
        string[] lines = [.. facts.TagDetails.Take(TagsShown).SelectMany(LinesOf)];
        return lines.Length == 0
            ? []
            : ["", "Commonest endings and beginnings (unlisted words, tag, change, example):", .. lines];
    }
}
