using System.Diagnostics;

namespace Dmlc.Coordinator.Steps;

/// <summary>Says when a step's requests are to be sent again.</summary>
/// <param name="firstWait">How long the first requests may go unanswered.</param>
internal sealed class ResendTimer(TimeSpan firstWait)
{
    /// <summary>The longest wait, in multiples of the first.</summary>
    private const int MostBackoff = 8;

    private readonly Stopwatch sinceSent = new();
    private int backoff = 1;

    public bool IsDue => sinceSent.Elapsed > backoff * firstWait;

    public void OnSent() => sinceSent.Restart();

    /// <summary>Doubles the wait, since a silent worker is more often busy than its request is lost.</summary>
    public void BackOff() => backoff = Math.Min(2 * backoff, MostBackoff);
}
