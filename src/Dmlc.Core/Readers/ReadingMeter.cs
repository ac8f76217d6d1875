using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Tells how much of some files has been read, by their bytes on disk.</summary>
/// <param name="files">In the order in which they are read.</param>
/// <param name="onProgress">Told the tokens so far, and their share of the text if that is known.</param>
internal sealed class ReadingMeter(List<FoundFile> files, Action<long, double>? onProgress)
{
    private long bytesOfEarlierFiles;

    /// <summary>A pipe counts as nothing.</summary>
    public long AllBytes { get; } = files.Sum(file => file.Bytes ?? 0);

    /// <summary>The files, which count as read once the next is asked for.</summary>
    public IEnumerable<string> Files
    {
        get
        {
            foreach (FoundFile file in files)
            {
                yield return file.Path;
                bytesOfEarlierFiles += file.Bytes ?? 0;
            }
        }
    }

    public SentenceSource? Source { get; set; }

    public void Report(long tokens)
    {
        double bytes = bytesOfEarlierFiles + (Source?.BytesRead ?? 0);
        onProgress?.Invoke(tokens, AllBytes == 0 ? 0 : Math.Min(1, bytes / AllBytes));
    }
}
