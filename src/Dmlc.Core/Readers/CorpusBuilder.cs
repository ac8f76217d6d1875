using System.Text;
using Dmlc.Input;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Readers;

/// <summary>Numbers the words of texts, on several threads and with no string per token.</summary>
internal sealed class CorpusBuilder : IDisposable
{
    private readonly WordTable words = new(WordTable.Book);
    private readonly Buffer<long> counts = new(WordTable.Book);
    private readonly SpillArrayWriter stream;
    private readonly Lazy<Numberer[]> workers;
    private long sentences;
    private TokenKind tokenKind = TokenKind.Word;

    public CorpusBuilder(Scratch scratch, long expectedTokens = 0, int threads = 1)
    {
        stream = new SpillArrayWriter(scratch, expectedTokens);
        stream.Append([Corpus.Boundary]);
        workers = new(() => [.. Enumerable.Range(0, threads).Select(_ => new Numberer(this))]);
    }

    /// <summary>How many tokens and boundaries it has.</summary>
    public long Length => stream.Length;

    public int WordCount => words.Count;

    public static InputException NoText => new("There is no text to learn from. Give at least one sentence.");

    /// <summary>Told after each block how many tokens have been read, on any thread but one at a time.</summary>
    public Action<long>? OnBlock { get; set; }

    /// <summary>Reads files and folders, and tells <c>onRead</c> of each file that had text.</summary>
    public static Corpus Read(
        IEnumerable<string> paths,
        ReadOptions options,
        Func<KnownWords> knownWords,
        Scratch scratch,
        int threads,
        CancellationToken cancellation,
        Action<SentenceSource>? onRead = null
    )
    {
        List<FoundFile> files = InputPaths.Find(paths, options.Notice);
        var meter = new ReadingMeter(files, options.OnProgress);
        using var builder = new CorpusBuilder(scratch, meter.AllBytes / 2, threads);
        builder.OnBlock = meter.Report;
        foreach (SentenceSource source in SentenceSource.OpenAll(meter.Files, options, knownWords))
        {
            meter.Source = source;
            if (builder.Add(source, cancellation))
                onRead?.Invoke(source);
            else if (files.Count == 1 && source.Name == InputPaths.DisplayName(files[0].Path))
                throw new InputException(source.Name, "there is no text in it. Give a file with one sentence a line.");
            else
                options.Notice?.Invoke(InputPaths.NoTextIn(source.Name));
        }

        return builder.WordCount > 0 ? builder.Finish() : throw NoText;
    }

    public static Corpus From(
        IEnumerable<IEnumerable<string>> sentences,
        Scratch scratch,
        CancellationToken cancellation
    )
    {
        using var builder = new CorpusBuilder(scratch);
        foreach (IEnumerable<string> sentence in sentences)
        {
            cancellation.ThrowIfCancellationRequested();
            builder.Add(sentence);
        }

        return builder.WordCount > 0 ? builder.Finish() : throw NoText;
    }

    /// <summary>Reads all of a source, and says whether it had any text.</summary>
    public bool Add(SentenceSource source, CancellationToken cancellation)
    {
        long before = stream.Length;
        try
        {
            source.Run(workers.Value, cancellation);
        }
        catch (OutOfMemoryException error)
        {
            FormattableString words = $"{WordCount:N0} different words";
            throw new InsufficientMemoryException(
                $"Reading {source.Name} ran out of memory after {FormattableString.Invariant(words)}. "
                    + "Use less text, or allow the process more.",
                error
            );
        }

        bool hadText = stream.Length > before;
        if (hadText)
            tokenKind = source.Format.Tokens;
        return hadText;
    }

    public Corpus Finish()
    {
        foreach (Numberer worker in workers.IsValueCreated ? workers.Value : [])
            worker.HandOverCounts();
        var vocabulary = new Vocabulary(words, counts.ToArray(), sentences);
        return new Corpus(vocabulary, stream.Finish()) { TokenKind = tokenKind };
    }

    public void Dispose() => stream.Dispose();

    private void Add(IEnumerable<string> sentence)
    {
        long before = stream.Length;
        foreach (string token in sentence.Where(token => !string.IsNullOrEmpty(token)))
        {
            int word = Number(Encoding.UTF8.GetBytes(token));
            counts[word]++;
            stream.Append([word]);
        }
        if (stream.Length == before)
            return;
        stream.Append([Corpus.Boundary]);
        sentences++;
    }

    private int Number(ReadOnlySpan<byte> word)
    {
        int id = words.Add(Normalization.Compose(word));
        if (id == counts.Count)
            counts.Add(0);
        return id;
    }

    /// <summary>
    /// Numbers words in a table of its own, and translates each to the shared table the first time it meets it.
    /// </summary>
    private sealed class Numberer(CorpusBuilder builder) : IBlockWorker
    {
        private const int MostRemembered = 1 << 17;

        /// <summary>So many look-ups wait for memory together.</summary>
        private const int TokensAtOnce = 128;

        private readonly WordTable seen = new(WordTable.Book);

        /// <summary>By its own id. Counts are kept here, since threads would fight over the shared ones.</summary>
        private readonly Buffer<(int SharedId, int Tokens)> known = new(WordTable.Book);

        private readonly Buffer<int> ownIds = new();
        private readonly Buffer<int> ids = new();
        private long uncounted;

        public void Process(TextBlock block)
        {
            ReadOnlySpan<Extent> tokens = block.Words.Span;
            ReadOnlySpan<byte> text = block.Bytes;
            Span<int> numbered = ownIds.Reset(tokens.Length);
            Span<ulong> fingerprints = stackalloc ulong[TokensAtOnce];
            for (int first = 0; first < tokens.Length; first += TokensAtOnce)
            {
                ReadOnlySpan<Extent> some = tokens[first..Math.Min(tokens.Length, first + TokensAtOnce)];
                for (int i = 0; i < some.Length; i++)
                    fingerprints[i] = seen.Expect(text.Slice(some[i].Start, some[i].Length));
                for (int i = 0; i < some.Length; i++)
                    numbered[first + i] = seen.Add(text.Slice(some[i].Start, some[i].Length), fingerprints[i]);
            }
        }

        public void Finish(TextBlock block)
        {
            for (int id = known.Count; id < seen.Count; id++)
                builder.words.Expect(seen[id]);
            while (known.Count < seen.Count)
                known.Add((builder.Number(seen[known.Count]), 0));
            Span<(int SharedId, int Tokens)> words = known.Span;
            Span<int> numbered = ownIds.Span,
                shared = ids.Reset(numbered.Length + block.SentenceEnds.Count);
            int token = 0,
                at = 0;
            foreach (int end in block.SentenceEnds.Span)
            {
                for (; token < end; token++)
                {
                    ref (int SharedId, int Tokens) word = ref words[numbered[token]];
                    word.Tokens++;
                    shared[at++] = word.SharedId;
                }

                shared[at++] = Corpus.Boundary;
            }

            builder.stream.Append(shared);
            builder.sentences += block.SentenceEnds.Count;
            builder.OnBlock?.Invoke(builder.Length - 1 - builder.sentences);
            uncounted += token;
            if (seen.Count > MostRemembered || uncounted > int.MaxValue / 2)
                HandOverCounts();
        }

        /// <summary>Adds its counts to the shared ones, and forgets its words.</summary>
        public void HandOverCounts()
        {
            foreach ((int sharedId, int tokens) in known.Span)
                builder.counts[sharedId] += tokens;
            seen.Clear();
            known.Clear();
            uncounted = 0;
        }
    }
}
