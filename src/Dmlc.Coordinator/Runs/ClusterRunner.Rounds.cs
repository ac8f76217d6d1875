using System.IO.Hashing;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Vertex;
using Google.Protobuf;

namespace Dmlc.Coordinator.Runs;

internal sealed partial class ClusterRunner
{
    /// <summary>
    /// DMLC's supersteps. The workers' deltas are merged into the label counter, from which each round is read. Most
    /// rounds come after most tokens are fixed, and cost less than their barrier would. So packed vertices then hand
    /// over what is still open, and that <i>tail</i> runs here.
    /// </summary>
    private sealed class Rounds(ClusterRunner runner, CoverProblem problem, TextView view, long cover) : ICoverRounds
    {
        /// <summary>The tail has at most so many open tokens, and one in so many of those at the start.</summary>
        private const int MostTailTokens = 400_000,
            TailOneIn = 4;

        /// <summary>Stands in the checkpoint where a round has the key of its label, which is never negative.</summary>
        private const long HandOverKey = -1;

        private readonly LabelCounter counter = new(runner.Counter, cover);
        private readonly Tally changes = new(0);

        /// <summary>By partition: the worker that was last asked for it, and so knows the earlier labels.</summary>
        private readonly Dictionary<int, Worker> upToDate = [];

        private Placement? layout;
        private PackedVertices? tail;
        private long openTokens;
        private long openAtStart;

        public required StoredBlob Setup { get; init; }

        public required long ProblemHash { get; init; }

        public static Rounds Start(ClusterRunner runner, CoverProblem problem, TextView view)
        {
            ByteString encoded = PassCodec.Encode(problem).ToByteString();
            return new Rounds(runner, problem, view, cover: runner.link.NextNumber())
            {
                Setup = runner.link.Blobs.Store(encoded),
                ProblemHash = (long)XxHash3.HashToUInt64(encoded.Span),
            };
        }

        public Tally Step(IReadOnlyList<Label> chosen)
        {
            if (tail is not null)
            {
                runner.Cancellation.ThrowIfCancellationRequested();
                changes.Clear();
                tail.Apply(chosen[^1], changes.Sparse);
                return changes;
            }

            long labelKey = chosen.Count == 0 ? 0 : CountMap.Key(chosen[^1].Left, chosen[^1].Right);
            runner.Recall(SeededHash.Of(ProblemHash, chosen.Count, labelKey), changes, () => RunRound(chosen));
            openTokens += changes.Sparse[LabelKey.OpenTokens];
            openAtStart = Math.Max(openAtStart, openTokens);
            bool areFewOpen = openTokens > 0 && openTokens <= Math.Min(MostTailTokens, openAtStart / TailOneIn);
            if (areFewOpen && !runner.UsesTokenVertices)
                StartTail(chosen);
            return changes;
        }

        public void Dispose()
        {
            tail?.Dispose();
            Setup.Dispose();
            counter.Close();
            runner.link.Release(runs: false);
        }

        private void RunRound(IReadOnlyList<Label> chosen)
        {
            // The late reply to an earlier pass has no delta.
            void Merge(StepResult result)
            {
                if (result.Delta is { } delta)
                    counter.Merge(delta);
            }

            RunSuperstep(chosen, handsOver: false, Merge);
            IEnumerable<int> all = Enumerable.Range(0, layout!.Count);
            CounterPageState round = counter.ReadAsync(chosen.Count, all, runner.Cancellation).GetAwaiter().GetResult();
            foreach (CounterUpdate update in round.Updates)
                update.Changes.AddTo(changes.Sparse);
        }

        private void StartTail(IReadOnlyList<Label> chosen)
        {
            var open = new Tally(0);
            void HandOver() => RunSuperstep(chosen, handsOver: true, result => result.Counts.AddTo(open));
            runner.Recall(SeededHash.Of(ProblemHash, chosen.Count, HandOverKey), open, HandOver);
            runner.link.Release(runs: false);

            // It is small, and so stays in memory.
            tail = new PackedVertices(problem, OpenStretches.Of(problem, open), new Scratch(long.MaxValue / 2));
        }

        private void RunSuperstep(IReadOnlyList<Label> chosen, bool handsOver, Action<StepResult> merge)
        {
            ClusterLink link = runner.link;

            // The counter names its updates by partition, so the text keeps one cut for all rounds.
            layout ??= runner.Layout();
            using StoredBlob latest = link.Blobs.Wrap(PassCodec.Encode(chosen.TakeLast(1)));
            StoredBlob? whole = null;
            try
            {
                var step = new ClusterStep(runner.statistics.Rounds, Send, merge) { IsMergeIdempotent = !handsOver };
                runner.barrier.Run(layout, step);
            }
            finally
            {
                whole?.Dispose();
            }

            long Send(long step, Worker worker, int[] partitions, bool isRepeat)
            {
                // A worker that has the partitions up to the last round needs only the latest label.
                bool mayLag = isRepeat || partitions.Any(partition => upToDate.GetValueOrDefault(partition) != worker);
                if (mayLag)
                    whole ??= link.Blobs.Wrap(PassCodec.Encode(chosen));
                foreach (int partition in partitions)
                    upToDate[partition] = worker;

                var message = new Superstep
                {
                    Run = runner.text.Run,
                    Job = runner.Job,
                    Step = step,
                    Cover = cover,
                    Shard = worker.Shard,
                    Shares = { partitions.Select(layout.ShareOf) },
                    Text = view,
                    Problem = Setup.Blob,
                    TokenVertices = runner.UsesTokenVertices,
                    Round = chosen.Count,
                    Log = mayLag ? whole!.Blob : latest.Blob,
                    HandsOver = handsOver,
                };
                link.Region.Tell(message, link.Inbox);
                return message.CalculateSize();
            }
        }
    }
}
