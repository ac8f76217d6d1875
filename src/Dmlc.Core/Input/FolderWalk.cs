using Dmlc.Storage;

namespace Dmlc.Input;

/// <summary>Lists the files below a folder. It follows links, and enters no folder twice.</summary>
internal sealed class FolderWalk
{
    private static readonly EnumerationOptions OneLevel = new() { IgnoreInaccessible = false };

    private readonly HashSet<string> entered = [];
    private readonly List<(string Path, bool IsEmpty)> files = [];
    private readonly Queue<string> links = [];

    /// <summary>Whether a file or a folder is one that systems keep beside the user's own.</summary>
    public static bool IsHidden(string name) =>
        name is "__MACOSX" or "Thumbs.db" or "desktop.ini" or ['.', not '.', ..] or ['~', '$', ..];

    /// <summary>Those that are not hidden, in an order that is the same everywhere.</summary>
    /// <param name="folder">As the user named it.</param>
    /// <param name="notice">
    /// Told of the files that have no length. Opening a pipe among those would wait for ever.
    /// </param>
    public static List<string> FilesBelow(string folder, Action<string>? notice)
    {
        // Links come last, so that a folder goes by its own name if it has one here.
        var walk = new FolderWalk();
        walk.links.Enqueue(folder);
        while (walk.links.TryDequeue(out string? next))
            walk.Enter(next, RealPath.Of(next));

        var sorted = walk.files.OrderBy(
            file => file.Path.Replace(Path.DirectorySeparatorChar, '/'),
            StringComparer.Ordinal
        );
        List<string> filled = [];
        foreach ((string path, bool isEmpty) in sorted)
        {
            if (isEmpty)
                notice?.Invoke($"{path}: there is no text in it.");
            else
                filled.Add(path);
        }

        return filled.Count > 0
            ? filled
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
    private static bool IsEmpty(FileSystemInfo file, string path)
    {
        var target = file.Attributes.HasFlag(FileAttributes.ReparsePoint) ? new FileInfo(RealPath.Of(path)) : file;
        return target is FileInfo { Exists: true, Length: 0 };
    }

    private void Enter(string folder, string realPath)
    {
        if (!entered.Add(realPath))
            return;
        foreach (FileSystemInfo entry in EntriesOf(folder))
        {
            string path = Path.Join(folder, entry.Name);
            if (entry is not DirectoryInfo)
                files.Add((path, IsEmpty(entry, path)));
            else if (entry.LinkTarget is null)
                Enter(path, Path.Join(realPath, entry.Name));
            else
                links.Enqueue(path);
        }
    }
}
