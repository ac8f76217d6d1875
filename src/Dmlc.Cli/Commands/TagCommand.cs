using System.CommandLine;
using Dmlc.Analyses;
using Dmlc.Cli.Output;
using Dmlc.Cli.Tagging;
using Dmlc.Dictionaries;
using Dmlc.ModelFiles;
using Dmlc.Tagging;
using Dmlc.Tagging.Output;
using Dmlc.Text;
using Dmlc.Text.Formats;

namespace Dmlc.Cli.Commands;

internal sealed class TagCommand : Subcommand
{
    private readonly Argument text;
    private readonly Option<string> model,
        output,
        outputFormat,
        keep,
        threads,
        wait;
    private readonly Option<string[]> dictionaries;
    private readonly Option<bool> probabilities,
        markGuessed,
        lemmas,
        offsets,
        asTagger,
        showForm,
        listAll,
        markAmbiguous,
        flushAtNul;
    private readonly ReadingFlags reading;
    private readonly ClusterFlags cluster;

    public TagCommand()
        : base("tag", "Tag text. Each sentence is answered while the input is still open.")
    {
        text = Operands("TEXT", "Files or folders of text. Default, or -: standard input.", 0);
        model = Value("--model", "FILE", "The tagger.");
        output = Value("--output", "FILE", "Default: standard output.");
        outputFormat = Value(
            "--output-format",
            "F",
            "tsv, slash, conllu, jsonl or vertical. Default: that of CoNLL-U or vertical input, else tsv."
        );
        probabilities = Switch("--probabilities", "Add each tag's probability.");
        markGuessed = Switch("--mark-guessed", "Mark the words that the dictionary lacks.");
        lemmas = Switch("--lemmas", "Add the dictionary's headword that each word is a form of.");
        offsets = Switch("--offsets", "Add where each token starts and ends in its file or passage.");
        dictionaries = Values("--dict", "FILE", "Extra entries, for this run only.");
        threads = Value("--threads", "N", "Default: one for each core.");
        cluster = new(this, "Tag on the workers of this coordinator, such as http://127.0.0.1:8080.");
        wait = Value("--wait", "SECONDS", "How long to keep trying a cluster that does not answer. Default: 60.");
        reading = new(this);
        keep = Value("--keep", "P", "For an analyser's output: keep every reading with at least this probability.");
        asTagger = Switch("--tagger", "Apertium: write ^analysis$. This is the default for a stream.", "-g");
        showForm = Switch("--show-superficial", "Apertium: write ^form/analysis$.", "-p");
        listAll = Switch("--first", "Apertium: write every analysis, the chosen one first.", "-f");
        markAmbiguous = Switch("--mark", "Apertium: start an ambiguous unit with ^=.", "-m");
        flushAtNul = Switch(
            "--null-flush",
            "Apertium: answer each request that ends in NUL, and end the output with one.",
            "-z"
        );

        // These choose apertium-tagger's algorithm and its diagnostics. Here the model decides.
        foreach (
            (string flag, string letter) in new[]
            {
                ("--perceptron", "-x"),
                ("--sliding-window", "-w"),
                ("--debug", "-d"),
                ("--skip-on-error", "-e"),
            }
        )
        {
            Switch(flag, "Apertium: accepted and ignored.", letter).Hidden = true;
        }

        Options.Add(
            new Option<string>("--unigram", "-u") { Description = "Apertium: accepted and ignored.", Hidden = true }
        );
    }

    public override string Example =>
        "dmlc tag story.txt --model my.dmlc --lemmas --output-format conllu --output story.conllu";

    public override string[] MainFlags => ["--model", "--output", "--output-format", "--lemmas"];

    public override void Run(Call call)
    {
        ReadOptions readOptions = reading.Read(call);
        OutputOptions options = ReadOutputOptions(call, readOptions.Column);
        int threadCount = call.Integer(threads, 1, 1024) ?? Environment.ProcessorCount;
        (string modelPath, string[] paths, string? outputPath) = Files(call);
        bool mayReplaceItself = paths is [var only] && IsConlluOverItself(only, readOptions, options, outputPath);
        Destination.Check(
            outputPath,
            [modelPath, .. call.All(dictionaries), .. reading.Inputs(call), .. mayReplaceItself ? [] : paths]
        );

        Model tagger = LoadModel(call, modelPath, readOptions, options);
        bool isStream = tagger.Decoder.ReadsAnalyses;
        if (tagger.Decoder is AnalysisDecoder decoder)
            readOptions = decoder.ReadingOf(readOptions);

        // Nothing in a server's first request may decide how all later ones are decoded.
        if (options.Stream.FlushesAtNul)
        {
            readOptions = readOptions with
            {
                PassesMalformed = true,
                Encoding = readOptions.Encoding ?? "utf-8",
                TextFormat = readOptions.TextFormat ?? (call.Has(asTagger) ? TextFormat.Apertium : null),
            };
        }

        var advice = new TaggingAdvice(tagger, options, outputPath);
        Func<SentenceSource, Trace> traceOf = Trace.ForRun();
        using IFileTagging tagging = cluster.AreGiven(call)
            ? ClusterTagging.Start(call, cluster, call.Integer(wait, 0) ?? 60, (tagger, readOptions, options))
            : new LocalTagging(tagger, threadCount, call.Cancellation);
        void TagAll(Stream stream)
        {
            IEnumerable<SentenceSource> sources = SentenceSource.OpenAll(
                InputPaths.Expand(paths),
                readOptions,
                () => tagger.KnownWords,
                answersAtOnce: tagging is LocalTagging
            );
            foreach (SentenceSource source in sources)
            {
                if (StreamText.IsAnalysed(source.Format.Kind) && !isStream)
                    throw NotForStreams(modelPath);
                var file = new TaggedFile(traceOf(source), source.Format.Kind, options, stream);
                advice.Before(file);
                tagging.Tag(source, file, onEnd: () => advice.After(source.Name, file));
            }
        }

        Destination.Write(outputPath, stream =>
        {
            try
            {
                TagAll(stream);
            }
            catch (InputException)
            {
                // All that came before the fault is still written.
                tagging.Finish();
                throw;
            }

            tagging.Finish();

            // As apertium-tagger does, even straight after the last request's own.
            if (options.Stream.FlushesAtNul)
                stream.WriteByte(0);
        });
    }

