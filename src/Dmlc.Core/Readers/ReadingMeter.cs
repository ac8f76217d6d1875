using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Tells how much of some files has been read, by their bytes on disk.</summary>
/// <param name="files">Their paths.</param>
/// <param name="onProgress">Told the tokens so far, and their share of the text if that is known.</param>
internal sealed class ReadingMeter(List<string> files, Action<long, double>? onProgress)
{
    private readonly long allBytes = onProgress is null ? 0 : InputPaths.KnownBytes(files);
    private long bytesOfEarlierFiles;

    /// <summary>The files, which count as read once the next is asked for.</summary>
    public IEnumerable<string> Files
    {
        get
        {
            foreach (string file in files)
            {
                yield return file;
                bytesOfEarlierFiles += onProgress is null ? 0 : InputPaths.KnownBytes([file]);
            }
        }
    }

    public SentenceSource? Source { get; set; }

    public void Report(long tokens)
    {
        double bytes = bytesOfEarlierFiles + (Source?.BytesRead ?? 0);
        onProgress?.Invoke(tokens, allBytes == 0 ? 0 : Math.Min(1, bytes / allBytes));
    }
}
