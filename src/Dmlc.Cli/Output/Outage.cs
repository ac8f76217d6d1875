using System.Diagnostics;
using Dmlc.Coordinator.Http;

namespace Dmlc.Cli.Output;

/// <summary>How long the tries of one request have failed. The wait for the first one's answer counts too.</summary>
internal sealed class Outage
{
    private readonly Stopwatch sinceFirstFailure = new();
    private TimeSpan earlierSilence;

    public bool HasBegun => sinceFirstFailure.IsRunning;

    public TimeSpan LengthAt(Exception failure)
    {
        if (!HasBegun)
            earlierSilence = (failure as NoAnswerException)?.Silence ?? TimeSpan.Zero;
        TimeSpan length = earlierSilence + sinceFirstFailure.Elapsed;
        sinceFirstFailure.Start();
        return length;
    }
}
