using System.Text;
using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Formats.Conllu;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Text.Prose;
using Dmlc.Writing;

namespace Dmlc.Tagging;

/// <summary>Tags files and writes them out. The tool and the library both do that through this.</summary>
/// <param name="Model">The tagger.</param>
/// <param name="Reading">How the files are read.</param>
/// <param name="Output">What is written.</param>
internal sealed record TextTagging(Model Model, ReadOptions Reading, OutputOptions Output)
{
    /// <summary>Each stage of tagging has its own tables, which stay in the cache over a large block.</summary>
    private const int LargestBlockBytes = 1 << 19;

    /// <summary>The file that is written, for advice on its name.</summary>
    public string? OutputPath { get; init; }

    /// <summary>They overrule the tagger, and are marked where the format has a place for that.</summary>
    public Approvals? Approvals { get; init; }

    /// <summary>Checks that a model can do what the options ask for, and fits them to it.</summary>
    /// <exception cref="InputException">It cannot, or the options contradict each other.</exception>
    public static TextTagging Of(Model model, ReadOptions reading, OutputOptions output)
    {
        CheckOptions(output);

        // A linguist's own file is not filled with morphs that have no glosses, unless they ask for those.
        if (
            WriterOf(output) is { HasGlosses: true } writer
            && (writer.Document is null || model.Morphology.Glosser is not null)
        )
        {
            output = output with { Glosses = true };
        }

        if (reading.TextFormatName is { } named)
            model.Morphology.Require(model, FormatTable.Text(named).Tokens);
        model.Morphology.CheckOutput(model, output, reading.Notice);
        reading = model.Morphology.ReadingOf(reading);

        // Nothing in a server's first request may decide how all later ones are decoded.
        if (output.FlushesAtNul)
        {
            reading = reading with { PassesMalformed = true, Encoding = reading.Encoding ?? "utf-8" };
            if (output.ActsAsApertiumTagger && reading.TextFormatName is null)
                reading = reading with { TextFormat = TextFormat.Apertium };
        }

        return new TextTagging(model, reading, output with { Column = reading.Column });
    }

    /// <summary>
    /// Each file of some paths. With <paramref name="answersAtOnce"/>, a pipe that pauses is answered.
    /// </summary>
    public IEnumerable<SentenceSource> Open(IEnumerable<string> paths, bool answersAtOnce = false) =>
        SentenceSource.OpenAll(
            InputPaths.Expand(paths, Reading.Notice),
            Reading,
            () => Model.KnownWords,
            answersAtOnce
        );

    /// <summary>Whether each text becomes a file of its own, so that several need a folder.</summary>
    public bool WritesDocuments => WriterOf(Output)?.Document is not null;

    /// <summary>Tags the files of some paths into one stream.</summary>
    public void WriteFiles(IEnumerable<string> paths, IFileTagging tagging, Stream stream, bool answersAtOnce = false)
    {
        FormatWriter? writer = WriterOf(Output);
        if (WritesDocuments)
        {
            new DocumentWriting(this, writer!, tagging).WriteOne(paths, stream);
            return;
        }

        stream.Write(Encoding.UTF8.GetBytes(writer?.Frame.Start ?? ""));
        Write(Approvals is null ? Open(paths, answersAtOnce) : OpenAsReviewed(paths), tagging, stream);
        stream.Write(Encoding.UTF8.GetBytes(writer?.Frame.End ?? ""));
    }

    /// <exception cref="InputException">The format is not one of a linguist's documents.</exception>
    public void WriteFolder(IEnumerable<string> paths, IFileTagging tagging, string folder)
    {
        if (!WritesDocuments)
        {
            throw new InputException(
                $"Only flextext, elan and toolbox go into a folder. Choose one with {Setting.OutputFormat}."
            );
        }

        new DocumentWriting(this, WriterOf(Output)!, tagging).WriteFolder(paths, folder);
    }

