using System.Text;
using Dmlc.Input;
using Dmlc.Storage;

namespace Dmlc.Cli.Output;

/// <summary>Where a result goes: to a file, atomically, or to standard output.</summary>
internal static class Destination
{
    /// <summary>
    /// Refuses, before any work is done, an output that cannot be written or that would replace an input.
    /// </summary>
    public static void Check(string? path, string?[] inputs)
    {
        if (path is null or "-")
            return;
        AtomicFile.CheckWritable(path);
        string real = Comparable(path);
        bool IsSameFile(string? input) => !string.IsNullOrEmpty(input) && Comparable(FileOf(input)) == real;
        bool isInReadFolder = File.Exists(path) && Array.Exists(inputs, input => Holds(input, path));

        // A terminal or /dev/null may be read and written at once.
        if (isInReadFolder || (Array.Exists(inputs, IsSameFile) && !AtomicFile.IsDevice(real)))
            throw Overwrites(path);
    }

    /// <summary>Refuses an output that the same command, run again, would read as part of a folder.</summary>
    public static void CheckOutside(string path, string?[] inputs)
    {
        if (Array.Exists(inputs, input => Holds(input, path)))
            throw new InputException(path, "this is in a folder that the command reads. Choose a place outside it.");
    }

    public static void Write(string? path, Action<Stream> write)
    {
        if (path is not (null or "-"))
        {
            AtomicFile.Write(path, write);
            return;
        }
        using Stream output = new StandardOutput();
        write(output);
    }

    public static void WriteLines(string? path, IEnumerable<string> lines) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
            {
                NewLine = "\n",
            };
            foreach (string line in lines)
                writer.WriteLine(line);
        });

    /// <summary>Standard input may be a file too, and Linux says which.</summary>
    private static string FileOf(string input) =>
        input == InputPaths.StandardInput && OperatingSystem.IsLinux() ? "/proc/self/fd/0" : input;

    private static InputException Overwrites(string path) =>
        new(path, "this command also uses that file, and would overwrite it. Choose another name for the output.");

    /// <summary>Whether an input is a folder that has the file, or a link to it.</summary>
    private static bool Holds(string? input, string path)
    {
        if (!Directory.Exists(input))
            return false;
        string real = Comparable(path);
        string relative = Path.GetRelativePath(Comparable(input), real);
        bool isBelowAndVisible =
            !Path.IsPathRooted(relative)
            && !relative.Split(Path.DirectorySeparatorChar).Any(name => name.StartsWith('.'));
        return isBelowAndVisible || FolderWalk.FilesBelow(input).Any(file => InOneCase(file.RealPath!) == real);
    }

    /// <summary>A path with every link in it followed, and in one case where the system ignores case.</summary>
    private static string Comparable(string path) => InOneCase(RealPath.Of(path));

    private static string InOneCase(string path) => OperatingSystem.IsLinux() ? path : path.ToUpperInvariant();
}
