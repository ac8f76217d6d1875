using Dmlc.Storage;

namespace Dmlc.Input;

/// <summary>Lists the files below a folder. It follows links, and enters no folder twice.</summary>
internal sealed class FolderWalk
{
    private static readonly EnumerationOptions OneLevel = new() { IgnoreInaccessible = false };

    private readonly HashSet<string> entered = [];
    private readonly List<FoundFile> files = [];
    private readonly Queue<string> links = [];

    /// <summary>Whether a file or a folder is one that systems keep beside the user's own.</summary>
    public static bool IsHidden(string name) =>
        name is "__MACOSX" or "Thumbs.db" or "desktop.ini" or ['.', not '.', ..] or ['~', '$', ..];

    /// <summary>Those that are not hidden, in an order that is the same everywhere.</summary>
    public static List<FoundFile> FilesBelow(string folder)
    {
        // Links come last, so that a folder goes by its own name if it has one here.
        var walk = new FolderWalk();
        walk.links.Enqueue(folder);
        while (walk.links.TryDequeue(out string? next))
            walk.Enter(next, RealPath.Of(next));

        static string Portable(string path) => path.Replace(Path.DirectorySeparatorChar, '/');
        return walk.files.Exists(file => !file.IsEmpty)
            ? [.. walk.files.OrderBy(file => Portable(file.Path), StringComparer.Ordinal)]
            : throw new InputException(folder, "this folder holds no files with text. Name the text to read.");
    }

    private static FileSystemInfo[] EntriesOf(string folder)
    {
        try
        {
            FileSystemInfo[] entries = new DirectoryInfo(folder).GetFileSystemInfos("*", OneLevel);
            return
            [
                .. entries.Where(entry => !IsHidden(entry.Name)).OrderBy(entry => entry.Name, StringComparer.Ordinal),
            ];
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(
                folder,
                "there is no permission to read this folder. Change its permissions, or move it away."
            );
        }
    }

    /// <summary>A link to nothing is not empty, so that opening it names it.</summary>
    private static FoundFile Listed(FileSystemInfo file, string path, string realFolder)
    {
        bool isLink = file.Attributes.HasFlag(FileAttributes.ReparsePoint);
        string realPath = isLink ? RealPath.Of(path) : Path.Join(realFolder, file.Name);
        FileSystemInfo target = isLink ? new FileInfo(realPath) : file;
        return new FoundFile(path, Bytes: target is FileInfo { Exists: true } real ? real.Length : null, realPath);
    }

    private void Enter(string folder, string realPath)
    {
        if (!entered.Add(realPath))
            return;
        foreach (FileSystemInfo entry in EntriesOf(folder))
        {
            string path = Path.Join(folder, entry.Name);
            if (entry is not DirectoryInfo)
                files.Add(Listed(entry, path, realPath));
            else if (entry.LinkTarget is null)
                Enter(path, Path.Join(realPath, entry.Name));
            else
                links.Enqueue(path);
        }
    }
}

/// <summary>A file that the user named, or one below a folder.</summary>
/// <param name="Path">By which it was found.</param>
/// <param name="Bytes">Its size, if it is there. A pipe has 0.</param>
/// <param name="RealPath">For one below a folder: its path with every link followed.</param>
internal sealed record FoundFile(string Path, long? Bytes, string? RealPath = null)
{
    /// <summary>Whether it is below a folder, and has nothing in it. What the user names is opened anyway.</summary>
    public bool IsEmpty => RealPath is not null && Bytes == 0;
}