    /// <summary>After a fault in a text, all that came before it has still been written.</summary>
    public void Write(IEnumerable<SentenceSource> sources, IFileTagging tagging, Stream stream)
    {
        try
        {
            TagAll(sources, tagging, stream);
        }
        catch (InputException)
        {
            tagging.Finish();
            throw;
        }

        tagging.Finish();

        // As apertium-tagger does, even straight after the last request's own.
        if (Output.FlushesAtNul)
            stream.WriteByte(0);
    }

    private static FormatWriter? WriterOf(OutputOptions output) =>
        output.FormatName is { } name ? FormatTable.Writer(name) : null;

    private static void CheckOptions(OutputOptions output)
    {
        FormatWriter? writer = WriterOf(output);
        if (output.Approve is { } sure && (sure is not (> 0 and <= 1) || output.Format != OutputFormat.Flextext))
        {
            throw new InputException(
                $"{Setting.Approve} needs a probability above 0 and up to 1, such as 0.9, "
                    + $"and {Setting.OutputFormat.With(OutputFormat.Flextext)}."
            );
        }

        if (output.UniversalTags is { } universal)
            UniversalTags.Check(universal, isConllu: output.Format == OutputFormat.Conllu);
        if (output is { Keep: not null, Glosses: true } && writer is not { HasRunnersUp: true })
        {
            throw new InputException(
                $"Only JSON Lines has a place for {Setting.Keep}. Add {Setting.OutputFormat} jsonl."
            );
        }

        bool hasNoPlaceForKeep = writer is not null && !output.Glosses;
        if (output.Keep is { } least && (least is not (>= 0 and <= 1) || hasNoPlaceForKeep))
        {
            throw new InputException(
                $"{Setting.Keep} needs a probability from 0 to 1, such as 0.1, and no {Setting.OutputFormat} "
                    + $"unless there is {Setting.Glosses}."
            );
        }

        if (output.FlushesAtNul && writer is not null)
            throw new InputException($"-z answers in the format of its requests. Leave out {Setting.OutputFormat}.");
        OutputOptions beyondFormat = writer is { HasGlosses: true }
            ? output with
            {
                Glosses = false,
                Lemmas = false,
            }
            : output;
        if (beyondFormat.HasExtras && writer is { TakesExtras: false })
        {
            throw new InputException(
                $"The format {writer.Name} has no place for probabilities, marks, lemmas, glosses or offsets. "
                    + $"Use {Setting.OutputFormat} tsv, conllu or jsonl."
            );
        }
    }

    /// <summary>A glossed text must have the sentences and the words in which it was approved.</summary>
    private IEnumerable<SentenceSource> OpenAsReviewed(IEnumerable<string> paths)
    {
        KnownWords Known() => Model.KnownWords;
        foreach (TextInput input in Archives.OpenAll(InputPaths.Expand(paths, Reading.Notice), Reading))
        {
            ReadOptions options = Reading.For(input.Name).Knowing(Known);
            SentenceFormat format = FormatDetection.Choose(input, options, Known);
            yield return format.IsGlossed
                ? TextSentences.AsSource(input.Name, format, TextSentences.Of(input, format, options, Known), options)
                : SentenceSource.Open(input, options, Known);
        }
    }

    private void TagAll(IEnumerable<SentenceSource> sources, IFileTagging tagging, Stream stream)
    {
        var advice = new TaggingAdvice(Model, OutputPath, Reading.Notice);
        HashSet<string> traceNames = [];
        foreach (SentenceSource source in sources)
        {
            Model.Morphology.Require(Model, source.Format.Tokens);
            var trace = Trace.Start(source.Name, source.Parser, traceNames);
            var file = new TaggedFile(trace, source.Format, Output, stream)
            {
                Approvals = Approvals is null
                    ? null
                    : new(Approvals, source.Name, source.Format) { TakesOwnGlosses = true },
            };
            advice.Before(file);
            source.GrowBlocksTo(LargestBlockBytes);
            tagging.Tag(source, file, onEnd: () => advice.After(source.Name, file));
        }
    }
}
