using System.Runtime.InteropServices;

namespace Dmlc.Cli.Output;

/// <summary>The program that was reading standard output has ended, as <c>head</c> does.</summary>
internal sealed class ReaderLeftException() : IOException("Nothing reads the output any more.");

/// <summary>Standard output that notices when nobody reads it. The console's own stream writes on in silence.</summary>
internal sealed class StandardOutput : Stream
{
    private readonly Stream console = Console.OpenStandardOutput();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (OperatingSystem.IsWindows() && Console.IsOutputRedirected)
            WindowsConsole.Write(buffer);
        else if (!OperatingSystem.IsWindows() && IsClosed())
            throw new ReaderLeftException();
        else
            console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            console.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsClosed()
    {
        const short CanBeWritten = 4,
            HasError = 8,
            HasHungUp = 16;
        var request = new PollRequest { Descriptor = 1, Wanted = CanBeWritten };
        return Poll(ref request, count: 1, milliseconds: 0) > 0 && (request.Found & (HasError | HasHungUp)) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    /// <summary>POSIX's <c>struct pollfd</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
