using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Evaluation;
using Dmlc.Settings;

namespace Dmlc.Cli.Commands;

internal sealed class EntriesCommand : Subcommand
{
    private readonly Argument text;
    private readonly Option<string> model,
        output;

    public EntriesCommand()
        : base("entries", "Propose entries for the stems that a text has and the lexicon lacks.")
    {
        text = Operands("TEXT", "Files or folders of text; - is standard input.", 1);
        model = Value("--model", "FILE", "The tagger.", required: true);
        output = Value(
            "--output",
            "FILE",
            "LIFT for .lift, Toolbox for .db or .sfm, CSV for .csv, else tabs. Default: standard output."
        );
        TakeOptions(OptionTopics.General, typeof(ReadOptions));
    }

    public override string Example => "dmlc entries stories/ --model my.dmlc --output new.lift";

    public override string[] MainFlags => ["--model", "--output"];

    public override void Run(Call call)
    {
        string? path = call.Text(output);
        Destination.Check(path, [call.Text(model), .. call.All(text)]);

        // A slip of the hand must not put these few entries in the place of a whole lexicon.
        if (File.Exists(path) && NewEntryFiles.FormatOf(path) is EntryFormat.Lift or EntryFormat.Toolbox)
        {
            throw new InputException(
                path,
                "this may be a lexicon, which would be lost. Delete it, or choose another name."
            );
        }

        var tagger = Tagger.Load(call.Required(model));
        ReadOptions reading = call.Reading();
        void Write(Stream stream) =>
            tagger.WriteNewEntries(call.All(text), stream, NewEntryFiles.FormatOf(path), reading, call.Cancellation);
        Destination.Write(path, Write);
    }
}
