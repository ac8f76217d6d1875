using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Formats.Plain;
using Dmlc.Input;
using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Readers;

/// <summary>A text of a known layout, read as blocks of parsed sentences.</summary>
internal sealed class SentenceSource : IDisposable
{
    private readonly TextInput file;

    private readonly BlockSource blocks;
    private readonly ParserSetup setup;

    /// <summary>How much more of a pipe is to be compared with the format that its first lines suggested.</summary>
    private int bytesInDoubt;

    private SentenceSource(
        TextInput file,
        BlockSource blocks,
        SentenceFormat format,
        ParserSetup setup,
        BlockParser parser
    )
    {
        (this.file, this.blocks, this.setup) = (file, blocks, setup);
        (Format, Parser) = (format, parser);
    }

    public string Name => file.Name;

    public SentenceFormat Format { get; }

    public BlockParser Parser { get; }

    /// <summary>The start of the text, from which another process can make the same parser.</summary>
    public byte[] Sample => setup.Sample;

    /// <inheritdoc cref="TextInput.Fingerprint"/>
    public ulong Fingerprint { get; private init; }

    /// <summary>Whether a block so far had tags or glosses that a person stands behind.</summary>
    public bool HasAnalyses { get; private set; }

    /// <summary>
    /// Where the text starts in its file, if any part of that between two sentences can be read by itself; or null.
    /// </summary>
    public int? DivisibleFrom => Format.IsDivisible ? file.PlainStart : null;

    /// <inheritdoc cref="TextInput.BytesRead"/>
    public long BytesRead => file.BytesRead;

    /// <summary>Whether all of it has been read, and it would take less time than starting a thread.</summary>
    public bool IsShort => file is { AtEnd: true, Pending.Length: <= TextInput.SampleBytes } && blocks.Text == file;

    private ReadOptions Options => setup.Options;

    public static SentenceSource Open(string path, ReadOptions options, Func<KnownWords> knownWords) =>
        Open(TextInput.Open(path, options.Encoding), options, knownWords);

