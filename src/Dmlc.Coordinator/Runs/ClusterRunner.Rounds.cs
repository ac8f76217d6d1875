using System.IO.Hashing;
using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Steps;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Coordinator.Runs;

internal sealed partial class ClusterRunner
{
    /// <summary>
    /// The tail of a cover has at most so many open tokens, and one in so many of those at the start.
    /// </summary>
    public const int MostTailTokens = 400_000,
        TailOneIn = 4;

    /// <summary>
    /// DMLC's supersteps. The workers' replicas are merged into the label counter, from which each round is read. Most
    /// rounds come after most tokens are fixed, and cost less than their barrier would. So packed vertices then hand
    /// over what is still open, and that <i>tail</i> runs here.
    /// </summary>
    private sealed class Rounds(ClusterRunner runner, CoverProblem problem, TextView view, long cover) : ICoverRounds
    {
        /// <summary>Stands in the checkpoint where a round has the key of its label, which is never negative.</summary>
        private const long HandOverKey = -1;

        private readonly Tally changes = new(0);

        /// <summary>What each round so far has changed, if the workers are to have copies of that.</summary>
        private readonly List<CounterState> wholeRounds = [];

        /// <summary>The branches that were asked last. Their workers know all labels but the latest.</summary>
        private HashSet<Branch> upToDate = [];

        private PackedVertices? tail;
        private long openTokens;
        private long openAtStart;

        public required StoredBlob Setup { get; init; }

        public required long ProblemHash { get; init; }

        /// <summary>The counter names its updates by partition, so the text keeps one cut for all rounds.</summary>
        private Placement Layout => field ??= runner.Layout();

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
            if (runner.link.Settings.ReplicatesCounter)
                wholeRounds.Add(WholeRound(chosen.Count));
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
            runner.link.Release(runs: false);
        }

        private void RunRound(IReadOnlyList<Label> chosen)
        {
            // The late reply to an earlier pass has no counter.
            void Merge(StepResult result)
            {
                if (result.Counter is { } replica)
                    runner.Counter.Merge(replica);
            }

            RunSuperstep(chosen, handsOver: false, Merge);
            CounterState round = runner.Counter.ReadAsync(chosen.Count, runner.Cancellation).GetAwaiter().GetResult();
            if (round.Epoch != cover || round.Updates is not [{ Start: 0 } whole] || whole.End != Layout.Count)
                throw new InvalidOperationException($"The label counter lacks a part of round {chosen.Count}.");
            whole.Changes.AddTo(changes.Sparse);
        }

        private CounterState WholeRound(int round) =>
            new()
            {
                Epoch = cover,
                Round = round,
                Partitions = Layout.Count,
                Updates = { new CounterUpdate { End = Layout.Count, Changes = CountsCodec.Encode(changes.Sparse) } },
            };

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
            using StoredBlob latest = LogOf(chosen, rounds: 1);
            StoredBlob? whole = null;
            HashSet<Branch> asked = [];
            Order OrderFor(Branch branch)
            {
                asked.Add(branch);
                StoredBlob log = upToDate.Contains(branch) ? latest : whole ??= LogOf(chosen, rounds: int.MaxValue);
                var round = new Superstep
                {
                    Text = view,
                    Cover = cover,
                    Partitions = Layout.Count,
                    Problem = Setup.Blob,
                    TokenVertices = runner.UsesTokenVertices,
                    Round = chosen.Count,
                    Log = log.Blob,
                    HandsOver = handsOver,
                };
                return runner.text.OrderOf(new Order { Superstep = round });
            }

            try
            {
                StepCosts costs = runner.statistics.Rounds;
                runner.barrier.Run(Layout, new ClusterStep(costs, OrderFor, merge) { IsMergeIdempotent = !handsOver });
                upToDate = asked;
            }
            finally
            {
                whole?.Dispose();
            }
        }

        /// <summary>The log of at most so many of the latest rounds.</summary>
        private StoredBlob LogOf(IReadOnlyList<Label> chosen, int rounds)
        {
            CoverLog log = PassCodec.Encode(chosen.TakeLast(rounds));
            log.Counts.Add(wholeRounds.TakeLast(rounds));
            return runner.link.Blobs.Wrap(log);
        }
    }
}
