using System.Text;

namespace Dmlc.Input;

/// <summary>Turns the paths that a user gave into open files.</summary>
internal static class InputPaths
{
    public const string StandardInput = "-";

    public static string DisplayName(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Replaces each folder by the files below it, hidden ones aside.</summary>
    public static IEnumerable<FoundFile> List(IEnumerable<string> paths) =>
        paths.SelectMany(path =>
            path != StandardInput && Directory.Exists(path) ? FolderWalk.FilesBelow(path) : [Named(path)]
        );

    /// <summary>The files to open.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="notice">Told of a folder's empty files. Opening a pipe among those would wait for ever.</param>
    public static List<FoundFile> Find(IEnumerable<string> paths, Action<string>? notice)
    {
        List<FoundFile> files = [];
        foreach (FoundFile file in List(paths))
        {
            if (file.IsEmpty)
                notice?.Invoke(NoTextIn(file.Path));
            else
                files.Add(file);
        }

        return files;
    }

    public static string NoTextIn(string name) => $"{name}: there is no text in it.";

    /// <inheritdoc cref="Find"/>
    public static List<string> Expand(IEnumerable<string> paths, Action<string>? notice) =>
        Find(paths, notice).ConvertAll(file => file.Path);

    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return OpenStandardInput();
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

    /// <summary>
    /// Windows leaves wildcards to the program. A pattern that matches nothing stays, and is then not found.
    /// </summary>
    public static string[] WithoutWildcards(string path)
    {
        (string folder, string pattern) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        if (
            !OperatingSystem.IsWindows()
            || !pattern.AsSpan().ContainsAny('*', '?')
            || !Directory.Exists(Path.Combine(".", folder))
        )
        {
            return [path];
        }

        var simple = new EnumerationOptions { MatchType = MatchType.Simple };
        IEnumerable<string> names = Directory
            .EnumerateFileSystemEntries(Path.Combine(".", folder), pattern, simple)
            .Select(Path.GetFileName)!;
        return [.. names.Order(StringComparer.Ordinal).Select(name => Path.Combine(folder, name)).DefaultIfEmpty(path)];
    }

    /// <summary>The console of Windows gives all letters only in UTF-16.</summary>
    private static Stream OpenStandardInput()
    {
        if (!OperatingSystem.IsWindows() || Console.IsInputRedirected)
            return Console.OpenStandardInput();
        Console.InputEncoding = Encoding.Unicode;
        return Encoding.CreateTranscodingStream(Console.OpenStandardInput(), Encoding.Unicode, Encoding.UTF8);
    }

    private static FoundFile Named(string path) => new(path, File.Exists(path) ? new FileInfo(path).Length : null);
}
