using System.Collections.Concurrent;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Tests.Cluster;

public class FetchTests
{
    private const int LostAfter = 100_000;

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    public async Task A_fetch_resumes_where_chunks_were_lost(int losses)
    {
        byte[] content = new byte[4 * LostAfter];
        new Random(1).NextBytes(content);
        var offsets = new ConcurrentQueue<long>();
        using var system = ActorSystem.Create("fetch");
        IActorRef server = system.ActorOf(Props.Create(() => new LossyServer(content, losses, offsets)));
        NodeSettings settings = TestCluster.With("dmlc.chunk-timeout = 100ms");
        List<byte> received = [];

        await new BlobFetch(server, new Blob(), settings, CancellationToken.None).RunAsync(
            0,
            content.Length,
            received.AddRange
        );

        Assert.Equal(content, received);
        long[] afterTheLoss = [.. offsets.SkipWhile(offset => offset < LostAfter)];
        Assert.DoesNotContain(0, afterTheLoss);
    }

    [Fact]
    public async Task A_fetch_from_a_silent_node_ends_when_it_is_cancelled()
    {
        using var system = ActorSystem.Create("fetch");
        using var over = new CancellationTokenSource();
        var offsets = new ConcurrentQueue<long>();
        byte[] nothing = [];
        IActorRef silent = system.ActorOf(Props.Create(() => new LossyServer(nothing, int.MaxValue, offsets)));
        NodeSettings settings = TestCluster.With("dmlc.chunk-timeout = 20ms");
        Task fetch = new BlobFetch(silent, new Blob(), settings, over.Token).RunAsync(LostAfter, 1 << 20, _ => { });

        // By itself it never gives up.
        await TestCluster.Until(() => fetch.IsCompleted || offsets.Count(offset => offset == LostAfter) > 5);
        Assert.False(fetch.IsCompleted);
        await over.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => fetch.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    private sealed class LossyServer : ReceiveActor
    {
        public LossyServer(byte[] content, int losses, ConcurrentQueue<long> offsets) =>
            Receive<GetChunk>(request =>
            {
                offsets.Enqueue(request.Offset);
                if (request.Offset >= LostAfter && losses-- > 0)
                    return;
                Sender.Tell(new Chunk { Content = ByteString.CopyFrom(content, (int)request.Offset, request.Length) });
            });
    }
}
