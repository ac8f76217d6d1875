using Dmlc.Coordinator.Cluster;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Steps;

/// <summary>Sends a step's request for some partitions to their worker, and returns its size in bytes.</summary>
internal delegate long SendStep(long step, Worker worker, int[] partitions, bool isRepeat);

/// <summary>A pass or a round, as the barrier runs it.</summary>
/// <param name="Costs">Where its time and traffic are added up.</param>
/// <param name="Send">Asks a worker.</param>
/// <param name="Merge">Takes in a worker's result.</param>
internal sealed record ClusterStep(StepCosts Costs, SendStep Send, Action<StepResult> Merge)
{
    /// <summary>Whether a result may be merged twice or late. If so, the barrier filters out none.</summary>
    public bool IsMergeIdempotent { get; init; }

    /// <summary>Whether the workers' shares may differ so much that their times show no straggler.</summary>
    public bool IsUneven { get; init; }
}
