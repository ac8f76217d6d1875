using System.Diagnostics;
using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Faults;

/// <summary>A file system in memory, which can really be filled.</summary>
internal sealed class SmallDisk : IDisposable
{
    private const int Bytes = 64 << 20;

    public SmallDisk(Bench bench)
    {
        Folder = Directory.CreateDirectory(bench.File(Path.GetRandomFileName())).FullName;
        Bench.Check(
            Succeeds("mount", "-t", "tmpfs", "-o", $"size={Bytes}", "tmpfs", Folder),
            "a tmpfs can be mounted. Run the benchmark under 'unshare --map-root-user --mount'."
        );
    }

    public string Folder { get; }

    public void Fill()
    {
        try
        {
            File.WriteAllBytes(Path.Combine(Folder, "ballast"), new byte[Bytes + 1]);
        }
        catch (IOException)
        {
            // It has taken all the room that there was.
        }
    }

    public void Dispose() => Bench.Check(Succeeds("umount", Folder), $"{Folder} is unmounted.");

    private static bool Succeeds(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
