using System.CommandLine;
using Dmlc.Cli.Output;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Cli.Commands;

internal sealed class TagCommand : Subcommand
{
    private readonly Argument<string[]> text;
    private readonly Option<string> model, output, outputFormat, threads;
    private readonly Option<string[]> dictionaries;
    private readonly Option<bool> probabilities, markGuessed;
    private readonly ReadingFlags reading;

    public TagCommand()
        : base("tag", "Tag text. Each sentence is answered while the input is still open.")
    {
        text = Operands("TEXT", "Files or folders of text. Default, or -: standard input.", 0);
        model = Value("--model", "FILE", "The tagger.", required: true);
        output = Value("--output", "FILE", "Default: standard output.");
        outputFormat = Value("--output-format", "F", "tsv, slash, conllu or jsonl. Default: conllu for CoNLL-U input, else tsv.");
        probabilities = Switch("--probabilities", "Add each tag's probability.");
        markGuessed = Switch("--mark-guessed", "Mark the words that the dictionary lacks.");
        dictionaries = Values("--dict", "FILE", "Extra entries, for this run only.");
        threads = Value("--threads", "N", "Default: one for each core.");
        reading = new(this);
    }

    public override void Run(Call call)
    {
        ReadOptions readOptions = reading.Read(call);
        var options = new OutputOptions(call.Choice<OutputFormat>(outputFormat), call.Has(probabilities), call.Has(markGuessed), readOptions.Column);
        if (options is { Format: OutputFormat.Slash } and ({ Probabilities: true } or { MarkGuessed: true }))
            throw new InputException("word/TAG has no place for probabilities or marks. Use --output-format tsv, conllu or jsonl.");
        int threadCount = call.Integer(threads, 1, 1024) ?? Environment.ProcessorCount;
        Destination.Check(call.Text(output), [call.Text(model), .. call.All(dictionaries)]);

        Model tagger = ModelFile.Load(call.Required(model));
        if (call.Has(dictionaries))
            tagger = ExtraEntries.Add(tagger, TagDictionary.Load(call.All(dictionaries), readOptions));
        var listedWords = new Lazy<WordTable>(tagger.Words.ListedWords);

        Destination.Write(call.Text(output), stream =>
        {
            foreach (string path in InputPaths.Expand(call.All(text) is { Length: > 0 } paths ? paths : [InputPaths.StandardInput]))
            {
                using var source = SentenceSource.Open(path, readOptions, () => listedWords.Value);
                source.Run([.. Enumerable.Range(0, threadCount).Select(_ => new TaggedWriter(tagger, source.Format.Kind, options, stream))], call.Cancellation);
            }
        });
    }
}
