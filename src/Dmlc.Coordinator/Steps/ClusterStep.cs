using Dmlc.Coordinator.Cluster;
using Dmlc.Protocol;

namespace Dmlc.Coordinator.Steps;

/// <summary>A pass or a round, as the barrier runs it.</summary>
/// <param name="Costs">Where its time and traffic are added up.</param>
/// <param name="OrderFor">Makes the order for a branch. The barrier fills in its step and its seats.</param>
/// <param name="Merge">Takes in a branch's result.</param>
internal sealed record ClusterStep(StepCosts Costs, Func<Branch, Order> OrderFor, Action<StepResult> Merge)
{
    /// <summary>Whether a result may be merged twice or late. If so, the barrier filters out none.</summary>
    public bool IsMergeIdempotent { get; init; }

    /// <summary>Whether the workers' shares may differ so much that their times show no straggler.</summary>
    public bool IsUneven { get; init; }

    /// <summary>Called several times a second while the step lasts.</summary>
    public Action? WhileWaiting { get; init; }
}
