using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;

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
    /// <summary><see cref="JobHead"/> says how the earlier versions differ.</summary>
    public const int Version = 5;

    private const int Piece = 1 << 18;

    private static readonly Envelope Envelope = new("DMLCJOB\n", Version, "job", "Submit it again.")
    {
        RemedyForOtherFile = "Send plain files as a form, as with curl -F text=@FILE -F dict=@FILE.",
    };

    private readonly BinaryOutput head;
    private readonly SpillArray stream;

    public JobPackage(TrainingJob job, SpillArray stream)
        : this(job, stream, paths: []) { }

    /// <summary>A job whose text the workers read from these files and folders. Its vocabulary is empty.</summary>
    public JobPackage(TrainingJob job, IEnumerable<string> paths)
        : this(job, SpillArray.Empty, paths) { }

    private JobPackage(TrainingJob job, SpillArray stream, IEnumerable<string> paths) =>
        (this.stream, head) = (stream, new JobHead(job, [.. paths], Checksum(stream)).Write());

    public long Length => Envelope.HeaderBytes + head.Bytes.Length + (stream.Length * sizeof(int));

    /// <summary>Checks a package through and through, since it may come from anywhere.</summary>
    public static OpenedJob Open(string name, FileStream file)
    {
        (TrainingJob job, string[] paths, ulong checksum) = Envelope.Read(name, file, JobHead.Read);
        job.Options.Validate();
        if (paths.Length > 0 && file.Position == file.Length)
            return new OpenedJob(job, Corpus: null, PlanOf(job, paths));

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

    private static TextPlan PlanOf(TrainingJob job, string[] paths) =>
        new()
        {
            Paths = { paths },
            Options = { TextCodec.EncodeOptions(job.Options.Reading) },
            TaggedFiles = { job.TaggedFiles },
        };
}