    /// <summary>Finds a file's format, and makes its parser from its start.</summary>
    /// <param name="file">It is disposed with the source.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="knownWords">Asked for only if the text may be prose.</param>
    public static SentenceSource Open(TextInput file, ReadOptions options, Func<KnownWords> knownWords)
    {
        try
        {
            options = options.For(file.Name).Knowing(knownWords);
            SentenceFormat format = FormatDetection.Choose(file, options, knownWords);
            bool isDetected = format.Name != options.TextFormatName && !options.IsAnalysed;
            if (isDetected && format is not LinesFormat)
                options.Notice?.Invoke($"{file.Name}: read as {format.Name} ({Setting.TextFormat} overrides this).");

            // Lines are what is left when nothing shows, and a pipe may have shown little yet.
            bool isInDoubt = isDetected && format is LinesFormat && !file.HasWholeSample;
            ulong fingerprint = file.Fingerprint;
            BlockSource blocks = format.Open(file, options);
            var setup = new ParserSetup(file.Name, format.SampleOf(blocks.Text), options, knownWords);
            return new SentenceSource(file, blocks, format, setup, format.NewParser(setup))
            {
                Fingerprint = fingerprint,
                bytesInDoubt = isInDoubt ? TextInput.SampleBytes : 0,
            };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Passages that have been read already, as if they were those of a file in a format.</summary>
    public static SentenceSource Of(
        string name,
        SentenceFormat format,
        IEnumerable<Passage> passages,
        ReadOptions options
    )
    {
        var file = TextInput.OfUtf8(name, Stream.Null);
        var setup = new ParserSetup(name, [], options, () => new KnownWords());
        return new SentenceSource(file, BlockSource.OfPassages(file, passages), format, setup, format.NewParser(setup));
    }

    /// <summary>Each file, or each file of an archive. A source lasts until the next one is asked for.</summary>
    /// <param name="files">Their paths.</param>
    /// <param name="options">How they are read.</param>
    /// <param name="knownWords">Asked for only if a text may be prose.</param>
    /// <param name="answersAtOnce">
    /// Whether a pipe that pauses is answered. Otherwise it is read exactly as a file is.
    /// </param>
    public static IEnumerable<SentenceSource> OpenAll(
        IEnumerable<string> files,
        ReadOptions options,
        Func<KnownWords> knownWords,
        bool answersAtOnce = false
    )
    {
        RepeatedNotices? notices = options is { Notice: { } notice, IsVerbose: false } ? new(notice) : null;
        foreach (TextInput file in Archives.OpenAll(files, options, answersAtOnce))
        {
            ReadOptions ofFile = notices is null
                ? options
                : options with
                {
                    Notice = text => notices.Tell(file.Name, text),
                };
            yield return Open(file, ofFile, knownWords);
        }

        notices?.Finish();
    }

    /// <summary>Reads some whole sentences of the same file, in the format that its start has shown.</summary>
    public SentenceSource Part(Stream bytes, long firstLine)
    {
        var part = TextInput.OfUtf8(Name, bytes, firstLine);
        return new SentenceSource(part, new BlockSource(part), Format, setup, Parser) { Fingerprint = Fingerprint };
    }

    /// <summary>Moves the next whole sentences into a block without parsing them; false when none are left.</summary>
    public bool NextUnparsed(TextBlock block)
    {
        bool more = blocks.Next(block, Parser.Cut);
        blocks.Text.Check(block, Format.AllowsNul);
        return more;
    }

    /// <summary>Each block in turn. It is the same object every time.</summary>
    public IEnumerable<TextBlock> Blocks()
    {
        var block = new TextBlock();
        while (blocks.Next(block, Parser.Cut))
        {
            Parse(block);
            yield return block;
        }
    }

    /// <summary>
    /// Runs a thread for each worker, unless the text is short. The calling thread only waits, so that an error or a
    /// cancellation returns even while a thread is blocked on a quiet pipe.
    /// </summary>
    public void Run(IReadOnlyList<IBlockWorker> workers, CancellationToken cancellation)
    {
        if (IsShort)
        {
            RunHere(workers[0], cancellation);
            return;
        }

        var turns = new Turns(workers.Count);
        foreach (IBlockWorker worker in workers)
            new Thread(() => Work(worker, turns)) { IsBackground = true }.Start();
        using (cancellation.Register(() => turns.Fail(new OperationCanceledException(cancellation))))
            turns.WaitForAll();
    }

    public void GrowBlocksTo(int bytes) => blocks.Text.LargestBlockBytes = bytes;

    public void Dispose() => file.Dispose();

    private void Parse(TextBlock block)
    {
        if (!Options.PassesMalformed)
            blocks.Text.Check(block, Format.AllowsNul);
        Parser.Parse(block);

        // Any thread may set this, and none clears it.
        if (!HasAnalyses && Format.HasSureTags && block.HasAnalyses())
            HasAnalyses = true;
    }

    private void CheckFormatStillFits(TextBlock block)
    {
        ReadOnlySpan<byte> sample = block.Text[..Math.Min(block.Text.Length, bytesInDoubt)];
        bytesInDoubt -= sample.Length;
        if (!ProseDetection.IsProse(FileStart.LinesOf(sample), setup.KnownWords))
            return;
        bytesInDoubt = 0;
        Options.Notice?.Invoke(
            $"warning: {Name}, line {block.Locate(0).Line}: this looks like prose, but the lines that came "
                + "first were taken for tokenized text, so punctuation stays on its words. "
                + $"Add {Setting.TextFormat.With(TextFormat.Prose)}."
        );
    }

    private void RunHere(IBlockWorker worker, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var block = new TextBlock();
        for (bool more = true; more;)
        {
            more = blocks.Next(block, Parser.Cut);
            Parse(block);
            worker.Process(block);
            worker.Finish(block);
        }
    }

    private void Work(IBlockWorker worker, Turns turns)
    {
        var block = new TextBlock(TextInput.BlockBytes / 4);
        Cutter cut = Parser.Cut;
        for (bool more = true; more;)
        {
            long ticket = 0;
            try
            {
                lock (blocks)
                {
                    ticket = turns.Take();
                    more = blocks.Next(block, cut);
                    if (bytesInDoubt > 0)
                        CheckFormatStillFits(block);
                }
                Parse(block);
                worker.Process(block);
                more &= turns.InOrder(ticket, () => worker.Finish(block));
            }
            catch (Exception error)
            {
                // In its turn, so that the fault reported is the first in the text.
                turns.InOrder(ticket, () => turns.Fail(error));
                more = false;
            }
        }
        turns.Leave();
    }
}
