using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dmlc.Dictionaries;
using Dmlc.Minimization;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;
using Google.Protobuf;

namespace Dmlc.Coordinator.Jobs;

/// <summary>A stored job, with its text or else the files that the workers are to read.</summary>
internal sealed record OpenedJob(TrainingJob Job, Corpus? Corpus, TextPlan? Files) : IDisposable
{
    public void Dispose() => Corpus?.Dispose();
}

/// <summary>
/// A job as it is uploaded and stored: an envelope with the options, words and dictionary, and then the text as 32-bit
/// word ids. The coordinator maps that text from its file, and never holds it in memory.
/// </summary>
internal sealed class JobPackage
{
    /// <summary>
    /// Version 2 cannot name files. Version 1 also lacks the answers, and the tags for punctuation and numbers.
    /// </summary>
    public const int Version = 3;

    private const int Piece = 1 << 18;

    private static readonly Envelope Envelope = new("DMLCJOB\n", Version, "job", "Submit it again.")
    {
        RemedyForOtherFile = "Send plain files as a form, as with curl -F text=@FILE -F dict=@FILE.",
    };

    private readonly BinaryOutput head = new();
    private readonly SpillArray stream;

    public JobPackage(TrainingJob job, SpillArray stream)
        : this(job, stream, paths: []) { }

    /// <summary>A job whose text the workers read from these files and folders. Its vocabulary is empty.</summary>
    public JobPackage(TrainingJob job, IEnumerable<string> paths)
        : this(job, SpillArray.Empty, paths) { }

    private JobPackage(TrainingJob job, SpillArray stream, IEnumerable<string> paths)
    {
        this.stream = stream;
        WriteOptions(job.Options);
        var files = new TextPlan { Paths = { paths }, Reading = TextCodec.Encode(job.Options.Reading) };
        head.Array<byte>(files.Paths.Count > 0 ? files.ToByteArray() : []);
        head.Words(job.Vocabulary.Words);
        head.Array<long>(job.Vocabulary.Counts);
        head.Value(job.Vocabulary.Sentences);
        head.Value(job.Dictionary is not null);
        job.Dictionary?.Write(head);
        head.Texts([.. job.LabelWeights.SelectMany(label => new[] { label.Left, label.Right })]);
        head.Array<double>([.. job.LabelWeights.Select(label => label.Weight)]);
        WriteSentences(job.Options.TaggedSentences);
        WriteSentences(job.Gold);
        head.Value(Checksum(stream));
        // Aligns the text that follows.
        head.Array<byte>(new byte[-head.Bytes.Length & 3]);
    }

    public long Length => Envelope.HeaderBytes + head.Bytes.Length + (stream.Length * sizeof(int));

    /// <summary>Checks a package through and through, since it may come from anywhere.</summary>
    public static OpenedJob Open(string name, FileStream file)
    {
        (TrainingJob job, TextPlan? files, ulong checksum) = Envelope.Read(name, file, ReadHead);
        job.Options.Validate();
        if (files is not null && file.Position == file.Length)
            return new OpenedJob(job, Corpus: null, files);

        long length = 1 + job.Vocabulary.Tokens + job.Vocabulary.Sentences;
        if (length < 3 || file.Length - file.Position != (Int128)length * sizeof(int))
            throw new InputException(name, "this job's text is cut short or too long. Submit it again.");

        var corpus = new Corpus(job.Vocabulary, SpillArray.Map(file, file.Position, length));
        if (Checksum(corpus.Stream) == checksum && MatchesVocabulary(corpus))
            return new OpenedJob(job, corpus, Files: null);
        corpus.Dispose();
        throw new InputException(name, "this job's text is damaged. Submit it again.");
    }

    public Task WriteAsync(Stream output, CancellationToken cancellation) =>
        WriteAsync(output, () => { }, cancellation);

    /// <summary>Writes it, and reports progress after every few kilobytes.</summary>
    public async Task WriteAsync(Stream output, Action onProgress, CancellationToken cancellation)
    {
        Task SendAsync(ReadOnlyMemory<byte> bytes) => output.WriteInSlicesAsync(bytes, onProgress, cancellation);

        using var envelope = new MemoryStream();
        Envelope.Write(envelope, head.Bytes);
        await SendAsync(envelope.GetBuffer().AsMemory(0, (int)envelope.Length)).ConfigureAwait(false);
        byte[] buffer = new byte[Piece * sizeof(int)];
        for (long at = 0; at < stream.Length; at += Piece)
        {
            MemoryMarshal.AsBytes(PieceAt(stream, at)).CopyTo(buffer);
            await SendAsync(buffer.AsMemory(0, PieceAt(stream, at).Length * sizeof(int))).ConfigureAwait(false);
        }
    }

    private static Span<int> PieceAt(SpillArray stream, long at) =>
        stream.Slice(at, (int)Math.Min(Piece, stream.Length - at));

    private static ulong Checksum(SpillArray stream)
    {
        var hash = new XxHash64();
        for (long at = 0; at < stream.Length; at += Piece)
            hash.Append(MemoryMarshal.AsBytes(PieceAt(stream, at)));
        return hash.GetCurrentHashAsUInt64();
    }

