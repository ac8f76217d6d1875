using Dmlc.Storage;

namespace Dmlc.Node.Files;

/// <summary>The folders below which a worker may read text. A link counts as the place that it leads to.</summary>
internal sealed class TextFolders
{
    private readonly string[] folders;

    /// <exception cref="InputException">One of them is not a folder.</exception>
    public TextFolders(IEnumerable<string> paths) =>
        folders =
        [
            .. paths.Select(path =>
                Directory.Exists(path)
                    ? RealPath.Of(path)
                    : throw new InputException(path, "there is no such folder. Name one that holds text.")
            ),
        ];

    /// <summary>Returns where a path leads. Its refusal does not tell whether there is such a file.</summary>
    /// <exception cref="InputException">It is not below one of the folders.</exception>
    public string Admit(string path)
    {
        string? real = Path.IsPathFullyQualified(path) ? RealPath.Of(path) : null;
        if (real is not null && Array.Exists(folders, folder => IsWithin(real, folder)))
            return real;
        throw new InputException(
            path,
            "this is not below a folder that the worker may read. "
                + "Start it with --text-folder, or submit the job without --workers-read."
        );
    }

    private static bool IsWithin(string path, string folder) =>
        path == folder
        || path.StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );
}
