using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Readers.Pieces;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Node.Files;

/// <summary>Pieces that were read together. Their word ids are their own until they are renumbered.</summary>
internal sealed class ReadPieces : IDisposable
{
    private readonly SpillArray stream;
    private readonly Action onProgress;
    private readonly Dictionary<int, (PieceRead Found, PiecePlace Place)> pieces = [];

    /// <summary>Null once the ids are those of the whole text.</summary>
    private Vocabulary? own;

    private ReadPieces(Corpus corpus, Action onProgress) =>
        (stream, own, this.onProgress) = (corpus.Stream, corpus.Vocabulary, onProgress);

    public IEnumerable<int> Ids => pieces.Keys;

    public bool IsRenumbered => own is null;

    /// <summary>Cuts each piece of a corpus into partitions, and notes their lengths and its checksum.</summary>
    public static ReadPieces Cut(
        Corpus corpus,
        List<(PieceRead Found, PiecePlace Place, int Worth)> read,
        Action onProgress
    )
    {
        var result = new ReadPieces(corpus, onProgress);
        ulong[] hashes = TextChecksum.HashesOf(corpus.Vocabulary.Words);
        foreach ((PieceRead found, PiecePlace place, int worth) in read)
        {
            result.pieces[found.Piece] = (found, place);
            found.WordsSoFar = place.WordsSoFar;
            if (place.End > place.Start)
                result.Measure(corpus.Stream.View(place.Start, place.End - place.Start + 1), worth, hashes, found);
        }

        return result;
    }

    public PiecesRead Describe() => StepResults.Encode(([.. pieces.Values.Select(piece => piece.Found)], own!));

    /// <summary>Whether a share's piece is what its first reader found.</summary>
    public bool Match(Share share) =>
        pieces[share.Piece].Found is { Fault: "" } found && found.Checksum == share.Checksum;

    public void Renumber(WordIds ids)
    {
        int[] newIds = new int[own!.Words.Count];
        for (int word = 0; word < newIds.Length; word++)
            newIds[word] = ids.Of(own.Words[word]);

        const int AtOnce = 1 << 20;
        for (long at = 0; at < stream.Length; at += AtOnce)
        {
            Renumbering.Apply(newIds, stream.Slice(at, (int)Math.Min(AtOnce, stream.Length - at)));
            onProgress();
        }

        own = null;
    }

    public Partition PartitionOf(Share share, Scratch scratch) =>
        new(new(share.Start, share.Length), stream, pieces[share.Piece].Place.Start + share.StartInPiece, scratch)
        {
            IsExpendable = true,
        };

    public void Dispose() => stream.Dispose();

    private void Measure(SpillArray text, int worth, ulong[] hashes, PieceRead found)
    {
        TextChecksum checksum = default;
        foreach (PartitionRange range in PartitionRange.Cut(text, threads: 1, processes: worth))
        {
            found.Lengths.Add(range.Length - 1);
            checksum = checksum.Then(TextChecksum.Of(text.Slice(range.Start + 1, range.Length - 1), hashes));
            onProgress();
        }

        found.Checksum = checksum.Sum;
    }
}
