using Akka.Actor;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Storage;

namespace Dmlc.Vertex;

/// <summary>
/// One token, running Algorithm 2 of Ravi, Vassilvitskii and Rastogi (2014). As in Pregel, what a neighbour
/// sends in one superstep is only stored, and is read in the next.
/// </summary>
internal sealed class TokenVertex(WorkerResources worker) : UntypedActor
{
    private Create self = null!;
    private Neighbourhood now;
    private Neighbourhood? counted;
    private (int Previous, int Own, int Next) tentative = (VertexRules.NoTag, VertexRules.NoTag, VertexRules.NoTag);

    private CoverProblem Problem => self.Graph.Problem;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Create create:
                CreateVertex(create);
                break;
            case PossibleTags tags:
                now = tags.FromPrevious ? now with { Previous = tags.Kind } : now with { Next = tags.Kind };
                break;
            case UpdateCounter:
                CountLabels();
                break;
            case Propose propose:
                AssignTentatively(propose.Label, propose.Attempt);
                break;
            case TentativeTag { FromPrevious: true } choice:
                tentative.Previous = choice.Tag;
                break;
            case TentativeTag choice:
                tentative.Next = choice.Tag;
                break;
            case Confirm confirm:
                ConfirmAssignment(confirm.Label);
                break;
            default:
                Context.Stop(Self);
                break;
        }
    }

    protected override void PreStart() => worker.CountEntities(1);

    protected override void PostStop() => worker.CountEntities(-1);

    /// <summary>
    /// Steps 3 and 5: graph creation and message passing. Tags also go backward, since step 8 needs both neighbours'.
    /// </summary>
    private void CreateVertex(Create create)
    {
        self = create;
        now = new Neighbourhood(
            create.IsFirst ? Problem.Boundary : now.Previous,
            create.Kind,
            create.IsLast ? Problem.Boundary : now.Next
        );
        Vote(Send(!create.IsFirst, !create.IsLast, fromPrevious => new PossibleTags(fromPrevious, now.Own)));
    }

    /// <summary>
    /// Step 6: counter update. A pair is counted by its right vertex, or by its left once the right has left the graph.
    /// </summary>
    private void CountLabels()
    {
        var changes = new CountMap(capacity: 4);
        bool countsNext = counted is { } before ? !Problem.IsOpen(before.Next) : self.IsLast;
        if (counted is { } withdrawn)
            Offer(withdrawn, countsNext, -1, changes);
        Offer(now, countsNext, 1, changes);
        counted = now;
        Vote(0, changes);

        // Section 5.1: a vertex with one tag plays no further part.
        if (!Problem.IsOpen(now.Own))
            Context.Stop(Self);
    }

    /// <summary>
    /// Steps 8 and 9: tentative and random assignment, for the label that step 7 read from the counter.
    /// </summary>
    private void AssignTentatively(Label label, int attempt)
    {
        Roles roles = VertexRules.RolesOf(Problem, label, now.Previous, now.Own, now.Next);
        tentative.Own = VertexRules.Tentative(Problem, label, roles, attempt, self.Position);
        bool tellsPrevious = roles.HasFlag(Roles.Right) && Problem.IsOpen(now.Previous);
        bool tellsNext = roles.HasFlag(Roles.Left) && Problem.IsOpen(now.Next);
        Vote(Send(tellsPrevious, tellsNext, fromPrevious => new TentativeTag(fromPrevious, tentative.Own)));
    }

    /// <summary>Step 10: confirmed assignment, and step 5 again for a vertex whose tags it changed.</summary>
    private void ConfirmAssignment(Label label)
    {
        // A neighbour may already have sent its new tags, so this reads those of the last counter update.
        Neighbourhood before = counted!.Value;
        bool previousIsOpen = Problem.IsOpen(before.Previous),
            nextIsOpen = Problem.IsOpen(before.Next);
        int previousTag = previousIsOpen ? tentative.Previous : before.Previous;
        int nextTag = nextIsOpen ? tentative.Next : before.Next;
        bool confirmed = VertexRules.Confirms(label, previousTag, tentative.Own, nextTag);
        if (confirmed)
            now = now with { Own = tentative.Own };
        tentative = (VertexRules.NoTag, VertexRules.NoTag, VertexRules.NoTag);
        bool tellsPrevious = confirmed && previousIsOpen;
        bool tellsNext = confirmed && nextIsOpen;
        Vote(Send(tellsPrevious, tellsNext, fromPrevious => new PossibleTags(fromPrevious, now.Own)));
    }

    private void Offer(Neighbourhood kinds, bool withNext, int times, CountMap changes)
    {
        var offers = OfferSums.Take(Problem);
        offers.Add(Problem, kinds.Previous, kinds.Own, times, changes);
        if (withNext)
            offers.Add(Problem, kinds.Own, kinds.Next, times, changes);
        offers.MoveTo(changes);
        changes.Add(LabelKey.OpenTokens, Problem.IsOpen(kinds.Own) ? times : 0);
    }

    private int Send(bool toPrevious, bool toNext, Func<bool, object> message)
    {
        if (toPrevious)
            self.Graph.Send(self.Position - 1, message(false));
        if (toNext)
            self.Graph.Send(self.Position + 1, message(true));
        return (toPrevious ? 1 : 0) + (toNext ? 1 : 0);
    }

    private void Vote(int sent, CountMap? changes = null) =>
        self.Graph.Combiner.Tell(new Vote(self.Position, now.Own, sent, changes));

    /// <summary>The kinds of a vertex and its neighbours.</summary>
    private readonly record struct Neighbourhood(int Previous, int Own, int Next);
}
