using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Protocol;
using Dmlc.Readers;
using Dmlc.Readers.Pieces;
using Dmlc.Storage;
using Dmlc.Text;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace Dmlc.Coordinator.Runs;

/// <summary>
/// A text in files that the workers read themselves. The coordinator learns only its words and their counts.
/// </summary>
internal sealed class SharedText(ClusterLink link, SuperstepBarrier barrier, string job) : JobText(link)
{
    private const int UsualBytesPerToken = 5;

    private Placement? placement;

    /// <summary>It tells this text from what the same files held at another time.</summary>
    public ulong Checksum { get; private set; }

    /// <summary>What the readers detected or skipped, in the order of the text.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Has the workers list and read the files of a plan.</summary>
    /// <param name="plan">The paths, and how to read them.</param>
    /// <param name="onListed">Told about how many tokens they have, before they are read.</param>
    /// <exception cref="InputException">No worker can reach them, or their text has a fault.</exception>
    public Vocabulary Read(TextPlan plan, Action<long> onListed)
    {
        plan.Files.AddRange(List(plan));
        Worker[] workers = barrier.Crew.AwaitWorkers();
        long usualTokens = plan.Files.Sum(file => file.Length) / UsualBytesPerToken;
        onListed(usualTokens);
        plan.Readers = workers.Length * UploadedText.ThreadsFor(usualTokens, workers);
        View.Plan = Store(plan.ToByteString());

        List<StepResult> replies = Ask(View.Plan, TextCodec.PiecesOf(plan).Count);
        ReadPiece[] pieces =
        [
            .. replies
                .SelectMany(reply => reply.Pieces.Pieces, (reply, found) => new ReadPiece(found, reply))
                .OrderBy(piece => piece.Found.Piece),
        ];
        if (Array.Find(pieces, piece => piece.Found.Fault.Length > 0) is { } faulty)
            throw new InputException(faulty.Found.Fault);
        Notices.AddRange(pieces.SelectMany(piece => piece.Found.Notices));

        Vocabulary vocabulary = MergeWords(pieces, replies);
        View.Words = Store(TextCodec.Encode(vocabulary.Words));
        Place(pieces);
        if (vocabulary.Tokens == 0)
            throw new InputException(string.Join(' ', [.. Notices.Take(1), CorpusBuilder.NoText.Message]));
        return vocabulary;
    }

    public override Placement Layout(Worker[] workers, RunStatistics statistics) => placement!;

    /// <summary>What most workers see at the text's paths.</summary>
    public static FileList Commonest(FileList[] lists)
    {
        IEnumerable<FileList> seen = lists.Where(list => list.Refusal.Length == 0);
        KeyValuePair<FileList, int>[] votes = [.. seen.CountBy(list => list).OrderByDescending(vote => vote.Value)];
        if (votes.Length == 0)
            throw new InputException($"No worker can read the text. {lists[0].Refusal}");
        bool isTie = votes.Length > 1 && votes[0].Value == votes[1].Value;
        if (isTie)
        {
            throw new InputException(
                "The workers see different files at those paths. Give all of them the same copy of the text."
            );
        }

        return votes[0].Key;
    }

    /// <summary>
    /// Numbers words as they first appear, as one reader would. Where a word first appears in the text, it is also new
    /// to that piece's reader. So the new words of each piece in turn are in the right order.
    /// </summary>
    private static Vocabulary MergeWords(ReadPiece[] pieces, List<StepResult> replies)
    {
        var words = new WordTable(capacity: replies.Max(reply => reply.Pieces.Counts.Count) + 1);
        var counts = new Buffer<long>();

        // Two workers may send equal replies, and each has its own place in its words.
        Dictionary<StepResult, WordCursor> cursors = new(ReferenceEqualityComparer.Instance);
        foreach (StepResult reply in replies)
            cursors[reply] = new WordCursor(reply.Pieces);

        foreach ((PieceRead found, StepResult reply) in pieces)
            cursors[reply].AddUpTo(found.WordsSoFar, words, counts);

        return new Vocabulary(words, counts.ToArray(), replies.Sum(reply => reply.Pieces.Sentences));
    }

    /// <summary>Every worker lists the files. One that sees others than most do, or none, is set aside.</summary>
    private RepeatedField<ListedFile> List(TextPlan plan)
    {
        List<StepResult> replies = Ask(Store(plan.ToByteString()), barrier.Crew.AwaitWorkers().Length);
        FileList usual = Commonest([.. replies.Select(reply => reply.Files)]);
        foreach (StepResult reply in replies.Where(reply => !reply.Files.Equals(usual)))
        {
            string fault = reply.Files.Refusal is [_, ..] refusal
                ? $"cannot read the text: {refusal}"
                : "sees other files at those paths than most workers do.";
            if (Link.WorkerAt(reply.Node) is { } worker)
                barrier.Crew.Health.SetAside(worker, fault);
        }

        return usual.Files;
    }

    private List<StepResult> Ask(Blob plan, int pieces)
    {
        long Send(long step, Worker worker, int[] ids, bool isRepeat)
        {
            var message = new ReadText
            {
                Run = Run,
                Step = step,
                Job = job,
                Plan = plan,
                Pieces = { ids },
            };
            worker.Passes.Tell(message, Link.Inbox);
            return message.CalculateSize();
        }

        List<StepResult> replies = [];
        var reading = new ClusterStep(barrier.Crew.Health.Statistics.Passes, Send, replies.Add) { IsUneven = true };
        barrier.Run(Placement.Of(pieces), reading);
        return replies;
    }

    /// <summary>Lays the pieces' partitions end to end, each on the worker that read it.</summary>
    private void Place(ReadPiece[] pieces)
    {
        List<Share> shares = [];
        List<string> readers = [];
        TextChecksum text = default;
        foreach ((PieceRead found, StepResult reply) in pieces)
        {
            long startInPiece = 0;
            foreach (int length in found.Lengths)
            {
                shares.Add(
                    new Share
                    {
                        Partition = shares.Count,
                        Start = text.Length + startInPiece,

                        // A partition ends with the sentence boundary that also starts the next.
                        Length = length + 1,
                        Piece = found.Piece,
                        StartInPiece = startInPiece,
                        Checksum = found.Checksum,
                    }
                );
                readers.Add(reply.Node);
                startInPiece += length;
            }

            text = text.Then(new TextChecksum(found.Checksum, startInPiece));
        }

        Checksum = text.Sum;
        placement = new Placement(shares);
        foreach ((int partition, string reader) in readers.Index())
            placement.Settle(partition, Link.WorkerAt(reader));
    }

    private Blob Store(ByteString content) => Keep(Link.Blobs.Store(content));

    private sealed record ReadPiece(PieceRead Found, StepResult Reply);

    /// <summary>Goes through one reader's words, in the order in which it met them.</summary>
    private sealed class WordCursor(PiecesRead read)
    {
        /// <summary>It starts after the number of words, which comes first.</summary>
        private readonly BinaryInput input = new(read.Words.Memory[sizeof(int)..]);

        private int taken;

        public void AddUpTo(int end, WordTable words, Buffer<long> counts)
        {
            for (; taken < end; taken++)
            {
                int word = words.Add(input.Word());
                if (word == counts.Count)
                    counts.Add(0);
                counts[word] += read.Counts[taken];
            }
        }
    }
}
