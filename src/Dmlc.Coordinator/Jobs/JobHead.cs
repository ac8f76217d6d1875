using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Minimization;
using Dmlc.Protocol;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;
using Google.Protobuf;

namespace Dmlc.Coordinator.Jobs;

/// <summary>All of a job's package but its text.</summary>
/// <param name="Job">Its options, words and dictionary.</param>
/// <param name="Paths">The files and folders that the workers are to read; none if the text follows.</param>
/// <param name="Checksum">That of the text.</param>
internal sealed record JobHead(TrainingJob Job, string[] Paths, ulong Checksum)
{
    private enum TableKind : byte
    {
        None,
        Filled,
        Empty,
    }

    public static JobHead Read(BinaryInput input, int version)
    {
        (TrainingOptions options, string[] paths) =
            version < 4 ? ReadFixedOptions(input, version) : ReadNamedOptions(input);
        ulong[] taggedFiles = version < 4 ? [] : input.Array<ulong>();
        CategoryNames names = version < 4 ? new() : CategoryNames.Read(input);
        LexicalEntry[] morphemes = version < 4 ? [] : input.Items(LexicalEntry.Read);

        (WordTable words, long[] counts, long sentences) = (input.Words(), input.Counts(), input.Value<long>());
        BinaryInput.Require(words.Count == counts.Length && words.Find("") < 0);
        BinaryInput.Require(paths.Length == 0 ? sentences > 0 && sentences <= counts.Sum() : counts.Length == 0);
        EntryTable? dictionary = ReadTable(input);
        (string, string)[] struckOut = version < 5 ? [] : [.. input.Texts().Zip(input.Texts())];
        dictionary = dictionary?.WithStruckOut(struckOut);
        LabelWeight[] labelWeights = ReadLabelWeights(input);
        options = options with { TaggedSentences = ReadSentences(input, version) };
        bool hasTags = dictionary?.EntryCount != 0 || options.TaggedSentences.Any(sentence => sentence.Entries.Any());
        BinaryInput.Require(hasTags);

        var job = new TrainingJob(new Vocabulary(words, counts, sentences), dictionary, options)
        {
            LabelWeights = labelWeights,
            Gold = ReadSentences(input, version),
            TaggedFiles = taggedFiles,
            CategoryNames = names,
            Morphemes = morphemes,
        };
        ulong checksum = input.Value<ulong>();
        _ = input.Array<byte>();
        return new JobHead(job, paths, checksum);
    }

    public BinaryOutput Write()
    {
        var output = new BinaryOutput();

        // A later release may give a method other unknown words by default.
        TrainingOptions options = Job.Options with { UnknownWords = Job.Options.Unknown };
        GivenOptions packed = OptionTable.Pack(options, options.Reading);
        output.Value(packed.Count);
        foreach ((string name, string[] values) in packed)
            output.Texts([name, .. values]);
        WriteTable(output, options.Answers?.Table);
        output.Texts(Paths);
        output.Array<ulong>([.. Job.TaggedFiles]);
        Job.CategoryNames.Write(output);
        output.Items(Job.Morphemes, entry => entry.Write(output));

        output.Words(Job.Vocabulary.Words);
        output.Array<long>(Job.Vocabulary.Counts);
        output.Value(Job.Vocabulary.Sentences);
        WriteTable(output, Job.Dictionary);
        IReadOnlyList<(string Word, string Tag)> struckOut = Job.Dictionary?.StruckOut ?? [];
        output.Texts([.. struckOut.Select(entry => entry.Word)]);
        output.Texts([.. struckOut.Select(entry => entry.Tag)]);
        output.Texts([.. Job.LabelWeights.SelectMany(label => new[] { label.Left, label.Right })]);
        output.Array<double>([.. Job.LabelWeights.Select(label => label.Weight)]);
        WriteSentences(output, options.TaggedSentences);
        WriteSentences(output, Job.Gold);
        output.Value(Checksum);

        // Padding to a multiple of four bytes aligns the word ids that follow.
        output.Array<byte>(new byte[-output.Bytes.Length & 3]);
        return output;
    }

