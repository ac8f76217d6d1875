using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Dmlc.Input.Packing;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Input;

/// <summary>Finds how much of some text is whole sentences or lines; zero asks for more.</summary>
internal delegate int Cutter(ReadOnlySpan<byte> text);

/// <summary>
/// The one place where files and pipes become UTF-8. It hands out blocks of whole sentences,
/// and never waits for more input while it holds one.
/// </summary>
internal sealed class TextInput : IDisposable
{
    public const int BlockBytes = 1 << 16;

    /// <summary>How much of a file its format is told from.</summary>
    public const int SampleBytes = 1 << 14;

    private const int ShortestRead = 1 << 10;

    private readonly Buffer<byte> pending;
    private int wantedBytes = BlockBytes;
    private readonly bool canWait;
    private readonly FileStream? onDisk;
    private Stream stream;
    private Task<byte[]>? readAhead;
    private bool transcoded;
    private bool isEncodingKnown;
    private long line = 1;
    private long column = 1;

    private TextInput(string name, Stream source, bool mayBeQuiet)
    {
        (Name, stream) = (name, source);
        onDisk = source.CanSeek ? source as FileStream : null;
        canWait = mayBeQuiet && !source.CanSeek;

        // A folder of many short files would otherwise keep the garbage collector busy.
        if (onDisk?.Length is < BlockBytes and var length)
            wantedBytes = (int)length + ShortestRead;
        pending = new(wantedBytes);
    }

    public string Name { get; }

    /// <summary>
    /// Where the text starts in its file, whose bytes it then has unchanged. It is null if they are converted.
    /// </summary>
    public int? PlainStart { get; private set; }

    /// <summary>How far its file has been read; 0 for a pipe or a member of an archive.</summary>
    public long BytesRead => onDisk is { CanSeek: true } ? onDisk.Position : 0;

    /// <summary>Blocks grow to this size over a long text, and a short one is still shared among threads.</summary>
    public int LargestBlockBytes { get; set; } = BlockBytes;

    public bool AtEnd { get; private set; }

    /// <summary>Whether it may be a pipe that waits for an answer before it sends more.</summary>
    public bool MayBeQuiet => canWait;

    /// <summary>Null unless it is packed.</summary>
    public Expansion? Expansion { get; private set; }

    /// <summary>Null unless it is a zip file, which has no text to hand out.</summary>
    public ZipPackage? Zip { get; private set; }

    public bool IsTar { get; private set; }

    /// <summary>Whether as much has been read as a format is told from, or all that there is.</summary>
    public bool HasWholeSample => AtEnd || pending.Count >= SampleBytes;

    /// <summary>
    /// A hash of its start, which is taken before any text is handed out. It tells one file from another wherever the
    /// file is and whatever it is called.
    /// </summary>
    public ulong Fingerprint
    {
        get
        {
            // FNV-1a. A library's hash would have to be loaded at every start.
            ulong hash = 0xCBF29CE484222325;
            foreach (byte unit in Pending[..Math.Min(pending.Count, SampleBytes)])
                hash = (hash ^ unit) * 0x100000001B3;
            return hash;
        }
    }

    /// <summary>What has been read and not yet handed out.</summary>
    public ReadOnlySpan<byte> Pending => pending.Span;

    public static TextInput Open(string path, string? encoding, bool mayBeQuiet = true, bool holdsRequests = false) =>
        Of(InputPaths.DisplayName(path), InputPaths.Open(path), encoding, mayBeQuiet, holdsRequests: holdsRequests);

