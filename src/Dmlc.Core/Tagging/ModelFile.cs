using Dmlc.Analyses;
using Dmlc.Lexical;
using Dmlc.LowResource;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>The model file. docs/formats.md describes it, and a change to it needs a new version and a new fixture.</summary>
internal static class ModelFile
{
    public const int Version = 1;

    private static readonly Envelope Envelope = new("DMLCMODL", Version, "model", "Train it again, or restore it from a copy.");

    public static void Write(Model model, Stream stream)
    {
        var output = new BinaryOutput((model.Transitions.Length * 4) + (model.Emissions.Length * 64));
        output.Texts(model.Tags);
        output.Array<float>(model.Transitions);
        output.Words(model.Words.Words);
        model.Words.Entries.Write(output);
        output.Array<WordSource>(model.Words.Sources);
        output.Array<float>(model.Emissions);
        output.Value((int)model.Guesser.Kind);
        model.Guesser.Write(output);
        output.Value((int)model.Summary.Method);
        output.Value(model.Summary.Sentences);
        output.Array<long>(model.Summary.WordCounts);
        output.Array<float>(model.Summary.EntryCounts);
        output.Value(model.Memm is not null);
        model.Memm?.Write(output);
        output.Value(model.Paradigms is not null);
        model.Paradigms?.Write(output);
        Envelope.Write(stream, output.Bytes);
    }

    public static Model Load(string path)
    {
        using Stream stream = InputPaths.Open(path);
        return Read(InputPaths.DisplayName(path), stream);
    }

    public static Model Read(string name, Stream stream) => Envelope.Read(name, stream, input =>
    {
        string[] tags = input.Texts();
        float[] transitions = input.Array<float>();
        var words = new WordList(input.Words(), TagSets.Read(input), input.Array<WordSource>());
        float[] emissions = input.Array<float>();
        var guesser = TagGuesser.Read((UnknownWords)input.Value<int>(), input, tags.Length);
        var summary = new TrainingSummary((TrainingMethod)input.Value<int>(), input.Value<long>(), input.Array<long>(), input.Array<float>());

        BinaryInput.Require(words.Entries.TagCount == tags.Length && transitions.Length == (tags.Length + 1) * (tags.Length + 1));
        BinaryInput.Require(words.Entries.Count == words.Count && words.Sources.Length == words.Count && words.Entries.HasNoEmptyRow);
        BinaryInput.Require(emissions.Length == words.Entries.Entries && summary.WordCounts.Length <= words.Count && summary.EntryCounts.Length == emissions.Length);
        return new Model(tags, transitions, words, emissions, guesser, summary)
        {
            Memm = input.Value<bool>() ? Memm.Read(input, tags.Length) : null,
            Paradigms = input.Value<bool>() ? ParadigmModel.Read(input) : null,
        };
    });
}
