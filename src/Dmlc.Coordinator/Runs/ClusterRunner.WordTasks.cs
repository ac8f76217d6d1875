using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Coordinator.Runs;

internal sealed partial class ClusterRunner
{
    /// <summary>Whether the text is so large that sending a word task adds little to its traffic.</summary>
    public bool SendsWordTasks { get; init; }

    /// <summary>
    /// A task goes to one worker, whole. It has many short steps that each need every word's latest shares, and
    /// sending those to all workers would take longer than the work.
    /// </summary>
    public TResult Run<TResult>(WordTask<TResult> task)
    {
        if (!SendsWordTasks || QuickestLargeWorker() is not { } worker)
            return task.Run();
        ByteString result = Ask(worker, task);
        return result.IsEmpty ? task.Run() : WordTaskCodec.ResultOf(task, result);
    }

    private Worker? QuickestLargeWorker()
    {
        Worker[] usable = barrier.Crew.Usable;
        return barrier
            .LastAnswerOrder.Intersect(usable)
            .Concat(usable)
            .FirstOrDefault(worker =>
                WordTaskFitness.IsLargeEnough(worker.Threads, worker.Load.HeapLimit, Threads.Count)
            );
    }

    private ByteString Ask(Worker chosen, WordTask task)
    {
        using StoredBlob request = link.Blobs.Store(WordTaskCodec.Encode(task));
        long Send(long step, Worker worker, int[] partitions, bool isRepeat)
        {
            var message = new RunWordTask
            {
                Run = text.Run,
                Step = step,
                Job = Job,
                Task = request.Blob,
                Threads = Threads.Count,
                Arithmetic = WordTaskFitness.Arithmetic,
            };
            worker.Passes.Tell(message, link.Inbox);
            return message.CalculateSize();
        }

        var placement = Placement.Of(1);
        placement.Settle(partition: 0, chosen);
        ByteString answer = ByteString.Empty;
        var asking = new ClusterStep(statistics.WordTasks, Send, reply => answer = reply.WordTask) { IsUneven = true };
        barrier.Run(placement, asking);
        return answer;
    }
}
