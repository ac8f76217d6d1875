using Akka.Actor;
using Akka.DistributedData;
using Dmlc.Node;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Vertex;

/// <summary>
/// One partition's part of the <see cref="LabelCounter"/>. It is spread over pages, because a replicated value must fit
/// a frame. Every writer starts at round 0 and fills the pages in turn, so a replayed update lands on the page that has
/// the first one, where merging makes them one.
/// </summary>
internal sealed class PartitionCounter(IActorRef replicator, long epoch, int partition)
{
    private const int KeysPerPiece = 1000;

    /// <summary>The most that Protobuf puts before an update in a page, and adds for the page's number.</summary>
    private const int UpdateOverhead = 10;

    private int lastPage;
    private int lastPageBytes;

    /// <summary>Where the round that was read last begins. Rounds are read in order.</summary>
    private int firstPageToRead;

    public static IKey<CounterPage> KeyOf(int partition, int page) => new PageKey($"labels-{partition}-{page}");

    /// <summary>Writes what a round changed, in pieces that each fit a page.</summary>
    public void Write(int round, CountMap changes)
    {
        (long[] keys, long[] values) = changes.Sorted();

        // A round that changed nothing still gets a piece, so that a reader can tell it from one that is missing.
        int pieces = Math.Max(1, (keys.Length + KeysPerPiece - 1) / KeysPerPiece);
        for (int piece = 0; piece < pieces; piece++)
        {
            int start = piece * KeysPerPiece;
            int length = Math.Min(KeysPerPiece, keys.Length - start);
            var update = new CounterUpdate
            {
                Round = round,
                Partition = partition,
                Piece = piece,
                Pieces = pieces,
                Changes = CountsCodec.Encode(keys.AsSpan(start, length), values.AsSpan(start, length)),
            };
            update.Page = PageFor(update.CalculateSize() + UpdateOverhead);
            Merge(epoch, update);
        }
    }

    public void Merge(long updateEpoch, CounterUpdate update)
    {
        lastPage = Math.Max(lastPage, update.Page);
        Merge(update.Page, CounterPage.Of(updateEpoch, update));
    }

    /// <summary>All pieces of a round.</summary>
    public async Task<CounterUpdate[]> ReadAsync(int round, CancellationToken cancellation)
    {
        IEnumerable<Task<IGetResponse>> reads = Enumerable
            .Range(firstPageToRead, lastPage - firstPageToRead + 1)
            .Select(page =>
                replicator.Ask<IGetResponse>(Dsl.Get(KeyOf(partition, page), ReadLocal.Instance), cancellation)
            );
        CounterUpdate[] pieces =
        [
            .. (await Task.WhenAll(reads).ConfigureAwait(false))
                .OfType<GetSuccess>()
                .Select(read => (CounterPage)read.Data)
                .Where(page => page.Epoch == epoch)
                .SelectMany(page => page.UpdatesOf(round)),
        ];
        if (pieces.Length == 0 || pieces.Length != pieces[0].Pieces)
            throw new InvalidOperationException($"The label counter lacks round {round} of partition {partition}.");
        firstPageToRead = pieces[0].Page;
        return pieces;
    }

    /// <summary>An empty page of the next epoch replaces this epoch's, and takes nothing from a later one.</summary>
    public void Close()
    {
        for (int page = 0; page <= lastPage; page++)
            Merge(page, CounterPage.Of(epoch + 1));
    }

    private int PageFor(int bytes)
    {
        if (lastPageBytes + bytes > NodeSettings.CounterPageBytes)
        {
            lastPage++;
            lastPageBytes = 0;
        }

        lastPageBytes += bytes;
        return lastPage;
    }

    /// <summary>The replicator merges what an update gives into the page that it has.</summary>
    private void Merge(int page, CounterPage delta) =>
        replicator.Tell(Dsl.Update(KeyOf(partition, page), delta, WriteLocal.Instance, _ => delta), ActorRefs.Nobody);

    private sealed class PageKey(string id) : Key<CounterPage>(id);
}