    private static (TrainingOptions Options, string[] Paths) ReadNamedOptions(BinaryInput input)
    {
        var given = new GivenOptions();
        for (int left = input.ItemCount(); left > 0; left--)
        {
            string[] nameAndValues = input.Texts();
            BinaryInput.Require(nameAndValues.Length > 0);
            given[nameAndValues[0]] = nameAndValues[1..];
        }

        OptionTable.CheckPacked(given, typeof(TrainingOptions), typeof(ReadOptions));
        var options = new TrainingOptions
        {
            Reading = OptionTable.Fill(new ReadOptions(), given),
            Answers = ReadTable(input) is { } answers ? new TagDictionary(answers) : null,
        };
        return (OptionTable.Fill(options, given), input.Texts());
    }

    /// <summary>
    /// Up to version 3 each option had a place of its own. Version 2 cannot name files, and version 1 also lacks the
    /// answers and the tags for punctuation and numbers.
    /// </summary>
    private static (TrainingOptions Options, string[] Paths) ReadFixedOptions(BinaryInput input, int version)
    {
        var options = new TrainingOptions
        {
            Method = (TrainingMethod)input.Value<int>(),
            UnknownWords = (UnknownWords)input.Value<int>(),
            Seed = input.Value<int>(),
            Iterations = input.Value<int>() is not 0 and var iterations ? iterations : null,
            Tolerance = input.Value<double>(),
            Restarts = input.Value<int>(),
            Alpha = input.Value<double>(),
            Beta = input.Value<double>(),
            TimeLimit = input.Value<double>() is not 0 and var seconds ? OptionText.InSeconds(seconds) : null,
        };
        if (version == 1)
            return (options, []);

        string? TagName() => input.Text() is { Length: > 0 } name ? name : null;
        options = options with
        {
            PunctuationTag = TagName(),
            NumberTag = TagName(),
            AddsTags = input.Value<byte>() != 0,
            Answers = ReadTable(input) is { } answers ? new TagDictionary(answers) : null,
        };
        if (version == 2 || input.Array<byte>() is not [_, ..] stored)
            return (options, []);

        FilesOf030 files = ParseFiles(stored);
        BinaryInput.Require(files is { Paths.Count: > 0, Reading: not null });
        return (options with { Reading = Release030.ReadingOf(files.Reading!) }, [.. files.Paths]);
    }

    private static FilesOf030 ParseFiles(byte[] stored)
    {
        try
        {
            return FilesOf030.Parser.ParseFrom(stored);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("its list of files cannot be read", error);
        }
    }

    private static EntryTable? ReadTable(BinaryInput input) =>
        input.Value<TableKind>() switch
        {
            TableKind.None => null,
            TableKind.Empty => EntryTable.Empty(),
            _ => EntryTable.Read(input),
        };

    private static void WriteTable(BinaryOutput output, EntryTable? table)
    {
        output.Value(table is null ? TableKind.None : table.EntryCount == 0 ? TableKind.Empty : TableKind.Filled);
        if (table is { EntryCount: > 0 })
            table.Write(output);
    }

    private static LabelWeight[] ReadLabelWeights(BinaryInput input)
    {
        (string[] tags, double[] weights) = (input.Texts(), input.Array<double>());
        BinaryInput.Require(tags.Length == 2 * weights.Length);
        BinaryInput.Require(Array.TrueForAll(weights, weight => weight is >= 0 and < 1e100));
        return [.. weights.Select((weight, label) => new LabelWeight(tags[2 * label], tags[(2 * label) + 1], weight))];
    }

    private static TaggedSentence[] ReadSentences(BinaryInput input, int version)
    {
        var sentences = new TaggedSentence[input.ItemCount()];
        for (int index = 0; index < sentences.Length; index++)
        {
            (string[] words, string[] tags) = (input.Texts(), input.Texts());
            BinaryInput.Require(words.Length == tags.Length && !words.Contains(""));
            Analysis[] analyses = version < 4 ? [] : input.Items(AnalysisCodec.Read);
            BinaryInput.Require(analyses.Length == 0 || analyses.Length == words.Length);
            sentences[index] = new TaggedSentence(words.Zip(tags)) { Analyses = analyses };
        }

        return sentences;
    }

    private static void WriteSentences(BinaryOutput output, IReadOnlyList<TaggedSentence> sentences)
    {
        output.Value(sentences.Count);
        foreach (TaggedSentence sentence in sentences)
        {
            output.Texts(sentence.Words);
            output.Texts(sentence.Tags);
            output.Items(sentence.Analyses, analysis => AnalysisCodec.Write(analysis, output));
        }
    }
}
