using Dmlc.Storage;
using Dmlc.Text;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Makes one result of several workers' results. Their order and their grouping make no difference.</summary>
internal static class StepResults
{
    /// <summary>A round's counts are not among them, since they are merged in the label counter.</summary>
    public static StepResult Merge(StepResult[] results)
    {
        Counts[] counts = [.. results.Select(result => result.Counts).OfType<Counts>()];
        PiecesRead[] pieces = [.. results.Select(result => result.Pieces).OfType<PiecesRead>()];
        return new StepResult
        {
            Counts = counts.Length == 0 ? null : CountsCodec.Sum(counts),
            Pieces = pieces.Length == 0 ? null : Encode(Merge(pieces)),
            Listings = { Merge(results.SelectMany(result => result.Listings)) },
        };
    }

    public static IEnumerable<Listing> Merge(IEnumerable<Listing> listings) =>
        listings
            .GroupBy(listing => listing.Files)
            .Select(alike => new Listing
            {
                Files = alike.Key,

                // A worker that takes over from a lost one lists the files twice, and still has one vote.
                Nodes = { alike.SelectMany(listing => listing.Nodes).Distinct() },
            });

    /// <summary>
    /// Numbers words as they first appear, as one reader would. Where a word first appears in the text, it is also new
    /// to that piece's reader. So the new words of each piece in turn are in the right order.
    /// </summary>
    public static (PieceRead[] Pieces, Vocabulary Words) Merge(IReadOnlyList<PiecesRead> readers)
    {
        var words = new WordTable(capacity: 1 + readers.Sum(reader => reader.Counts.Count));
        var counts = new Buffer<long>();
        IEnumerable<(PieceRead Found, WordCursor Reader)> inOrder = readers
            .Select(reader => new WordCursor(reader))
            .SelectMany(reader => reader.Pieces, (reader, found) => (Found: found, reader))
            .OrderBy(piece => piece.Found.Piece);

        List<PieceRead> pieces = [];
        foreach ((PieceRead found, WordCursor reader) in inOrder)
        {
            reader.AddUpTo(found.WordsSoFar, words, counts);
            pieces.Add(new PieceRead(found) { WordsSoFar = words.Count });
        }

        return ([.. pieces], new Vocabulary(words, counts.ToArray(), readers.Sum(reader => reader.Sentences)));
    }

    public static PiecesRead Encode((PieceRead[] Pieces, Vocabulary Words) read)
    {
        WordTable words = read.Words.Words;
        var encoded = new PiecesRead
        {
            Pieces = { read.Pieces },
            Words = ByteString.CopyFrom(words.AllBytes),
            Counts = { read.Words.Counts },
            Sentences = read.Words.Sentences,
        };
        encoded.WordLengths.Capacity = words.Count;
        for (int word = 0; word < words.Count; word++)
            encoded.WordLengths.Add(words[word].Length);
        return encoded;
    }

    /// <summary>Goes through one reader's words, in the order in which it met them.</summary>
    private sealed class WordCursor(PiecesRead read)
    {
        /// <summary>
        /// The table is far larger than the processor's cache, so this many words are sought at once.
        /// </summary>
        private const int WordsAtOnce = 32;

        private int taken;
        private int takenBytes;

        public IEnumerable<PieceRead> Pieces => read.Pieces;

        public void AddUpTo(int end, WordTable words, Buffer<long> counts)
        {
            Span<ulong> room = stackalloc ulong[WordsAtOnce];
            ReadOnlySpan<byte> spellings = read.Words.Span;
            while (taken < end)
            {
                Span<ulong> fingerprints = room[..Math.Min(WordsAtOnce, end - taken)];
                for (int ahead = 0, start = takenBytes; ahead < fingerprints.Length; ahead++)
                {
                    int length = read.WordLengths[taken + ahead];
                    fingerprints[ahead] = words.Expect(spellings.Slice(start, length));
                    start += length;
                }

                foreach (ulong fingerprint in fingerprints)
                {
                    int length = read.WordLengths[taken];
                    int word = words.Add(spellings.Slice(takenBytes, length), fingerprint);
                    if (word == counts.Count)
                        counts.Add(0);
                    counts[word] += read.Counts[taken];
                    taken++;
                    takenBytes += length;
                }
            }
        }
    }
}
