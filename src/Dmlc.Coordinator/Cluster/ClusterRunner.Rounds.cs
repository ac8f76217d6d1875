using System.IO.Hashing;
using Dmlc.Grammars;
using Dmlc.Minimization;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Runners;
using Dmlc.Storage;
using Dmlc.Vertex;
using Google.Protobuf;

namespace Dmlc.Coordinator.Cluster;

internal sealed partial class ClusterRunner
{
    /// <summary>
    /// DMLC's supersteps. The workers' deltas are merged into the label counter, from which each round is read.
    /// </summary>
    private sealed class Rounds : ICoverRounds
    {
        private readonly ClusterRunner runner;
        private readonly StoredBlob problem;
        private readonly Blob? through;
        private readonly ulong problemHash;
        private readonly long cover;
        private readonly LabelCounter counter;
        private readonly Tally changes = new(0);
        private readonly Dictionary<int, Worker> upToDate = [];
        private Placement? layout;

        public Rounds(ClusterRunner runner, CoverProblem problem, Blob? through)
        {
            (this.runner, this.through) = (runner, through);
            ByteString encoded = PassCodec.Encode(problem).ToByteString();
            (this.problem, problemHash) = (runner.link.Blobs.Store(encoded), XxHash3.HashToUInt64(encoded.Span));
            cover = runner.link.NextNumber();
            counter = new LabelCounter(runner.Counter, cover);
        }

        public Tally Step(IReadOnlyList<Label> chosen)
        {
            long last = chosen.Count == 0 ? 0 : CountMap.Key(chosen[^1].Left, chosen[^1].Right);
            runner.Recall(SeededHash.Of((long)problemHash, chosen.Count, last), changes, () => RunSuperstep(chosen));
            return changes;
        }

        public void Dispose()
        {
            problem.Dispose();
            counter.Close();
            runner.link.Release(runs: false);
        }

        private void RunSuperstep(IReadOnlyList<Label> chosen)
        {
            ClusterLink link = runner.link;
            Placement fixedLayout = layout ??= runner.Layout();
            using StoredBlob latest = link.Blobs.Wrap(PassCodec.Encode(chosen.TakeLast(1)));
            StoredBlob? whole = null;
            try
            {
                var step = new Step(runner.statistics.Rounds, Send, Merge) { IsMergeIdempotent = true };
                runner.barrier.Run(fixedLayout, step);
            }
            finally
            {
                whole?.Dispose();
            }

            IEnumerable<int> all = Enumerable.Range(0, fixedLayout.Count);
            CounterPageState round = counter.ReadAsync(chosen.Count, all, runner.Cancellation).GetAwaiter().GetResult();
            foreach (CounterUpdate update in round.Updates)
                update.Changes.AddTo(changes.Sparse);

            long Send(long step, Worker worker, int[] partitions, bool isRepeat)
            {
                bool mayLag = isRepeat || partitions.Any(partition => upToDate.GetValueOrDefault(partition) != worker);
                Array.ForEach(partitions, partition => upToDate[partition] = worker);
                var message = new Superstep
                {
                    Run = runner.run,
                    Job = runner.Job,
                    Step = step,
                    Cover = cover,
                    Shard = worker.Shard,
                    Shares = { partitions.Select(fixedLayout.ShareOf) },
                    Corpus = runner.corpus.Blob,
                    Respelling = through,
                    Problem = problem.Blob,
                    TokenVertices = runner.UsesTokenVertices,
                    Round = chosen.Count,
                    Log = (mayLag ? whole ??= link.Blobs.Wrap(PassCodec.Encode(chosen)) : latest).Blob,
                };
                link.Region.Tell(message, link.Inbox);
                return message.CalculateSize();
            }
        }

        /// <summary>The late reply to an earlier pass has no delta.</summary>
        private void Merge(StepResult result)
        {
            if (result.Delta is { } delta)
                counter.Merge(delta);
        }
    }
}
