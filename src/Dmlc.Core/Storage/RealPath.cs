namespace Dmlc.Storage;

internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>Follows the links at every level of a path, as the system would.</summary>
    public static string Of(string path)
    {
        string full = Path.GetFullPath(path);
        string real = Path.GetPathRoot(full)!;
        var rest = new Stack<string>(NamesIn(full).Reverse());
        for (int links = 0; rest.TryPop(out string? name);)
        {
            string next = Path.GetFullPath(Path.Join(real, name));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
                throw new InputException(path, "its links go round in a circle. Name the file itself.");
            real = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : real;
            foreach (string inner in NamesIn(target).Reverse())
                rest.Push(inner);
        }

        return real;
    }

    private static string[] NamesIn(string path)
    {
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        return path[(Path.GetPathRoot(path)?.Length ?? 0)..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
    }
}
