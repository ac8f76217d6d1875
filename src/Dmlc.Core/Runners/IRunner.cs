using Dmlc.Minimization;
using Dmlc.Partitions;

namespace Dmlc.Runners;

/// <summary>All that a training method may ask of the text. Threads and the cluster each implement it.</summary>
internal interface IRunner : IPassRunner, ICoverRunner
{
    /// <summary>The threads of the process that runs the method.</summary>
    ComputeThreads Threads { get; }

    /// <summary>Runs a task in this process, unless the runner has a better place for it.</summary>
    TResult Run<TResult>(WordTask<TResult> task) => task.Run();

    /// <summary>A runner over the same text with fewer words, in place of this one. No pass may have run yet.</summary>
    IRunner Renumbered(Renumbering renumbering);

    /// <summary>A runner over the same text with other word ids, in place of this one.</summary>
    IRunner Respelled(Respelling respelling);
}
