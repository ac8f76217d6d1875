using Dmlc.Coordinator.Cluster;
using Dmlc.Coordinator.Runs;
using Dmlc.EmWorkers;
using Dmlc.Lexical;
using Dmlc.Node;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Training.WordTasks;

namespace Dmlc.Tests.Cluster;

/// <summary>The work over words that a worker does for the coordinator.</summary>
public class WordTaskTests : InFolder
{
    private static readonly int Cores = Environment.ProcessorCount;

    private readonly string[] story = [InRepository("samples/story.txt"), "--dict", InRepository("samples/words.csv")];

    [Theory]
    [InlineData]
    [InlineData("--answers", "answers.tsv", "--tagged", "tagged.txt")]
    [InlineData("--dict", "struck.tsv", "--tagged", "many.txt")]
    [InlineData("--unknown", "suffix")]
    [InlineData("rare-words.txt")]
    public async Task A_worker_does_all_three_tasks_and_the_bytes_are_those_of_train(params string[] more)
    {
        Write("answers.tsv", "boats\tPLURAL\t3\nboats\tVERB\t1\n");
        Write("tagged.txt", "The/DET boats/PLURAL sail/VERB ./PUNCT\n");
        Write("struck.tsv", "boats\tPLURAL\t0\n");
        Write("many.txt", string.Concat(Enumerable.Repeat("The/DET boats/PLURAL sail/MOVE ./PUNCT\n", 60)));
        Write("openers.txt", "Zorble boats sail .\nQuenting Zorble sails .\nBrindled Vassel sails .\n");
        // More words than are kept, in an alphabet with the dotless i.
        string Word(int number) => string.Concat($"{number}".Select(digit => "ıIkalmeros"[digit - '0']));
        File.WriteAllLines(PathOf("rare-words.txt"), Enumerable.Range(0, 31_500).Select(n => $"the {Word(n)} ."));
        await using TestCluster cluster = await StartAsync("dmlc.word-tasks-from = 0", workerThreads: [1, Cores]);

        Assert.Equal(3, TasksSentFor(cluster, ["openers.txt", .. more, .. story]));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("dmlc.word-tasks-from = 0", false)]
    public async Task The_coordinator_keeps_the_tasks_of_a_small_text_or_of_small_workers(string setting, bool isLarge)
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, setting);
        long heap = (isLarge ? 4L : 1L) << 30;
        _ = cluster.AddWorker(change: options => options with { Threads = Cores, HeapLimit = heap });
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == 1);

        Assert.Equal(0, TasksSentFor(cluster, story));
    }

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(1, 0, false)]
    [InlineData(0, 1, false)]
    public async Task A_worker_with_fewer_threads_or_other_arithmetic_declines(int moreThreads, uint flip, bool tries)
    {
        await using TestCluster cluster = await StartAsync("", workerThreads: [1]);
        var task = new RunWordTask
        {
            Task = new Blob(),
            Threads = 1 + moreThreads,
            Arithmetic = WordTaskFitness.Arithmetic ^ flip,
        };
        var order = new Order { Run = cluster.Coordinator.Link.NextNumber(), WordTask = task };
        var work = new OwnWork(order, [], CancellationToken.None);

        cluster.Workers[0].Current.Value.System.ActorSelection("/user/" + PassWorker.Name).Tell(work);

        // The task is empty, so an attempt at it fails.
        Assert.Equal(tries, await Record.ExceptionAsync(() => work.Result) is not null);
    }

    [Fact]
    public async Task The_job_s_progress_moves_while_a_worker_does_a_task()
    {
        await using TestCluster cluster = await StartAsync("dmlc.word-tasks-from = 0", workerThreads: [Cores]);
        WorkerResources worker = cluster.Workers[0].Current.Value.Resources;
        using var toy = Toy.Random(new Random(1));
        using ClusterRunner runner = cluster.Runner(toy, sendsWordTasks: true);
        var released = new TaskCompletionSource();
        for (int thread = 0; thread < Cores; thread++)
            _ = worker.Compute.RunAsync(released.Task.Wait);
        var study = new WordStudy(toy.Lexicon, AutoConstants.Default, WordThreads.One());
        List<(int, int)> steps = [];
        var task = new InflectionTask(study) { OnStep = (done, parts) => steps.Add((done, parts)) };
        runner.Threads.OnProgress = _ => released.TrySetResult();

        Task running = Task.Run(() => runner.Run(task));
        await TestCluster.Until(() => worker.TaskProgress is not null);
        worker.TaskProgress = new TaskProgress(worker.TaskProgress) { Loops = 1, Done = 2, Parts = 5 };

        await running.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal([(2, 5)], steps);
    }

    private async Task<TestCluster> StartAsync(string overrides, int[] workerThreads)
    {
        TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 0, overrides);
        foreach (int threads in workerThreads)
            _ = cluster.AddWorker(change: options => options with { Threads = threads, HeapLimit = 4L << 30 });
        await TestCluster.Until(() => cluster.Coordinator.Link.Workers.Length == workerThreads.Length);
        return cluster;
    }

    private long TasksSentFor(TestCluster cluster, string[] job)
    {
        Dmlc(["train", .. job, "--model", "trained"]).Succeeded();
        Dmlc(["submit", .. job, "--model", "submitted", "--vertices", "packed", .. cluster.Flags]).Succeeded();

        Assert.Equal(Bytes("trained"), Bytes("submitted"));
        RunStatistics statistics = cluster.Coordinator.Queue.All[0].Detailed().Details.Statistics;
        Assert.Empty(statistics.SetAside);
        return statistics.WordTasks.Steps;
    }
}
