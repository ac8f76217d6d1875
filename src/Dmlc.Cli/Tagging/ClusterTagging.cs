using Dmlc.Cli.Output;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;
using Dmlc.Protocol;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;
using Google.Protobuf;

namespace Dmlc.Cli.Tagging;

/// <summary>
/// Tags files on a cluster. It only cuts them into batches of whole sentences, and writes the replies in their order.
/// </summary>
internal sealed class ClusterTagging : IFileTagging
{
    private const int BatchBytes = 1 << 20;

    /// <summary>Each thread of each worker has one batch to tag, and another on its way.</summary>
    private const int BatchesPerThread = 2,
        FewestUnderWay = 4,
        MostUnderWay = 256;

    private readonly Queue<(Task<TaggedBatch> Reply, TaggedFile File, Action? OnEnd)> underWay = [];
    private readonly CoordinatorClient client;
    private readonly CancellationTokenSource over;
    private readonly RemoteTagger tagger;
    private readonly int mostUnderWay;

    /// <summary>Whether a worker has found a fault in the text, after which nothing more is written.</summary>
    private bool hasMetFault;

    private ClusterTagging(
        CoordinatorClient client,
        RemoteTagger tagger,
        int mostUnderWay,
        CancellationToken cancellation
    )
    {
        (this.client, this.tagger, this.mostUnderWay) = (client, tagger, mostUnderWay);
        over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    }

    /// <summary>
    /// Asks the cluster for its size, and waits for an answer for <paramref name="patience"/> seconds.
    /// </summary>
    public static IFileTagging Start(
        CoordinatorClient client,
        TextTagging tagging,
        int patience,
        CancellationToken cancellation
    )
    {
        ClusterStatus cluster = Persistence.Try(() => client.StatusAsync(cancellation), patience, cancellation);

        // The first node is the coordinator.
        int threads = cluster.Nodes.Skip(1).Sum(worker => worker.Threads);
        int mostUnderWay = Math.Clamp(BatchesPerThread * threads, FewestUnderWay, MostUnderWay);
        var tagger = new RemoteTagger(
            client,
            TaggingCodec.Encode(tagging).ToByteArray(),
            TimeSpan.FromSeconds(patience)
        );
        return new ClusterTagging(client, tagger, mostUnderWay, cancellation);
    }

    public void Tag(SentenceSource source, TaggedFile file, Action onEnd)
    {
        var block = new TextBlock();
        TextBatch batch = NewBatch(source, file.Trace);
        try
        {
            for (int bytes = 0; source.NextUnparsed(block); bytes += block.Text.Length)
            {
                if (bytes >= BatchBytes)
                {
                    Send(batch, file, onEnd: null);
                    (batch, bytes) = (NewBatch(source, file.Trace), 0);
                }

                Add(block, batch, source, file);
            }
        }
        catch (InputException) when (!hasMetFault)
        {
            // The text before the fault is tagged too.
            Send(batch, file, onEnd: null);
            throw;
        }

        Send(batch, file, onEnd);
    }

    public void Finish()
    {
        while (underWay.Count > 0 && !hasMetFault)
            WriteNext();
    }

    public void Dispose()
    {
        over.Cancel();
        client.Dispose();
    }

    private static TextBatch NewBatch(SentenceSource source, Trace trace)
    {
        var place = new BinaryOutput(capacity: 256);
        trace.Write(place);
        return new TextBatch
        {
            File = source.Name,
            FormatName = source.Format.Name,
            Sample = UnsafeByteOperations.UnsafeWrap(source.Sample),
            Trace = ByteString.CopyFrom(place.Bytes),
        };
    }

    private static void Add(TextBlock block, TextBatch batch, SentenceSource source, TaggedFile file)
    {
        batch.Blocks.Add(TaggingCodec.Encode(block));
        if (!file.MayBeTraced)
            return;

        // The next batch starts where this block's sentences end, so they are counted here too.
        source.Parser.Parse(block);
        file.Trace.Skip(block);
    }

    private void Send(TextBatch batch, TaggedFile file, Action? onEnd)
    {
        while (underWay.Count == mostUnderWay || (underWay.TryPeek(out var first) && first.Reply.IsCompleted))
            WriteNext();
        underWay.Enqueue((tagger.TagAsync(batch, over.Token), file, onEnd));
    }

    private void WriteNext()
    {
        (Task<TaggedBatch> reply, TaggedFile file, Action? onEnd) = underWay.Dequeue();
        TaggedBatch tagged = reply.GetAwaiter().GetResult();
        file.Output.Write(tagged.Output.Span);
        hasMetFault = tagged.Fault.Length > 0;
        if (hasMetFault)
            throw new InputException(tagged.Fault);
        file.Count(tagged.Tokens, tagged.GuessedTokens);
        onEnd?.Invoke();
    }
}
