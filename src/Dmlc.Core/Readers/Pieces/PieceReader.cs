using Dmlc.Input;
using Dmlc.Text.Prose;

namespace Dmlc.Readers.Pieces;

/// <summary>Where a piece lies in what its reader has read.</summary>
/// <param name="Start">The position of the boundary before its first sentence.</param>
/// <param name="End">The position of the boundary after its last, which is the same if it has none.</param>
/// <param name="WordsSoFar">How many different words this piece and those before it have.</param>
internal readonly record struct PiecePlace(long Start, long End, int WordsSoFar);

/// <summary>Reads some pieces of a text into one corpus, which numbers words as they first appear there.</summary>
/// <param name="options">How files are read.</param>
/// <param name="knownWords">For splitting prose.</param>
/// <param name="check">Judges each file, and each part of one.</param>
/// <param name="builder">Gets the text.</param>
internal sealed class PieceReader(ReadOptions options, KnownWords knownWords, RawTextCheck check, CorpusBuilder builder)
{
    /// <summary>Whether a file can be read in parts. A fault in it shows when it is read.</summary>
    public static bool IsDivisible(string path, ReadOptions options, KnownWords knownWords)
    {
        try
        {
            using var source = SentenceSource.Open(path, options with { Notice = null }, () => knownWords);
            return source.DivisibleFrom is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public PiecePlace Read(TextPiece piece, CancellationToken cancellation)
    {
        long start = builder.Length - 1;
        if (piece.Part is { } part)
            ReadPart(piece.Files[0].Path, part.Start, part.End, cancellation);
        else
            ReadWhole(piece.Files, cancellation);
        // What is said of a file in parts is said with its first.
        if (piece.Part is null or { Start: 0 })
            check.Finish(options.Notice);
        return new PiecePlace(start, builder.Length - 1, builder.WordCount);
    }

    private void ReadWhole(TextFile[] files, CancellationToken cancellation)
    {
        // A pipe or a device has no length, and opening one could wait for ever.
        foreach (TextFile empty in files.Where(file => file.Length == 0))
            options.Notice?.Invoke(InputPaths.NoTextIn(empty.Path));
        IEnumerable<string> paths = files.Where(file => file.Length > 0).Select(file => file.Path);
        foreach (SentenceSource source in SentenceSource.OpenAll(paths, options, () => knownWords))
        {
            if (builder.Add(source, cancellation))
                check.Check(source);
            else
                options.Notice?.Invoke(InputPaths.NoTextIn(source.Name));
        }
    }

    private void ReadPart(string path, long start, long end, CancellationToken cancellation)
    {
        ReadOptions toldOnce = start == 0 ? options : options with { Notice = null };
        using var whole = SentenceSource.Open(path, toldOnce, () => knownWords);
        if (whole.DivisibleFrom is null)
            throw new IOException($"{path} has changed since the job began.");
        using Stream bytes = InputPaths.Open(path);
        new FileParts(whole, bytes).Read(start, end, part =>
        {
            if (builder.Add(part, cancellation))
                check.Check(part);
        });
    }
}
