using Dmlc.Cli.Output;
using Dmlc.Coordinator.Http;
using Dmlc.Protocol;

namespace Dmlc.Cli.Tagging;

/// <summary>A tagger on a cluster, which outlasts a coordinator that restarts. Many batches may be under way.</summary>
/// <param name="client">Reaches the coordinator.</param>
/// <param name="setup">A <see cref="TaggerSetup"/>.</param>
/// <param name="patience">How long a batch is tried while the cluster does not answer.</param>
internal sealed class RemoteTagger(CoordinatorClient client, byte[] setup, TimeSpan patience)
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private Task<string>? id;
    private string? lastTrouble;

    public async Task<TaggedBatch> TagAsync(TextBatch batch, CancellationToken cancellation)
    {
        var outage = new Outage();
        for (Task<string>? stale = null; ; await Task.Delay(BetweenTries, cancellation))
        {
            Task<string> current = Id(stale, cancellation);
            try
            {
                return await client.TagAsync(await current, batch, cancellation);
            }
            catch (Exception error)
                when (error is NoAnswerException or GoneException && outage.LengthAt(error) <= patience)
            {
                stale = error is GoneException || current.IsFaulted ? current : null;
                if (error is NoAnswerException && Interlocked.Exchange(ref lastTrouble, error.Message) != error.Message)
                    Terminal.Line($"{error.Message} Trying for {patience.TotalSeconds:F0} s.");
            }
        }
    }

    /// <summary>Of all the batches that find an id stale, only the first sends the tagger again.</summary>
    private Task<string> Id(Task<string>? stale, CancellationToken cancellation)
    {
        lock (gate)
            return id = id is null || id == stale ? client.AddTaggerAsync(setup, cancellation) : id;
    }
}
