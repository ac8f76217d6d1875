using Akka.Actor;
using Akka.TestKit;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Vertex;

namespace Dmlc.Tests.Cluster;

/// <summary>Real vertices, with probes in place of the shard region between them and of their combiner.</summary>
public sealed class TokenVertexTests : PatientTestKit
{
    private const int D = 0,
        N = 1,
        V = 2;
    private const int The = 0,
        Can = 1,
        Rusts = 2;

    private readonly TestProbe region;
    private readonly TestProbe combiner;
    private readonly Graph graph;
    private readonly IActorRef[] vertices;
    private readonly int nounOrVerb;

    public TokenVertexTests()
    {
        using var toy = Toy.Of("the can rusts", "the:D can:N,V rusts:N,V");
        var problem = CoverProblem.Plain(toy.Candidates, 1);
        nounOrVerb = problem.KindOf(toy.Stream[2]);
        (region, combiner) = (CreateTestProbe(), CreateTestProbe());
        graph = new Graph(problem, region, combiner, "token");
        var worker = new WorkerResources(null, null, null, Serilog.Log.Logger) { HeapLimit = 0 };
        vertices = [.. Enumerable.Range(0, 3).Select(_ => Sys.ActorOf(Props.Create(() => new TokenVertex(worker))))];
    }

    private int Boundary => graph.Problem.Boundary;

    [Fact]
    public void A_label_is_proposed_confirmed_and_counted_message_by_message()
    {
        CreateGraph();
        var label = new Label(N, V);

        vertices[Can].Tell(new Propose(label, 0));
        Deliver(Rusts, new TentativeTag(FromPrevious: true, N));
        ExpectVote(Can, nounOrVerb, sent: 1);
        vertices[Rusts].Tell(new Propose(label, 0));
        Deliver(Can, new TentativeTag(FromPrevious: false, V));
        ExpectVote(Rusts, nounOrVerb, sent: 1);

        vertices[Can].Tell(new Confirm(label));
        Deliver(Rusts, new PossibleTags(FromPrevious: true, N));
        ExpectVote(Can, N, sent: 1);
        vertices[Rusts].Tell(new Confirm(label));
        Deliver(Can, new PossibleTags(FromPrevious: false, V));
        ExpectVote(Rusts, V, sent: 1);

        ExpectCounts(Can, N, (Open(D, nounOrVerb), -1), (Fixed(D, N), 1), (LabelKey.OpenTokens, -1));
        ExpectCounts(
            Rusts,
            V,
            (Open(nounOrVerb, nounOrVerb), -1),
            (Open(nounOrVerb, Boundary), -1),
            (Fixed(N, V), 1),
            (Fixed(V, Boundary), 1),
            (LabelKey.OpenTokens, -1)
        );
        ExpectToLeave(Can);
        ExpectToLeave(Rusts);
        region.ExpectNoMsg(TimeSpan.Zero);
    }

    [Fact]
    public void A_tentative_tag_that_the_neighbour_does_not_meet_is_not_confirmed()
    {
        CreateGraph();
        var label = new Label(N, V);

        vertices[Can].Tell(new Propose(label, 0));
        region.ExpectMsg<ToEntity>();
        ExpectVote(Can, nounOrVerb, sent: 1);
        vertices[Can].Tell(new TentativeTag(FromPrevious: false, N));
        vertices[Can].Tell(new Confirm(label));

        ExpectVote(Can, nounOrVerb, sent: 0);
        region.ExpectNoMsg(TimeSpan.Zero);
    }

    private static long Open(int left, int right) => LabelKey.Of(left, right, isOpen: true);

    private static long Fixed(int left, int right) => LabelKey.Of(left, right, isOpen: false);

    /// <summary>Round 0, in which each vertex tells its neighbours its tags, and then counts.</summary>
    private void CreateGraph()
    {
        vertices[The].Tell(new Create(graph, The, D, IsFirst: true, IsLast: false));
        Deliver(Can, new PossibleTags(FromPrevious: true, D));
        ExpectVote(The, D, sent: 1);
        vertices[Can].Tell(new Create(graph, Can, nounOrVerb, IsFirst: false, IsLast: false));
        Deliver(The, new PossibleTags(FromPrevious: false, nounOrVerb));
        Deliver(Rusts, new PossibleTags(FromPrevious: true, nounOrVerb));
        ExpectVote(Can, nounOrVerb, sent: 2);
        vertices[Rusts].Tell(new Create(graph, Rusts, nounOrVerb, IsFirst: false, IsLast: true));
        Deliver(Can, new PossibleTags(FromPrevious: false, nounOrVerb));
        ExpectVote(Rusts, nounOrVerb, sent: 1);

        ExpectCounts(The, D, (Fixed(Boundary, D), 1));
        ExpectCounts(Can, nounOrVerb, (Open(D, nounOrVerb), 1), (LabelKey.OpenTokens, 1));
        ExpectCounts(
            Rusts,
            nounOrVerb,
            (Open(nounOrVerb, nounOrVerb), 1),
            (Open(nounOrVerb, Boundary), 1),
            (LabelKey.OpenTokens, 1)
        );
        ExpectToLeave(The);
    }

    /// <summary>Expects a vertex to have sent this message to this neighbour, and hands it over.</summary>
    private void Deliver(int to, object message)
    {
        region.ExpectMsg(new ToEntity($"token{to}", message));
        vertices[to].Tell(message);
    }

    private void ExpectVote(int from, int kind, int sent) => combiner.ExpectMsg(new Vote(from, kind, sent, null));

    private void ExpectCounts(int of, int kind, params (long Key, long Change)[] expected)
    {
        vertices[of].Tell(new UpdateCounter());
        Vote vote = combiner.ExpectMsg<Vote>();
        (long[] keys, long[] changes) = vote.Changes.Sorted();
        Assert.Equal((of, kind), (vote.Position, vote.Kind));
        Assert.Equal(expected.Order(), keys.Zip(changes));
    }

    private void ExpectToLeave(int vertex)
    {
        Watch(vertices[vertex]);
        ExpectTerminated(vertices[vertex]);
    }
}
