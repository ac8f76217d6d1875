using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Readers.Pieces;
using Dmlc.Storage;
using Dmlc.Text;
using Google.Protobuf;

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

    public PiecesRead Describe() =>
        new()
        {
            Pieces = { pieces.Values.Select(piece => piece.Found) },
            Words = TextCodec.Encode(own!.Words),
            Counts = { own.Counts },
            Sentences = own.Sentences,
        };

    /// <summary>Whether a share's piece is what its first reader found.</summary>
    public bool Match(Share share) =>
        pieces[share.Piece].Found is { Fault: "" } found && found.Checksum == share.Checksum;

    /// <param name="allWords">The words of the whole text, in the order of their ids.</param>
    public void Renumber(ByteString allWords)
    {
        // The table is shifted by one, so that the sentence boundary, which is -1, maps to itself.
        int[] newIds = new int[own!.Words.Count + 1];
        Array.Fill(newIds, Corpus.Boundary);
        var input = new BinaryInput(allWords.Memory);
        int count = input.ItemCount();
        for (int id = 0; id < count; id++)
        {
            int word = own.Words.Find(input.Word());
            if (word >= 0)
                newIds[word + 1] = id;
        }

        const int AtOnce = 1 << 20;
        for (long at = 0; at < stream.Length; at += AtOnce)
        {
            foreach (ref int word in stream.Slice(at, (int)Math.Min(AtOnce, stream.Length - at)))
                word = newIds[word + 1];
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
