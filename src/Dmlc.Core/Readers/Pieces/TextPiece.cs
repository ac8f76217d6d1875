namespace Dmlc.Readers.Pieces;

/// <summary>A file of a text, its length in bytes, and whether it can be read in parts.</summary>
internal sealed record TextFile(string Path, long Length, bool IsDivisible);

/// <summary>What one reader takes at a time: some whole files, or a part of one.</summary>
/// <param name="Files">In the order of the text.</param>
/// <param name="Part">For a part of a file: the offsets that <see cref="FileParts"/> takes.</param>
/// <param name="Worth">How many pieces of the usual size it is as large as. It is at least 1.</param>
internal sealed record TextPiece(TextFile[] Files, (long Start, long End)? Part, int Worth)
{
    /// <summary>A smaller file is read whole by one reader.</summary>
    public const int SmallestPiece = 1 << 16;

    /// <summary>As a rule, this much text is one partition.</summary>
    private const long LargestPiece = 8 << 20;

    public long Bytes => Part is var (start, end) ? end - start : Files.Sum(file => file.Length);

    /// <summary>Cuts a text into near-equal pieces, as many for each reader, as far as its files allow.</summary>
    public static List<TextPiece> Cut(IReadOnlyList<TextFile> files, int readers)
    {
        long total = files.Sum(file => file.Length);
        long turns = 1 + (total / (LargestPiece * readers));
        long size = Math.Max(SmallestPiece, 1 + (total / (turns * readers)));

        List<TextPiece> pieces = [];
        List<TextFile> group = [];
        long groupBytes = 0;
        void EndGroup()
        {
            if (group.Count > 0)
                pieces.Add(new TextPiece([.. group], Part: null, WorthOf(groupBytes)));
            (group, groupBytes) = ([], 0);
        }

        int WorthOf(long bytes) => (int)Math.Max(1, (bytes + (size / 2)) / size);

        foreach (TextFile file in files)
        {
            int parts = file.IsDivisible ? WorthOf(file.Length) : 1;
            if (parts > 1 || groupBytes + (file.Length / 2) > size)
                EndGroup();
            if (parts > 1)
            {
                pieces.AddRange(PartsOf(file, parts));
                continue;
            }

            group.Add(file);
            groupBytes += file.Length;
        }

        EndGroup();
        return pieces;
    }

    private static IEnumerable<TextPiece> PartsOf(TextFile file, int parts)
    {
        long Offset(int part) => (long)((Int128)file.Length * part / parts);
        return Enumerable.Range(0, parts).Select(part => new TextPiece([file], (Offset(part), Offset(part + 1)), 1));
    }
}
