namespace Dmlc.Readers;

/// <summary>Passes on what is said of the first few files, and only counts those of which the same is said.</summary>
/// <param name="notice">Gets the notices.</param>
internal sealed class RepeatedNotices(Action<string> notice)
{
    private const int FilesNamed = 5;

    /// <summary>By what stands before and after the file's name.</summary>
    private readonly OrderedDictionary<(string Before, string After), int> files = [];

    /// <summary>It may be called on any thread.</summary>
    public void Tell(string file, string text)
    {
        int at = text.IndexOf(file + ": ", StringComparison.Ordinal);
        if (at < 0 || Count(text[..at], text[(at + file.Length)..]) <= FilesNamed)
            notice(text);
    }

    public void Finish()
    {
        foreach (((string before, string after), int count) in files.Where(said => said.Value > FilesNamed))
            notice(FormattableString.Invariant($"{before}{count - FilesNamed:N0} more of the files{after}"));
    }

    private int Count(string before, string after)
    {
        lock (files)
            return files[(before, after)] = files.GetValueOrDefault((before, after)) + 1;
    }
}