    private static bool MatchesVocabulary(Corpus corpus)
    {
        long[] counts = new long[corpus.Vocabulary.Counts.Length];
        int previous = 0;
        for (long at = 0; at < corpus.Stream.Length; at += Piece)
        {
            foreach (int word in PieceAt(corpus.Stream, at))
            {
                bool endsEmptySentence = word == Corpus.Boundary && previous == Corpus.Boundary;
                if (word < Corpus.Boundary || word >= counts.Length || endsEmptySentence)
                    return false;
                if (word != Corpus.Boundary)
                    counts[word]++;
                previous = word;
            }
        }
        bool hasWholeSentences = corpus.Stream.Slice(0, 1)[0] == Corpus.Boundary && previous == Corpus.Boundary;
        return hasWholeSentences && counts.AsSpan().SequenceEqual(corpus.Vocabulary.Counts) && !counts.Contains(0);
    }

    private static (TrainingJob Job, TextPlan? Files, ulong Checksum) ReadHead(BinaryInput input, int version)
    {
        TrainingOptions options = ReadOptions(input);
        if (version > 1)
        {
            options = options with
            {
                PunctuationTag = ReadTagName(input),
                NumberTag = ReadTagName(input),
                AddsTags = input.Value<byte>() != 0,
                Answers = input.Value<byte>() != 0 ? new TagDictionary(EntryTable.Read(input)) : null,
            };
        }

        TextPlan? files = version > 2 ? ReadFiles(input.Array<byte>()) : null;
        (WordTable words, long[] counts, long sentences) = (input.Words(), input.Counts(), input.Value<long>());
        EntryTable? dictionary = input.Value<byte>() != 0 ? EntryTable.Read(input) : null;
        (string[] labels, double[] weights) = (input.Texts(), input.Array<double>());
        BinaryInput.Require(words.Count == counts.Length && words.Find("") < 0 && labels.Length == 2 * weights.Length);
        BinaryInput.Require(files is null ? sentences > 0 && sentences <= counts.Sum() : counts.Length == 0);
        BinaryInput.Require(Array.TrueForAll(weights, weight => weight is >= 0 and < 1e100));

        options = options with { TaggedSentences = ReadSentences(input) };
        var job = new TrainingJob(
            new Vocabulary(words, counts, sentences, IsAnalysed: dictionary is null),
            dictionary,
            options
        )
        {
            LabelWeights =
            [
                .. weights.Select((weight, i) => new LabelWeight(labels[2 * i], labels[(2 * i) + 1], weight)),
            ],
            Gold = ReadSentences(input),
        };
        ulong checksum = input.Value<ulong>();
        input.Array<byte>();
        return (job, files, checksum);
    }

    private static TextPlan? ReadFiles(byte[] bytes)
    {
        try
        {
            TextPlan files = TextPlan.Parser.ParseFrom(bytes);
            BinaryInput.Require(bytes.Length == 0 || files is { Paths.Count: > 0, Reading: not null });
            return bytes.Length == 0 ? null : new TextPlan { Paths = { files.Paths }, Reading = files.Reading };
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("its list of files cannot be read", error);
        }
    }

    private static TrainingOptions ReadOptions(BinaryInput input) =>
        new()
        {
            Method = (TrainingMethod)input.Value<int>(),
            UnknownWords = (UnknownWords)input.Value<int>(),
            Seed = input.Value<int>(),
            Iterations = input.Value<int>() is not 0 and var iterations ? iterations : null,
            Tolerance = input.Value<double>(),
            Restarts = input.Value<int>(),
            Alpha = input.Value<double>(),
            Beta = input.Value<double>(),
            TimeLimit = input.Value<double>() is not 0 and var seconds ? TrainingOptions.InSeconds(seconds) : null,
        };

    private static string? ReadTagName(BinaryInput input) => input.Text() is { Length: > 0 } name ? name : null;

    private static TaggedSentence[] ReadSentences(BinaryInput input)
    {
        var sentences = new TaggedSentence[input.ItemCount()];
        for (int i = 0; i < sentences.Length; i++)
        {
            (string[] words, string[] tags) = (input.Texts(), input.Texts());
            BinaryInput.Require(words.Length == tags.Length && !words.Contains("") && !tags.Contains(""));
            sentences[i] = new TaggedSentence(words.Zip(tags));
        }
        return sentences;
    }

    private void WriteOptions(TrainingOptions options)
    {
        head.Value((int)options.Method);
        head.Value((int)options.Unknown);
        head.Value(options.Seed);
        head.Value(options.Iterations ?? 0);
        head.Value(options.Tolerance);
        head.Value(options.Restarts);
        head.Value(options.Alpha);
        head.Value(options.Beta);
        head.Value(options.TimeLimit?.TotalSeconds ?? 0);
        head.Text(options.PunctuationTag ?? "");
        head.Text(options.NumberTag ?? "");
        head.Value(options.AddsTags);
        head.Value(options.Answers is not null);
        options.Answers?.Table.Write(head);
    }

    private void WriteSentences(IReadOnlyList<TaggedSentence> sentences)
    {
        head.Value(sentences.Count);
        foreach (TaggedSentence sentence in sentences)
        {
            head.Texts(sentence.Words);
            head.Texts(sentence.Tags);
        }
    }
}
