using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Dmlc.Tests.Support;

/// <summary>Stands in for a lost mount. It holds Linux's lease on a file, so that opening the file blocks.</summary>
internal sealed class HungFile : IDisposable
{
    private const int SetOwner = 8,
        SetLease = 1024,
        GetLease = 1025,
        WriteLease = 1;

    private readonly SafeFileHandle file;

    public HungFile(string path)
    {
        file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        Assert.Equal(0, Control(file, SetLease, WriteLease));

        // With no owner, no signal asks for the lease back.
        Assert.Equal(0, Control(file, SetOwner, 0));
    }

    /// <summary>While someone waits to open the file, Linux reports the weaker lease that they need.</summary>
    public bool IsBeingOpened => Control(file, GetLease, 0) != WriteLease;

    public void Dispose() => file.Dispose();

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(SafeFileHandle file, int command, int argument);
}
