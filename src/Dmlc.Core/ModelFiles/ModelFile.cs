using Dmlc.Analyses;
using Dmlc.Dictionaries;
using Dmlc.Grammars;
using Dmlc.Input;
using Dmlc.Lexical;
using Dmlc.Lexical.Capitals;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Signals;
using Dmlc.LowResource;
using Dmlc.SecondStage;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Text.Matching;
using Dmlc.Validation;

namespace Dmlc.ModelFiles;

/// <summary>
/// The model file, which docs/formats.md describes. A new part of a model is a new section.
/// A change to a section needs a new version of that section, and a fixture.
/// </summary>
internal static class ModelFile
{
    public const int Version = 2;

    private static readonly Envelope Envelope = new(
        "DMLCMODL",
        Version,
        "model",
        "Train it again, or restore it from a copy."
    );

    public static void Write(Model model, Stream stream)
    {
        int usualBytes = (4 * model.Transitions.Length) + (16 * model.Emissions.Length) + (96 * model.Words.Count);
        var sections = new SectionWriter(capacity: usualBytes);
        sections.Add("hmm", 1, output => WriteHmm(model, output));
        sections.Add("guesser", model.Guesser.Version, model.Guesser.WriteAny);
        sections.Add("summary", 1, model.Summary.Write);
        if (model.Summary.RareTokens > 0)
            sections.Add("rare-tokens", 1, output => output.Array([model.Summary.RareTokens]), maySkip: true);
        model.Decoder.Write(sections);
        if (model.TrainedTags is { } trainedTags)
            sections.Add("trained-tags", 1, output => output.Value(trainedTags));
        if (model.Words.Casing != Casing.Usual)
            sections.Add("casing", 1, output => output.Value(model.Words.Casing.HasDotlessI));
        if (model.Capitals is { } capitals)
            sections.Add("capitals", 1, capitals.Write);
        if (!model.Spelling.IsEmpty)
            sections.Add("spelling", 1, model.Spelling.Write);
        model.Morphology.Write(sections);
        if (model.Neighbours is { } neighbours)
            sections.Add("neighbours", 1, neighbours.Write);
        if (!model.CategoryNames.IsEmpty)
            sections.Add("category-names", 1, model.CategoryNames.Write, maySkip: true);
        if (model.CrossValidation is { } check)
            sections.Add(CrossValidation.Section, 1, check.Write, maySkip: true);
        Envelope.Write(stream, sections.Bytes);
    }

    public static Model Load(string path)
    {
        using Stream stream = InputPaths.Open(path);
        return Read(InputPaths.DisplayName(path), stream);
    }

    public static Model Read(string name, Stream stream)
    {
        Model model = Envelope.Read(name, stream, (input, version) =>
            version == 1 ? ReadVersion1(input) : ReadSections(new SectionReader(name, input))
        );
        return model with { Name = name };
    }

    private static void WriteHmm(Model model, BinaryOutput output)
    {
        output.Texts(model.Tags);
        output.Array<float>(model.Transitions);
        output.Words(model.Words.Spellings);
        model.Words.Entries.Write(output);
        output.Array<WordSource>(model.Words.Sources);
        output.Array<float>(model.Emissions);
    }

    private static Model ReadVersion1(BinaryInput input)
    {
        StoredHmm hmm = ReadHmm(input);
        Model model = hmm.ToModel(Guessers.ReadAny(input, version: 1, hmm.Tags.Length), TrainingSummary.Read(input));
        if (input.Value<bool>())
            model = model with { Decoder = Memm.Read(input, version: 1, hmm.Tags.Length) };
        if (input.Value<bool>())
        {
            var analyser = new AnalyserMorphology(ParadigmModel.Read(input), features: null, Preferences.None);
            model = model with { Morphology = analyser };
        }

        return model with { FormatVersion = 1 };
    }

