namespace Dmlc.Coordinator.Steps;

/// <summary>
/// Counts the workers that each partition has lost in a row. Work that crashes its workers may get a few steps further
/// with each, so a streak ends only after many steps or a long time with no loss.
/// </summary>
/// <param name="longTime">With one step done, this long without a loss ends the streaks.</param>
/// <param name="clock">Measures that time.</param>
internal sealed class LossStreaks(TimeSpan longTime, TimeProvider clock)
{
    private const int ManySteps = 10;

    private readonly Dictionary<int, int> losses = [];
    private long lastLoss;
    private long stepsSinceLoss;

    private bool HaveStreaksEnded =>
        stepsSinceLoss >= ManySteps || (stepsSinceLoss > 0 && clock.GetElapsedTime(lastLoss) > longTime);

    public void OnStepEnded() => stepsSinceLoss++;

    /// <summary>Notes that these partitions have lost their worker, and returns the longest of their streaks.</summary>
    public int Add(int[] partitions)
    {
        if (partitions.Length == 0)
            return 0;
        if (HaveStreaksEnded)
            losses.Clear();
        lastLoss = clock.GetTimestamp();
        stepsSinceLoss = 0;
        foreach (int partition in partitions)
            losses[partition] = losses.GetValueOrDefault(partition) + 1;
        return partitions.Max(partition => losses[partition]);
    }
}
