using Akka.Actor;

namespace Dmlc.Vertex;

/// <summary>Collects the votes of one batch of vertices.</summary>
internal sealed class Combiner : UntypedActor
{
    private Expect expected = new(0);
    private List<Vote> votes = [];

    protected override void OnReceive(object message)
    {
        if (message is Expect expect)
            (expected, votes) = (expect, new List<Vote>(expect.Count));
        else
            votes.Add((Vote)message);
        if (votes.Count == expected.Count)
            expected.Votes.TrySetResult(votes);
    }

    public sealed record Expect(int Count)
    {
        public TaskCompletionSource<List<Vote>> Votes { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
