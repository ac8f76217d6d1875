using System.Diagnostics;

namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Counts the workers that each partition has lost in a row. Work that crashes its workers may get a few steps further
/// with each, so a streak ends only after many steps or a long time with no loss.
/// </summary>
/// <param name="longTime">With one step done, this long without a loss ends the streaks.</param>
internal sealed class LossStreaks(TimeSpan longTime)
{
    private const int ManySteps = 10;

    private readonly Dictionary<int, int> losses = [];
    private long lastLoss;
    private int stepsSince;

    public void OnStepEnded() => stepsSince = Math.Min(ManySteps, stepsSince + 1);

    /// <summary>Notes that these partitions have lost their worker, and returns the longest of their streaks.</summary>
    public int Add(int[] partitions)
    {
        if (partitions.Length == 0)
            return 0;
        if (stepsSince == ManySteps || (stepsSince > 0 && Stopwatch.GetElapsedTime(lastLoss) > longTime))
            losses.Clear();
        (lastLoss, stepsSince) = (Stopwatch.GetTimestamp(), 0);
        return partitions.Max(partition => losses[partition] = losses.GetValueOrDefault(partition) + 1);
    }
}
