using System.Diagnostics;
using Akka.Actor;
using Dmlc.Node;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>An order that a worker has passed on to one of its children, until the child's result is here.</summary>
/// <param name="order">As the child gets it.</param>
/// <param name="address">The child's.</param>
/// <param name="relay">This worker's, to which the child replies.</param>
/// <param name="parts">This worker's.</param>
internal sealed class ChildCall(Order order, string address, IActorRef relay, WorkerParts parts)
{
    /// <summary>The first reminder may come at once, and a repeat needs time to be answered.</summary>
    private const int FewestReminders = 3;

    private readonly TaskCompletionSource<Counted> reply = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>
    /// Silence is counted in reminders, so that a pause of this process is not taken for the child's.
    /// </summary>
    private int reminders;

    public int Seat => order.Seat;

    /// <exception cref="BrokenTreeException">The child has been silent for too long.</exception>
    public async Task<TimedResult> RunAsync(CancellationToken over)
    {
        var clock = Stopwatch.StartNew();
        Send();
        Counted counted = await reply.Task.WaitAsync(over).ConfigureAwait(false);
        ByteString result = await parts
            .Worker.Blobs.OpenFromPeerAsync(counted.Result, parts.Settings.WorkerTimeout, over)
            .ConfigureAwait(false);
        return new TimedResult([StepResult.Parser.ParseFrom(result)], counted.SecondsWithTravel(clock.Elapsed));
    }

    public void OnReply(Counted counted) => reply.TrySetResult(counted);

    public void OnSign() => reminders = 0;

    /// <summary>Called once in each interval between a worker's reports.</summary>
    public void Remind()
    {
        if (reply.Task.IsCompleted)
            return;
        reminders++;
        if (reminders > Math.Max(FewestReminders, parts.Settings.WorkerTimeout / parts.Settings.HelloInterval))
            reply.TrySetException(BrokenTreeException.Silent(address));
        else if (reminders > 1)
            Send();
    }

    private void Send() => parts.ActorAt(address, Relay.Name).Tell(order, relay);
}

/// <summary>What some workers have counted, and the seconds that each of them took.</summary>
internal sealed record TimedResult(StepResult[] Parts, float[] Seconds);
