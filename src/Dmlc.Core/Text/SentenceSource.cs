using System.Runtime.ExceptionServices;
using Dmlc.Settings;
using Dmlc.Text.Documents;
using Dmlc.Text.Formats;
using Dmlc.Text.Packing;
using Dmlc.Text.Prose;

namespace Dmlc.Text;

/// <summary>One thread's share of the work on a text.</summary>
internal interface IBlockWorker
{
    /// <summary>Works on a parsed block, while other threads work on others.</summary>
    void Process(TextBlock block);

    /// <summary>Hands on the result. Blocks are finished one at a time, in the order of the text.</summary>
    void Finish(TextBlock block);
}

/// <summary>A text of a known layout, read as blocks of parsed sentences.</summary>
internal sealed class SentenceSource : IDisposable
{
    private readonly TextInput file;

    /// <summary>The file itself, or the passages of a document.</summary>
    private readonly TextInput input;

    private readonly ReadOptions options;
    private readonly Func<KnownWords> knownWords;

    /// <summary>How much more of a pipe is to be compared with the format that its first lines suggested.</summary>
    private int bytesInDoubt;

    /// <param name="file">It is disposed with this.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="knownWords">Asked for only if the text may be prose.</param>
    public SentenceSource(TextInput file, ReadOptions options, Func<KnownWords> knownWords)
    {
        (this.file, this.options, this.knownWords) = (file, options, knownWords);
        try
        {
            TextFormat kind = ChooseFormat();
            IEnumerable<Passage>? passages = DocumentFormats.Read(kind, file, options);
            input = passages is null
                ? file
                : new TextInput(file.Name, new PassageStream(passages), "utf-8", file.MayBeQuiet);
            Recipe = FormatRecipe.Of(kind, input, isDocument: passages is not null);
            Format = Recipe.Build(Name, options, knownWords);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private SentenceSource(SentenceSource whole, TextInput part)
    {
        (file, input, options, knownWords) = (part, part, whole.options, whole.knownWords);
        (Recipe, Format) = (whole.Recipe, whole.Format);
    }

    public string Name => file.Name;

    /// <summary>
    /// Where the text starts in its file, if any part of that between two sentences can be read by itself; or null.
    /// Where an analyser's output may be cut depends on the units before.
    /// </summary>
    public int? DivisibleFrom => input == file && !StreamText.IsAnalysed(Format.Kind) ? file.PlainStart : null;

    /// <inheritdoc cref="TextInput.BytesRead"/>
    public long BytesRead => file.BytesRead;

    /// <summary>What its format is made from.</summary>
    public FormatRecipe Recipe { get; }

    public SentenceFormat Format { get; }

    public static SentenceSource Open(string path, ReadOptions options, Func<KnownWords> knownWords) =>
        new(TextInput.Open(path, options.Encoding), options, knownWords);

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
        foreach (TextInput file in Archives.OpenAll(files, options.Encoding, answersAtOnce, options.PassesMalformed))
            yield return new SentenceSource(file, options, knownWords);
    }

    /// <summary>Reads some whole sentences of the same file, in the format that its start has shown.</summary>
    public SentenceSource Part(Stream bytes, long firstLine) => new(this, TextInput.OfPart(Name, firstLine, bytes));

    /// <summary>Moves the next whole sentences into a block without parsing them; false when none are left.</summary>
    public bool NextUnparsed(TextBlock block)
    {
        bool more = input.Next(block, Format.Cut);
        input.Check(block, allowNul: StreamText.IsAnalysed(Format.Kind));
        return more;
    }

    /// <summary>Each block in turn. It is the same object every time.</summary>
    public IEnumerable<TextBlock> Blocks()
    {
        var block = new TextBlock();
        while (input.Next(block, Format.Cut))
        {
            Parse(block);
            yield return block;
        }
    }

    /// <summary>
    /// Runs a thread for each worker. The calling thread only waits, so that an error or a
    /// cancellation returns even while a thread is blocked on a quiet pipe.
    /// </summary>
    public void Run(IReadOnlyList<IBlockWorker> workers, CancellationToken cancellation)
    {
        var turns = new Turns(workers.Count);
        foreach (IBlockWorker worker in workers)
            new Thread(() => Work(worker, turns)) { IsBackground = true }.Start();
        using (cancellation.Register(() => turns.Fail(new OperationCanceledException(cancellation))))
            turns.WaitForAll();
    }

    public void Dispose() => file.Dispose();

    private TextFormat ChooseFormat()
    {
        if (file.IsTar || file.Zip?.Kind == ZipKind.Archive)
            throw new InputException(Name, "this is an archive, where one file is needed. Unpack it first.");
        TextFormat? named = file.Zip is { } zip
            ? (zip.Kind == ZipKind.Workbook ? TextFormat.Table : TextFormat.Docx)
            : options.TextFormat;
        TextFormat kind = named ?? FormatDetection.Detect(file, options, knownWords);
        if (kind != options.TextFormat && kind != TextFormat.Lines && !options.IsAnalysed)
            options.Notice?.Invoke($"{Name}: read as {OptionNames.Of(kind)} ({Setting.TextFormat} overrides this).");

        bool sawLittle = !file.AtEnd && file.Pending.Length < FormatDetection.SampleBytes;
        bytesInDoubt = named is null && kind == TextFormat.Lines && sawLittle ? FormatDetection.SampleBytes : 0;
        return kind;
    }

    private void Parse(TextBlock block)
    {
        if (!options.PassesMalformed)
            input.Check(block, allowNul: StreamText.IsAnalysed(Format.Kind));
        Format.Parse(block);
    }

    private void CheckFormatStillFits(TextBlock block)
    {
        ReadOnlySpan<byte> sample = block.Text[..Math.Min(block.Text.Length, bytesInDoubt)];
        bytesInDoubt -= sample.Length;
        if (!ProseDetection.IsProse(FormatDetection.LinesOf(sample), knownWords))
            return;
        bytesInDoubt = 0;
        options.Notice?.Invoke(
            $"warning: {Name}, line {block.Locate(0).Line}: this looks like prose, but the lines that came "
                + "first were taken for tokenized text, so punctuation stays on its words. "
                + $"Add {Setting.TextFormat.With(TextFormat.Prose)}."
        );
    }

    private void Work(IBlockWorker worker, Turns turns)
    {
        var block = new TextBlock(TextInput.BlockBytes / 4);
        Cutter cut = Format.Cut;
        for (bool more = true; more;)
        {
            long ticket = 0;
            try
            {
                lock (input)
                {
                    ticket = turns.Take();
                    more = input.Next(block, cut);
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

    private sealed class Turns(int running)
    {
        private readonly object gate = new();
        private long issued;
        private long served;
        private Exception? failure;

        public long Take() => issued++;

        public bool InOrder(long ticket, Action action)
        {
            lock (gate)
            {
                while (served != ticket && failure is null)
                    Monitor.Wait(gate);
                if (failure is not null)
                    return false;
                action();
                served++;
                Monitor.PulseAll(gate);
                return true;
            }
        }

        public void Fail(Exception error)
        {
            lock (gate)
            {
                failure ??= error;
                Monitor.PulseAll(gate);
            }
        }

        public void Leave()
        {
            lock (gate)
            {
                running--;
                Monitor.PulseAll(gate);
            }
        }

        public void WaitForAll()
        {
            lock (gate)
            {
                while (running > 0 && failure is null)
                    Monitor.Wait(gate);
                if (failure is not null)
                    ExceptionDispatchInfo.Throw(failure);
            }
        }
    }
}
