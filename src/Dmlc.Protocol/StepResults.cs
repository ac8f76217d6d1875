using System.Runtime.CompilerServices;
using Dmlc.Storage;
using Dmlc.Text;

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

    public static IEnumerable<SeenFiles> Merge(IEnumerable<SeenFiles> listings) =>
        listings
            .GroupBy(listing => listing.Files)
            .Select(alike => new SeenFiles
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
        int mostWords = 1 + readers.Sum(reader => reader.WordCount);
        var words = new WordTable(mostWords);
        var counts = new Buffer<long>(mostWords);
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
        const int UsualOverhead = 3;
        (WordTable words, long[] counts, long sentences) = read.Words;
        var output = new VarintWriter(capacity: 64 + words.ByteCount + (UsualOverhead * words.Count));
        for (int word = 0; word < words.Count; word++)
        {
            output.Add(words[word]);
            output.Add(counts[word]);
        }

        return new PiecesRead
        {
            Pieces = { read.Pieces },
            Words = output.ToByteString(),
            WordCount = words.Count,
            Sentences = sentences,
        };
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddUpTo(int end, WordTable words, Buffer<long> counts)
        {
            Span<ulong> room = stackalloc ulong[WordsAtOnce];
            var input = new VarintReader(read.Words, start: takenBytes);
            while (taken < end)
            {
                Span<ulong> fingerprints = room[..Math.Min(WordsAtOnce, end - taken)];
                VarintReader ahead = input;
                foreach (ref ulong fingerprint in fingerprints)
                {
                    fingerprint = words.Expect(ahead.NextBytes());
                    ahead.Next();
                }

                foreach (ulong fingerprint in fingerprints)
                    counts.Expect(words.ExpectWord(fingerprint));
                foreach (ulong fingerprint in fingerprints)
                {
                    int word = words.Add(input.NextBytes(), fingerprint);
                    if (word == counts.Count)
                        counts.Add(0);
                    counts[word] += input.Next();
                }

                taken += fingerprints.Length;
            }

            takenBytes = input.Position;
        }
    }
}
