using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Partitions;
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
internal sealed class SharedText(ClusterLink link, SuperstepBarrier barrier, string job) : JobText(link, job)
{
    private const int UsualBytesPerToken = 5;

    private readonly TextView view = new();
    private WordTable allWords = new();
    private Placement? placement;

    /// <summary>The whole vocabulary is sent only if the method keeps all of it.</summary>
    public override TextView View
    {
        get
        {
            view.Words ??= StoreWords(allWords, standIns: []);
            return view;
        }
    }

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
        plan.Files.AddRange(AgreeOnFiles(plan));
        Worker[] workers = barrier.Crew.AwaitWorkers();
        long usualTokens = plan.Files.Sum(file => file.Length) / UsualBytesPerToken;
        onListed(usualTokens);
        plan.Readers = workers.Length * UploadedText.ThreadsFor(usualTokens, workers);
        view.Plan = Store(plan.ToByteString());

        var readers = Placement.Of(TextCodec.PiecesOf(plan).Count);
        List<StepResult> replies = Ask(view.Plan, readers);
        (PieceRead[] pieces, Vocabulary vocabulary) = StepResults.Merge([.. replies.Select(reply => reply.Pieces)]);
        if (Array.Find(pieces, piece => piece.Fault.Length > 0) is { } faulty)
            throw new InputException(faulty.Fault);
        Notices.AddRange(pieces.SelectMany(piece => piece.Notices));

        allWords = vocabulary.Words;
        Place(pieces, readers);
        if (vocabulary.Tokens == 0)
            throw new InputException(string.Join(' ', [.. Notices.Take(1), CorpusBuilder.NoText.Message]));
        return vocabulary;
    }

    public override Placement Layout(Worker[] workers, RunStatistics statistics) => placement!;

    public override void Renumber(Renumbering renumbering) =>
        view.Words = StoreWords(renumbering.Words, renumbering.StandIns);

    /// <summary>What most workers see at the text's paths.</summary>
    public static FileList Commonest(SeenFiles[] listings)
    {
        IEnumerable<SeenFiles> seen = listings.Where(listing => listing.Files.Refusal.Length == 0);
        SeenFiles[] votes = [.. seen.OrderByDescending(listing => listing.Nodes.Count)];
        if (votes.Length == 0)
            throw new InputException($"No worker can read the text. {listings[0].Files.Refusal}");
        bool isTie = votes.Length > 1 && votes[0].Nodes.Count == votes[1].Nodes.Count;
        if (isTie)
        {
            throw new InputException(
                "The workers see different files at those paths. Give all of them the same copy of the text."
            );
        }

        return votes[0].Files;
    }

    /// <summary>Every worker lists the files. One that sees others than most do, or none, is set aside.</summary>
    private RepeatedField<ListedFile> AgreeOnFiles(TextPlan plan)
    {
        SeenFiles[] listings = List(plan);

        // Copies that were written at different times may still be the same, which only all their bytes can show.
        plan.ChecksAll = listings.Count(listing => listing.Files.Files.Any(file => file.Written != 0)) > 1;
        if (plan.ChecksAll)
            listings = List(plan);

        FileList usual = Commonest(listings);
        foreach (SeenFiles other in listings.Where(listing => listing.Files != usual))
        {
            string fault = other.Files.Refusal is [_, ..] refusal
                ? $"cannot read the text: {refusal}"
                : "sees other files at those paths than most workers do.";
            foreach (Worker worker in other.Nodes.Select(Link.WorkerAt).OfType<Worker>())
                barrier.Crew.Health.SetAside(worker, fault);
        }

        return usual.Files;
    }

    private SeenFiles[] List(TextPlan plan)
    {
        List<StepResult> replies = Ask(Store(plan.ToByteString()), Placement.Of(barrier.Crew.AwaitWorkers().Length));
        return [.. StepResults.Merge(replies.SelectMany(reply => reply.Listings))];
    }

    private List<StepResult> Ask(Blob plan, Placement readers)
    {
        Order OrderFor(Branch _) => OrderOf(new Order { Read = new ReadText { Plan = plan } });
        List<StepResult> replies = [];
        StepCosts costs = barrier.Crew.Health.Statistics.Passes;
        barrier.Run(readers, new ClusterStep(costs, OrderFor, replies.Add) { IsUneven = true });
        return replies;
    }

    /// <summary>Lays the pieces' partitions end to end, each on the worker that read it.</summary>
    private void Place(PieceRead[] pieces, Placement readers)
    {
        List<Share> shares = [];
        TextChecksum text = default;
        foreach (PieceRead found in pieces)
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
                startInPiece += length;
            }

            text = text.Then(new TextChecksum(found.Checksum, startInPiece));
        }

        Checksum = text.Sum;
        placement = new Placement(shares);
        foreach (Share share in shares)
            placement.Settle(share.Partition, readers.OwnerOf(share.Piece));
    }

    private Blob StoreWords(WordTable words, int[] standIns) =>
        Store(new TextWords { Words = TextCodec.Encode(words), StandIns = { standIns } }.ToByteString());
}
