namespace Dmlc.Input;

/// <summary>Turns the paths that a user gave into open files.</summary>
internal static class InputPaths
{
    public const string StandardInput = "-";

    public static string DisplayName(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Replaces each folder by the files below it, hidden ones aside.</summary>
    public static IEnumerable<FoundFile> List(IEnumerable<string> paths) =>
        paths.SelectMany(path =>
            path != StandardInput && Directory.Exists(path)
                ? FolderWalk.FilesBelow(path)
                : [new FoundFile(path, IsEmpty: false)]
        );

    /// <summary>The files to open.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="notice">Told of a folder's empty files. Opening a pipe among those would wait for ever.</param>
    public static List<string> Expand(IEnumerable<string> paths, Action<string>? notice)
    {
        List<string> files = [];
        foreach ((string path, bool isEmpty) in List(paths))
        {
            if (isEmpty)
                notice?.Invoke($"{path}: there is no text in it.");
            else
                files.Add(path);
        }

        return files;
    }

    /// <summary>The size of those that are files. A pipe counts as nothing.</summary>
    public static long KnownBytes(List<string> paths)
    {
        long bytes = 0;
        foreach (string path in paths)
        {
            bool isPath = path.Length > 0 && !path.Contains('\0');
            bytes += isPath && new FileInfo(path) is { Exists: true } file ? file.Length : 0;
        }

        return bytes;
    }

    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return Console.OpenStandardInput();
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is (IOException or UnauthorizedAccessException) && Directory.Exists(path))
        {
            throw new InputException(path, "this is a folder. Name a file.");
        }
        catch (Exception error)
            when (error
                    is FileNotFoundException
                        or DirectoryNotFoundException
                        or PathTooLongException
                        or ArgumentException
            )
        {
            throw new InputException(path, "there is no such file. Check the name and the current folder.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                "there is no permission to read this file. Change its permissions, or use a copy."
            );
        }
    }
}
