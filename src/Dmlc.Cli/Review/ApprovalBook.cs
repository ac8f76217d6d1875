using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Storage;

namespace Dmlc.Cli.Review;

/// <summary>
/// The approvals that one file holds. The file is the only truth, so every change starts by looking at it.
/// </summary>
/// <param name="path">The file, which need not exist yet.</param>
internal sealed class ApprovalBook(string path)
{
    private (long Length, DateTime Written) seen;
    private long wholeBytes;
    private bool endsInLineBreak = true;

    public Approvals All { get; private set; } = Approvals.None;

    /// <summary>Takes in what another program has written.</summary>
    public void Refresh()
    {
        (long Length, DateTime Written) onDisk = Stamp();
        if (onDisk == seen)
            return;
        using var content = new MemoryStream();
        if (onDisk.Length > 0)
        {
            using Stream file = InputPaths.Open(path);
            file.CopyTo(content);
        }

        byte[] bytes = content.ToArray();
        (List<ApprovedSentence> sentences, int whole) = ApprovalFile.Read(path, bytes);
        (All, seen, wholeBytes) = (Approvals.None.With(sentences), onDisk, whole);
        endsInLineBreak = whole == 0 || bytes[whole - 1] == '\n';
    }

    /// <summary>They are on the disk when this returns, and the file is as it was if this throws.</summary>
    public void Add(IReadOnlyList<ApprovedSentence> changed)
    {
        byte[] lines = [.. endsInLineBreak ? [] : "\n"u8, .. ApprovalFile.LinesOf(changed)];
        using (var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, 0))
        {
            try
            {
                file.SetLength(wholeBytes);
                file.Position = wholeBytes;
                file.Write(lines);
                file.Flush(flushToDisk: true);
            }
            catch
            {
                file.SetLength(wholeBytes);
                throw;
            }
        }

        (All, seen, wholeBytes, endsInLineBreak) = (All.With(changed), Stamp(), wholeBytes + lines.Length, true);
    }

    private (long Length, DateTime Written) Stamp() =>
        new FileInfo(RealPath.Of(path)) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : default;
}
