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

    /// <summary>A leaf of the tree has the least traffic of its own.</summary>
    private Worker? QuickestLargeWorker()
    {
        Worker[] usable = barrier.Crew.Usable;
        return barrier
            .QuickestLeaves()
            .Intersect(usable)
            .Concat(usable)
            .FirstOrDefault(worker =>
                WordTaskFitness.IsLargeEnough(worker.Threads, worker.Load.HeapLimit, Threads.Count)
            );
    }

    private ByteString Ask(Worker chosen, WordTask task)
    {
        using StoredBlob request = link.Blobs.Store(WordTaskCodec.Encode(task));
        var asked = new RunWordTask
        {
            Task = request.Blob,
            Threads = Threads.Count,
            Arithmetic = WordTaskFitness.Arithmetic,
        };
        Order? order = null;
        Order OrderFor(Branch _) => order = text.OrderOf(new Order { WordTask = asked });

        var placement = Placement.Of(1);
        placement.Settle(partition: 0, chosen);
        var shown = new TaskProgress();
        void ShowProgress()
        {
            if (placement.OwnerOf(0).Load.Task is not { } reported || reported.Step != order?.Step)
                return;
            if (reported.Done > shown.Done)
                task.OnStep?.Invoke(reported.Done, reported.Parts);
            if (reported.Loops > shown.Loops)
                ShowLoop();
            shown = reported;
        }

        ByteString answer = ByteString.Empty;
        var asking = new ClusterStep(statistics.WordTasks, OrderFor, reply => answer = reply.WordTask)
        {
            IsUneven = true,
            WhileWaiting = ShowProgress,
        };
        barrier.Run(placement, asking);
        return answer;
    }

    /// <summary>
    /// Moves the job's progress as the start of a loop on its own threads would, and a part of that loop.
    /// </summary>
    private void ShowLoop()
    {
        const double Part = 0.25;
        Threads.OnProgress?.Invoke(0);
        Threads.OnProgress?.Invoke(Part);
    }
}