    private static Model ReadSections(SectionReader sections)
    {
        StoredHmm hmm = sections.Required("hmm", 1, (input, _) => ReadHmm(input));
        Casing casing = sections.Optional("casing", 1, (input, _) => new Casing(HasDotlessI: input.Value<byte>() != 0))
            ?? Casing.Usual;
        WordList words = hmm.Words with { Casing = casing };
        int? trainedTags = sections.Optional("trained-tags", 1, (input, _) => Tuple.Create(input.Value<int>()))?.Item1;
        int tagCount = trainedTags ?? hmm.Tags.Length;
        BinaryInput.Require(tagCount > 0 && tagCount <= hmm.Tags.Length);

        TagGuesser guesser = sections.Required("guesser", TagGuesser.CurrentVersion, (input, version) =>
            Guessers.ReadAny(input, version, tagCount)
        );
        TrainingSummary summary = sections.Required("summary", 1, (input, _) => TrainingSummary.Read(input));
        if (sections.Optional("rare-tokens", 1, (input, _) => input.Counts()) is [var rareTokens])
            summary = summary with { RareTokens = rareTokens };
        TagDecoder? memm = sections.Optional(Memm.Section, Memm.CurrentVersion, (input, version) =>
            Memm.Read(input, version, tagCount)
        );
        Morphology? ofAnalyser = AnalyserMorphology.Read(sections);
        Model model = hmm.ToModel(guesser, summary) with
        {
            FormatVersion = Version,
            Words = words,
            TrainedTags = trainedTags,
            CategoryNames = sections.Optional("category-names", 1, (input, _) => CategoryNames.Read(input)) ?? new(),
            Capitals = sections.Optional("capitals", 1, (input, _) => CapitalRules.Read(input, words.Count)),
            Spelling = sections.Optional("spelling", 1, (input, _) => SpellingRules.Read(input)) ?? SpellingRules.None,
            Decoder = memm ?? ViterbiDecoder.Instance,
            Morphology = ofAnalyser
                ?? MorphemeMorphology.Read(sections, WordListMorphology.Read(sections, words, tagCount), casing),
            Neighbours = sections.Optional("neighbours", 1, (input, _) => NeighbourEffects.Read(input, words.Count)),
            CrossValidation = sections.Optional(CrossValidation.Section, 1, (input, _) => CrossValidation.Read(input)),
        };
        CrfDecoder? secondStage = sections.Optional(CrfDecoder.Section, 1, (input, _) => CrfDecoder.Read(input, model));
        sections.Finish();
        return model with { Decoder = secondStage ?? model.Decoder };
    }

    private static StoredHmm ReadHmm(BinaryInput input)
    {
        (string[] tags, float[] transitions) = (input.Texts(), input.Probabilities());
        var words = new WordList(input.Words(), TagSets.Read(input), input.Array<WordSource>());
        float[] emissions = input.Probabilities();
        BinaryInput.Require(
            words.Entries.TagCount == tags.Length && transitions.Length == (tags.Length + 1) * (tags.Length + 1)
        );
        BinaryInput.Require(
            words.Entries.Count == words.Count && words.Sources.Length == words.Count && words.Entries.HasNoEmptyRow
        );
        BinaryInput.Require(emissions.Length == words.Entries.Entries);
        BinaryInput.Require(
            words.Spellings.Find("") < 0 && Array.TrueForAll(words.Sources, source => source <= WordSource.OnlyAnswered)
        );
        return new StoredHmm(tags, transitions, words, emissions);
    }

    private sealed record StoredHmm(string[] Tags, float[] Transitions, WordList Words, float[] Emissions)
    {
        public Model ToModel(TagGuesser guesser, TrainingSummary summary)
        {
            BinaryInput.Require(
                summary.WordCounts.Length <= Words.Count && summary.EntryCounts.Length == Emissions.Length
            );
            return new Model(Tags, Transitions, Words, Emissions, guesser, summary);
        }
    }
}
