using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Settings;

namespace Dmlc.Cli.Commands;

internal sealed class DictCommand : Subcommand
{
    private readonly Argument tagged;
    private readonly Option<string> output;
    private readonly Option<bool> counts;

    public DictCommand()
        : base("dict", "Make a dictionary from tagged text.")
    {
        tagged = Operands("TAGGED", "Files or folders of tagged or glossed text, such as CoNLL-U or FLExText.", 1);
        output = Value("--output", "FILE", "Where to write the word<TAB>tag lines. Default: standard output.");
        counts = Switch("--counts", "Add each entry's count, which training reads as its weight.");
        TakeOptions(OptionTopics.General, typeof(ReadOptions));
    }

    public override string Example => "dmlc dict treebank.conllu --counts --output dict.tsv";

    public override string[] MainFlags => ["--output", "--counts"];

    public override void Run(Call call)
    {
        ReadOptions options = call.Reading();
        List<string> paths = InputPaths.Expand(call.All(tagged), Console.Error.WriteLine);
        Destination.Check(call.Text(output), [.. paths]);
        var entries = new TaggedText(options)
            .Read(call.All(tagged))
            .SelectMany(sentence => sentence.Entries)
            .Select(entry => $"{OnOneLine(entry.Word)}\t{OnOneLine(entry.Tag)}")
            .CountBy(entry => entry)
            .OrderBy(entry => entry.Key, StringComparer.Ordinal);
        bool withCounts = call.Has(counts);
        Destination.WriteLines(
            call.Text(output),
            entries.Select(entry => withCounts ? $"{entry.Key}\t{entry.Value}" : entry.Key)
        );
    }

    /// <summary>
    /// A word or a category of an XML file may hold a tab or a line break, which would make a new cell.
    /// </summary>
    private static string OnOneLine(string text) => text.ReplaceLineEndings(" ").Replace('\t', ' ');
}
