using System.Runtime.InteropServices;
using System.Text;

namespace Dmlc.Cli.Output;

/// <summary>What the console and the pipes of Windows need, and those of other systems do not.</summary>
internal sealed class WindowsConsole(Encoding before) : IDisposable
{
    private const int StandardOutputHandle = -11;

    /// <summary>ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED.</summary>
    private static readonly int[] ReaderLeft = [109, 232, 233];

    /// <summary>The code page belongs to the window and outlasts the program, so disposing puts it back.</summary>
    public static IDisposable? UseUtf8()
    {
        if (!OperatingSystem.IsWindows())
            return null;
        try
        {
            var console = new WindowsConsole(Console.OutputEncoding);
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            return console;
        }
        catch (IOException)
        {
            // There is no window.
            return null;
        }
    }

    /// <summary>Writes to standard output. .NET's own stream takes a pipe that nobody reads for a success.</summary>
    /// <exception cref="ReaderLeftException">Nobody does.</exception>
    public static void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            ref byte first = ref MemoryMarshal.GetReference(bytes);
            if (!WriteFile(GetStdHandle(StandardOutputHandle), ref first, bytes.Length, out int written, overlapped: 0))
            {
                int error = Marshal.GetLastPInvokeError();
                throw ReaderLeft.Contains(error)
                    ? new ReaderLeftException()
                    : new IOException($"Standard output cannot be written: {Marshal.GetPInvokeErrorMessage(error)}");
            }

            bytes = bytes[written..];
        }
    }

    public void Dispose() => Console.OutputEncoding = before;

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int kind);

    [DllImport("kernel32", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static extern bool WriteFile(nint file, ref byte bytes, int count, out int written, nint overlapped);
}