    /// <summary>
    /// With -g and no --model, the operands are those of apertium-tagger: a model, an input and an output.
    /// </summary>
    private (string Model, string[] Inputs, string? Output) Files(Call call)
    {
        string[] operands = call.All(text);
        if (!call.Has(model) && call.Has(asTagger) && operands is [var first, .. var rest] && rest.Length <= 2)
        {
            return (
                first,
                [rest.ElementAtOrDefault(0) ?? InputPaths.StandardInput],
                rest.ElementAtOrDefault(1) ?? call.Text(output)
            );
        }

        return (call.Required(model), operands.Length > 0 ? operands : [InputPaths.StandardInput], call.Text(output));
    }

    private OutputOptions ReadOutputOptions(Call call, TagColumn column)
    {
        var options = new OutputOptions
        {
            Format = call.Choice<OutputFormat>(outputFormat),
            Probabilities = call.Has(probabilities),
            MarkGuessed = call.Has(markGuessed),
            Lemmas = call.Has(lemmas),
            Offsets = call.Has(offsets),
            Column = column,
            Stream = new StreamOptions(
                call.Has(showForm),
                call.Has(listAll),
                call.Has(markAmbiguous),
                call.Has(flushAtNul)
            )
            {
                LeastKept = call.Number(keep),
            },
        };
        if (options.Stream.LeastKept is < 0 or > 1 || (call.Has(keep) && options.Format is not null))
            throw new InputException("--keep needs a probability from 0 to 1, such as 0.1, and no --output-format.");
        if (options is { Format: not null, Stream.FlushesAtNul: true })
            throw new InputException("-z answers in the format of its requests. Leave out --output-format.");
        if (options.Stream.FlushesAtNul && cluster.AreGiven(call))
            throw new InputException("-z answers each request at once, and a cluster takes batches. Leave one out.");
        if (options is { Format: OutputFormat.Slash, HasExtras: true })
        {
            throw new InputException(
                "word/TAG has no place for probabilities, marks, lemmas or offsets. "
                    + "Use --output-format tsv, conllu or jsonl."
            );
        }

        return options;
    }

    /// <summary>The model with any extra entries, if it can do what the flags ask for.</summary>
    private Model LoadModel(Call call, string path, ReadOptions readOptions, OutputOptions options)
    {
        Model tagger = ModelFile.Load(path);
        bool hasStreamFlags = Array.Exists<Option>(
            [asTagger, showForm, listAll, markAmbiguous, flushAtNul, keep],
            call.Has
        );
        bool hasTextFlags =
            call.Has(dictionaries)
            || (options.Format != OutputFormat.Conllu && (options.Format is not null || options.HasExtras))
            || (readOptions.TextFormat is { } format && !StreamText.IsAnalysed(format));
        if (!tagger.Decoder.ReadsAnalyses && hasStreamFlags)
            throw NotForStreams(path);
        if (tagger.Decoder.ReadsAnalyses && hasTextFlags)
        {
            throw new InputException(
                path,
                "this model reads an analyser's output, and writes that or CoNLL-U. "
                    + "Leave out --dict and the options for other formats."
            );
        }

        if (options.Lemmas && tagger.Inflections is null && !tagger.Decoder.ReadsAnalyses)
        {
            Terminal.Line(
                "warning: this model has learned no endings, so only listed words get a lemma. "
                    + "Train it again with the default method."
            );
        }

        return call.Has(dictionaries)
            ? ExtraEntries.Add(tagger, DictionaryReader.Load(call.All(dictionaries), readOptions))
            : tagger;
    }

    /// <summary>A CoNLL-U file comes back with all that it had but its tags, so it may be written over.</summary>
    private static bool IsConlluOverItself(string path, ReadOptions readOptions, OutputOptions options, string? output)
    {
        if (output is null || !File.Exists(output) || !File.Exists(path) || new FileInfo(path).Length == 0)
            return false;
        using var input = TextInput.Open(path, readOptions.Encoding);
        bool isPlain = input.Expansion is null && input.Zip is null && !input.IsTar;
        return isPlain
            && options.Format is null or OutputFormat.Conllu
            && (readOptions.TextFormat ?? FormatDetection.Detect(input, readOptions, () => new())) == TextFormat.Conllu;
    }

    private static InputException NotForStreams(string model) =>
        new(
            model,
            "this model was not trained on an analyser's output, such as an Apertium stream, so it cannot "
                + "tag one. Train one with: "
                + "dmlc train analysed.txt --model FILE."
        );
}
