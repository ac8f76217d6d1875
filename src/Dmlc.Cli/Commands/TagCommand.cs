using System.CommandLine;
using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Cli.Projects;
using Dmlc.Cli.Tagging;
using Dmlc.Input;
using Dmlc.ModelFiles;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Cli.Commands;

internal sealed class TagCommand : Subcommand
{
    private const string Ignored = "Apertium: accepted and ignored.";

    private readonly Argument text;
    private readonly Option<string> model,
        output,
        project,
        threads,
        wait;
    private readonly Option<string[]> dictionaries,
        approved;
    private readonly ClusterFlags cluster;

    public TagCommand()
        : base("tag", "Tag text. Each sentence is answered while the input is still open.")
    {
        text = Operands("TEXT", "Files or folders of text. Default, or -: standard input.", 0);
        model = Value("--model", "FILE", "The tagger.");
        output = Value(
            "--output",
            "FILE",
            "Default: standard output. A folder for several FLEx, ELAN or Toolbox files."
        );
        dictionaries = Values("--dict", "FILE", "Extra entries, for this run only.");
        approved = Values(
            "--approved",
            "FILE",
            "The words that you have approved in dmlc review. They overrule the tagger."
        );
        project = Value(
            "--project",
            "FOLDER",
            "A project of dmlc review. It gives the model, the approved words and the texts."
        );
        threads = Value("--threads", "N", "Default: one for each core.");
        cluster = new(this, "Tag on the workers of this coordinator, such as http://127.0.0.1:8080.");
        wait = Value("--wait", "SECONDS", "How long to keep trying a cluster that does not answer. Default: 60.");
        TakeOptions(OptionTopics.All, typeof(ReadOptions), typeof(OutputOptions));

        // These choose apertium-tagger's algorithm and its diagnostics. Here the model decides.
        Switch("--perceptron", Ignored, "-x").Hidden = true;
        Switch("--sliding-window", Ignored, "-w").Hidden = true;
        Switch("--debug", Ignored, "-d").Hidden = true;
        Switch("--skip-on-error", Ignored, "-e").Hidden = true;
        Options.Add(new Option<string>("--unigram", "-u") { Description = Ignored, Hidden = true });
    }

    public override string Example =>
        "dmlc tag story.txt --model my.dmlc --lemmas --output-format conllu --output story.conllu";

    public override string[] MainFlags => ["--model", "--output", "--output-format", "--lemmas"];

    public override void Run(Call call)
    {
        Project? own = call.Text(project) is { } place ? Project.Open(place) : null;
        ReadOptions reading = own?.WithChoices(call.Reading()) ?? call.Reading();
        string[] approvals =
        [
            .. File.Exists(own?.Work.Approved) ? [own.Work.Approved] : Array.Empty<string>(),
            .. call.All(approved),
        ];
        OutputOptions asGiven = OptionTable.Fill(new OutputOptions(), call.Given());
        OutputOptions options = ReadingSetup.WithUniversalTable(asGiven, reading);
        int threadCount = call.Integer(threads, 1, 1024) ?? Environment.ProcessorCount;
        bool isOnCluster = cluster.AreGiven(call);
        if (options.FlushesAtNul && isOnCluster)
            throw new InputException("-z answers each request at once, and a cluster takes batches. Leave one out.");
        if (approvals.Length > 0 && isOnCluster)
            throw new InputException("Approved words are put in on this computer alone. Leave out --cluster.");

        (string modelPath, string[] paths, string? outputPath) = Files(call, options, own);
        string[] keptTexts = paths is [var only] && MayReplace(only, reading, options, outputPath) ? [] : paths;
        string[] tables =
        [
            .. call.All(dictionaries),
            .. approvals,
            .. reading.TagMapSources,
            .. asGiven.UniversalPairs,
        ];
        string? folder = FolderOf(paths, outputPath, options);
        if (folder is null)
            Destination.Check(outputPath, [modelPath, .. tables, .. keptTexts]);
        else
            Destination.CheckOutside(Path.Combine(folder, "text"), paths);

        var tagging = TextTagging.Of(LoadModel(call, modelPath, reading), reading, options) with
        {
            OutputPath = outputPath,
            Approvals = own is null && approvals.Length == 0 ? null : ApprovalFile.Load(approvals),
        };
        using IFileTagging tagger = isOnCluster
            ? ClusterTagging.Start(cluster.Connect(call), tagging, call.Integer(wait, 0) ?? 60, call.Cancellation)
            : new LocalTagging(tagging.Model, threadCount, call.Cancellation);
        if (folder is null)
            Destination.Write(outputPath, stream => tagging.WriteFiles(paths, tagger, stream, !isOnCluster));
        else
            tagging.WriteFolder(paths, tagger, folder);
    }

    /// <summary>The folder that several documents go into, or null if the output is one file.</summary>
    private static string? FolderOf(string[] paths, string? output, OutputOptions options)
    {
        bool areDocuments = options.FormatName is { } name && FormatTable.Writer(name).Document is not null;
        bool areSeveral = paths.Length > 1 || Directory.Exists(paths[0]);
        if (!areDocuments || !(areSeveral || Directory.Exists(output)))
            return null;
        return output is null or "-" || File.Exists(output)
            ? throw new InputException("Each text becomes a file of its own. Name a folder for them with --output.")
            : output;
    }

    /// <summary>
    /// With -g and no --model, the operands are those of apertium-tagger: a model, an input and an output.
    /// </summary>
    private (string Model, string[] Inputs, string? Output) Files(Call call, OutputOptions options, Project? own)
    {
        string[] operands = call.All(text);
        if (own is not null)
        {
            string[] texts = operands.Length > 0 ? operands : own.FilesIn(Project.Texts);
            return texts.Length > 0
                ? (call.Text(model) ?? own.Work.Model, texts, call.Text(output))
                : throw new InputException(own.Folder, "this project has no texts. Add some, or name a text.");
        }

        if (!call.Has(model) && options.ActsAsApertiumTagger && operands.Length is >= 1 and <= 3)
        {
            string input = operands.ElementAtOrDefault(1) ?? InputPaths.StandardInput;
            return (operands[0], [input], operands.ElementAtOrDefault(2) ?? call.Text(output));
        }

        return (call.Required(model), operands.Length > 0 ? operands : [InputPaths.StandardInput], call.Text(output));
    }

    /// <summary>The model with any extra entries.</summary>
    private Model LoadModel(Call call, string path, ReadOptions reading)
    {
        Model tagger = ModelFile.Load(path);
        if (!call.Has(dictionaries))
            return tagger;
        tagger.Morphology.Require(tagger, TokenKind.Word);
        return ExtraEntries.Add(tagger, DictionaryReader.Load(call.All(dictionaries), reading));
    }

    /// <summary>A file that comes back with all that it had but its tags may be written over.</summary>
    private static bool MayReplace(string path, ReadOptions reading, OutputOptions options, string? output)
    {
        if (output is null || !File.Exists(output) || !File.Exists(path) || new FileInfo(path).Length == 0)
            return false;
        using var input = TextInput.Open(path, reading.Encoding);
        bool isPacked = input.Expansion is not null || input.Zip is not null || input.IsTar;
        return !isPacked
            && FormatDetection.Choose(input, reading, () => new()).Writer is { MayReplaceInput: true } own
            && (options.FormatName ?? (own.Document is null ? own.Name : null)) == own.Name;
    }
}