    /// <summary>Reads the first bytes of a source, to find how it is packed and encoded.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="source">It is disposed with the input.</param>
    /// <param name="encoding">The one that the user named, if any.</param>
    /// <param name="mayBeQuiet">
    /// Whether a source that cannot seek may be a pipe that waits for an answer before it sends more.
    /// </param>
    /// <param name="expansion">That of the archive that it is in, if any.</param>
    /// <param name="holdsRequests">Whether a pipe's first bytes are a client's, and so say nothing of the rest.</param>
    public static TextInput Of(
        string name,
        Stream source,
        string? encoding = null,
        bool mayBeQuiet = true,
        Expansion? expansion = null,
        bool holdsRequests = false
    )
    {
        var input = new TextInput(name, source, mayBeQuiet) { Expansion = expansion };
        try
        {
            input.FillHead();
            bool isGzip = input.Pending is [0x1F, 0x8B, ..];
            if (holdsRequests && input.canWait && !isGzip)
                input.Transcode(Decoding.Detect([], encoding).Encoding, markLength: 0);
            else
                input.Unwrap(encoding);
            return input;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>Text that is known to be plain UTF-8, such as a part of a file, so that nothing is detected.</summary>
    public static TextInput OfUtf8(string name, Stream text, long firstLine = 1, bool mayBeQuiet = false) =>
        new(name, text, mayBeQuiet) { line = firstLine };

    /// <summary>A text that has been read whole, to be read again as a file is.</summary>
    public static TextInput OfText(string name, string text)
    {
        var input = new TextInput(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), mayBeQuiet: false);
        input.isEncodingKnown = true;
        input.FillSample(BlockBytes);
        return input;
    }

    /// <summary>All that is left of the text.</summary>
    /// <exception cref="InputException">It is too long to hold, or is not text in its encoding.</exception>
    public string ReadToEnd()
    {
        var whole = new StringBuilder();
        var block = new TextBlock();

        // XML may be one long line, but it has many ends of tags.
        while (Next(block, bytes => bytes.LastIndexOfAny((byte)'\n', (byte)'>') + 1))
        {
            Check(block);
            whole.Append(Encoding.UTF8.GetString(block.Text));
            if (whole.Length > Limits.DocumentBytes)
                throw new InputException(Name, $"it is longer than {Limits.DocumentBytes >> 20} MiB. Split the file.");
        }

        return whole.ToString();
    }

    /// <summary>Reads more into <see cref="Pending"/>; false at the end of the input.</summary>
    public bool Fill()
    {
        if (AtEnd)
            return false;
        if (pending.Count > Limits.SentenceBytes)
            throw new InputException(Name, line, Limits.LongSentence);

        int before = pending.Count;
        if (readAhead is not null)
        {
            pending.Add(readAhead.GetAwaiter().GetResult());
            readAhead = null;
        }
        else
        {
            // Reads grow with what is pending, so that a very long sentence is not searched over and over.
            int fewest = Math.Max(wantedBytes < BlockBytes ? ShortestRead : BlockBytes / 4, before / 2);
            Span<byte> room = pending.Extend(Math.Max(wantedBytes - before, fewest));
            bool mayFill = !canWait || before >= 4 * BlockBytes;
            int read = mayFill ? stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false) : stream.Read(room);
            pending.Truncate(before + read);
        }
        AtEnd = pending.Count == before;
        return !AtEnd;
    }

    /// <summary>
    /// Reads a sample of the text: all that a pipe has ready, without waiting on a quiet one. It is false if that cut
    /// the sample short.
    /// </summary>
    public bool FillSample(int bytes)
    {
        while (pending.Count < bytes && !AtEnd)
        {
            if (canWait && IsQuiet())
                return false;
            Fill();
        }

        return true;
    }

    /// <summary>The start of <see cref="Pending"/>, in whole lines unless the first is longer.</summary>
    public ReadOnlySpan<byte> Sample(int bytes)
    {
        ReadOnlySpan<byte> sample = Pending[..Math.Min(pending.Count, bytes)];
        bool isCutShort = !AtEnd || pending.Count > bytes;
        return isCutShort && BlockParser.WholeLines(sample) is > 0 and var whole ? sample[..whole] : sample;
    }

    /// <summary>
    /// A sample to learn from. What a pipe has sent before it pauses is a matter of chance, so that gives none.
    /// </summary>
    public byte[] SteadySample(int bytes) => FillSample(bytes) ? Sample(bytes).ToArray() : [];

    /// <summary>
    /// Follows a file that names its own encoding, unless the user or a byte-order mark has named one.
    /// </summary>
    public void UseDeclaredEncoding(string name)
    {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        if (isEncodingKnown || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
            return;
        if (!Decoding.TryFind(name, out Encoding? encoding))
        {
            throw new InputException(
                Name,
                $"it declares the unknown encoding {InputException.Quote(name)}. Name another with {Setting.Encoding}."
            );
        }

        Transcode(encoding, markLength: 0);
    }

    /// <summary>Each line that is left, with its number and without its line end.</summary>
    public IEnumerable<(long Number, string Text)> Lines()
    {
        var block = new TextBlock();
        while (Next(block, BlockParser.WholeLines))
        {
            Check(block);
            long number = block.Locate(0).Line;
            for (int position = 0; block.NextLine(ref position, out Extent extent); number++)
                yield return (number, block.String(extent));
        }
    }

    /// <summary>Moves the next whole sentences into <paramref name="block"/>; false when none are left.</summary>
    public bool Next(TextBlock block, Cutter cutter)
    {
        int length;
        while ((length = cutter(Pending)) == 0)
        {
            if (Fill())
                continue;
            length = pending.Count;
            break;
        }
        ReadOnlySpan<byte> text = Pending[..length];
        block.Load(Name, line, column, text);
        (line, column) = block.Locate(length);
        Pending[length..].CopyTo(pending.Span);
        pending.Truncate(pending.Count - length);
        wantedBytes = Math.Min(LargestBlockBytes, wantedBytes + (length / 16));
        return length > 0;
    }

    /// <summary>Refuses a block that is not text. It may run on any thread.</summary>
    public void Check(TextBlock block, bool allowNul = false)
    {
        ReadOnlySpan<byte> text = block.Text;
        if (!allowNul && text.IndexOf((byte)0) is >= 0 and var nul)
        {
            throw block.Error(
                nul,
                "it holds a zero byte, so it is not text. "
                    + $"Save it as UTF-8 text, or name its encoding with {Setting.Encoding}."
            );
        }

        if (transcoded && text.IndexOf(Decoding.UndecodableUtf8) is >= 0 and var mark)
        {
            throw block.Error(
                mark,
                $"these bytes are not valid in the file's encoding. Name the right one with {Setting.Encoding}."
            );
        }

        if (Utf8.IsValid(text))
            return;

        int at = 0;
        while (Rune.DecodeFromUtf8(text[at..], out _, out int used) == OperationStatus.Done)
            at += used;
        throw block.Error(
            at,
            $"byte 0x{text[at]:X2} is not UTF-8 text. "
                + $"Save the file as UTF-8, or name its code page, as in {Setting.Encoding.With("windows-1252")}."
        );
    }

    /// <summary>The bytes not yet handed out, for a reader that does its own parsing.</summary>
    public Stream Remainder() => new RewoundStream(pending.ToArray(), stream);

    public void Dispose()
    {
        Zip?.Dispose();
        stream.Dispose();
    }

    /// <summary>
    /// Starts a read, which <see cref="Fill"/> will take up, and says whether it is still waiting after a moment.
    /// </summary>
    private bool IsQuiet()
    {
        const int MomentMilliseconds = 25;
        readAhead ??= Task.Factory.StartNew(ReadSome, TaskCreationOptions.LongRunning);
        return Task.WaitAny([readAhead], MomentMilliseconds) < 0;
    }

    private byte[] ReadSome()
    {
        byte[] bytes = new byte[1 << 16];
        return bytes[..stream.Read(bytes)];
    }

    private void Unwrap(string? requestedEncoding)
    {
        if (Compression.Of(Pending) is { } compression)
        {
            Rewind(0, packed => new UnpackedStream(
                Name,
                compression,
                packed,
                Expansion ??= new(Name, () => packed.Position)
            ));
        }

        if (Pending is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
        {
            Zip = new ZipPackage(Name, stream is FileStream { CanSeek: true } ? stream : Remainder(), Expansion);
            return;
        }

        const int TarMarkAt = 257;
        IsTar = Pending.Length > TarMarkAt && Pending[TarMarkAt..].StartsWith("ustar"u8) && Pending[TarMarkAt - 1] == 0;
        if (IsTar)
            return;
        if (UnreadFormats.OfBinary(Pending) is { } problem)
            throw new InputException(Name, problem);

        (Encoding? encoding, int markLength) = Decoding.Detect(Pending, requestedEncoding);
        isEncodingKnown = requestedEncoding is not null || encoding is not null || markLength > 0;
        Transcode(encoding, markLength);

        bool hasBareReturns = !Pending.Contains((byte)'\n') && Pending.TrimEnd((byte)'\r').Contains((byte)'\r');
        // An analyser's stream must come back with all that stands between its units.
        if (hasBareReturns && !StreamText.OpensStream(Pending))
            Rewind(0, rewound => new CarriageReturnStream(rewound));
        else if (Expansion is null && !transcoded)
            PlainStart = markLength;
    }

    private void Transcode(Encoding? encoding, int markLength)
    {
        transcoded = encoding is not null;
        if (encoding is not null)
            Rewind(markLength, rewound => Encoding.CreateTranscodingStream(rewound, encoding, Encoding.UTF8));
        else if (markLength > 0)
            Rewind(markLength, rewound => rewound);
    }

    private void Rewind(int skip, Func<RewoundStream, Stream> wrap)
    {
        stream = wrap(new RewoundStream(Pending[skip..].ToArray(), stream));
        pending.Clear();
        AtEnd = false;
        FillHead();
    }

    /// <summary>Enough for any mark at the start of a file, unless a pipe's first request is shorter still.</summary>
    private void FillHead()
    {
        while (pending.Count < 6 && !Pending.ContainsAny((byte)'\n', (byte)0) && Fill()) { }
    }
}
