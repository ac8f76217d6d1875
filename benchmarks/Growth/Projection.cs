using Dmlc.Benchmarks.Harness;
using Dmlc.Coordinator.Runs;
using Dmlc.Text;

namespace Dmlc.Benchmarks.Growth;

/// <summary>
/// Measures the default method on three sizes of cluster, and projects it to ten billion tokens on separate machines
/// that have one core each. It adds up all that a job waits for in turn.
/// </summary>
internal sealed class Projection
{
    private const int MeasuredMillions = 100;
    private const int SmallerMillions = 20;
    private const double Tokens = 1e10;
    private const double LinkBytesPerSecond = 125e6;
    private const double NetworkRoundTripSeconds = 0.0005;

    /// <summary>
    /// The kept words and the sample of contexts are bounded, at about twice those of the measured text.
    /// </summary>
    private const double ModelGrowth = 2;

    /// <summary>
    /// DMLC's rounds grow by a sixth with five times the text, and so by about half with a hundred times.
    /// </summary>
    private const double RoundsGrowth = 1.5;

    private static readonly int[] MeasuredWorkers = [8, 16, 32];
    private static readonly int[] ProjectedWorkers = [10, 100];

    public required ClusterRates[] Clusters { get; init; }

    public required WordRates PerWord { get; init; }

    /// <summary>The exponent of Heaps's law: the words grow as the tokens to this power.</summary>
    public required double Heaps { get; init; }

    public required double BytesPerToken { get; init; }

    private double MeasuredTokens => Clusters[0].Job.Coverage!.Tokens;

    private double Words => PerWord.Words * Math.Pow(Tokens / MeasuredTokens, Heaps);

    /// <summary>The words that the coordinator got in the measured job: those of each half of its text.</summary>
    private double MeasuredWordsReceived => 2 * PerWord.Words * Math.Pow(0.5, Heaps);

    /// <summary>
    /// Rounds run on the workers until few tokens are open, and those are a smaller share of a larger text.
    /// </summary>
    private double Rounds
    {
        get
        {
            List<long> open = Clusters[0].Job.Stages.Single(stage => stage.Name == "dmlc").OpenTokens!;
            return RoundsGrowth * open.Count(tokens => tokens * Tokens / MeasuredTokens > ClusterRunner.MostTailTokens);
        }
    }

    public static async Task RunAsync(Bench bench)
    {
        string[] job = Scale.Job(bench, MeasuredMillions);
        await bench.DmlcAsync(["train", .. job, "--model", bench.File("expected")]);
        Vocabulary text = WordRates.WordsOf(job[0]);
        Vocabulary smaller = WordRates.WordsOf(Scale.Job(bench, SmallerMillions)[0]);
        var perWord = WordRates.Measure(text, dictionaryFile: job[^1]);

        // The nodes inherit this, and so each takes one core for its whole machine.
        Environment.SetEnvironmentVariable("DOTNET_PROCESSOR_COUNT", "1");
        List<ClusterRates> clusters = [];
        foreach (int workers in MeasuredWorkers)
            clusters.Add(await ClusterRates.MeasureAsync(bench, job, workers));

        new Projection
        {
            Clusters = [.. clusters],
            PerWord = perWord,
            Heaps = Math.Log(perWord.Words / smaller.Words.Count) / Math.Log(text.Tokens / (double)smaller.Tokens),
            BytesPerToken = new FileInfo(job[0]).Length / (double)text.Tokens,
        }.Print(bench);
    }

    /// <summary>How many links lie between the coordinator and the farthest worker of its two trees.</summary>
    private static int DepthOf(int workers) => (int)Math.Ceiling(Math.Log2((workers / 2.0) + 1));

    private void Print(Bench bench)
    {
        bench.Heading(
            $"auto on {MeasuredMillions} million tokens, with the bytes of train",
            [
                .. (string[])["Workers", "Coordinator, s", "Its link, MB", "Mean worker, s"],
                .. (string[])["Busiest worker's link, MB", "Word tasks, s", "A round's hop, ms"],
            ]
        );
        foreach (ClusterRates rates in Clusters)
        {
            bench.Row(
                rates.Workers,
                rates.CoordinatorSeconds,
                rates.CoordinatorBytes / 1e6,
                rates.WorkerSeconds,
                rates.BusiestWorkerBytes / 1e6,
                rates.WordTaskSeconds,
                rates.HopSeconds * 1e3
            );
        }

        (double perToken, double fixedSeconds) = FitWorkers();
        bench.Heading(
            "Rates, and the larger job's size",
            ["µs a token", "Fixed s", "Million words", "Bytes each", "Merge, µs", "Choice, µs", "Rounds on the workers"]
        );
        (_, double bytes, double merge, double choice) = PerWord;
        bench.Row(perToken * 1e6, fixedSeconds, Words / 1e6, bytes, merge * 1e6, choice * 1e6, (int)Rounds);

        bench.Heading("Ten billion tokens, projected, in seconds", "Part", "10 workers", "100 workers");
        (string Name, double Seconds)[][] parts = Array.ConvertAll(ProjectedWorkers, PartsOn);
        foreach (((string name, double few), (_, double many)) in parts[0].Zip(parts[1]))
            bench.Row(name, few, many);
        double[] totals = Array.ConvertAll(parts, column => column.Sum(part => part.Seconds));
        bench.Row("In all", totals[0], totals[1]);
        bench.Row("Times as fast", 1.0, totals[0] / totals[1]);
    }

    /// <summary>A worker's time as a line over the tokens of its share, by least squares.</summary>
    private (double PerToken, double Fixed) FitWorkers()
    {
        double ShareOf(ClusterRates rates) => MeasuredTokens / rates.Workers;
        double meanShare = Clusters.Average(ShareOf);
        double meanSeconds = Clusters.Average(rates => rates.WorkerSeconds);
        double covariance = Clusters.Sum(rates => (ShareOf(rates) - meanShare) * (rates.WorkerSeconds - meanSeconds));
        double slope = covariance / Clusters.Sum(rates => Math.Pow(ShareOf(rates) - meanShare, 2));
        return (slope, Math.Max(0, meanSeconds - (slope * meanShare)));
    }

    private (string Name, double Seconds)[] PartsOn(int workers)
    {
        int depth = DepthOf(workers);
        (double perToken, double fixedSeconds) = FitWorkers();

        // At each level a node takes the words of two children, each of which has half as much text under it.
        double wordsOnPath = Enumerable.Range(1, depth).Sum(level => 2 * Words * Math.Pow(0.5, level * Heaps));
        double measuredWordSeconds =
            (MeasuredWordsReceived * PerWord.MergeSeconds) + (PerWord.Words * PerWord.ChoiceSeconds);
        double coordinatorSeconds = Clusters.Average(rates => rates.CoordinatorSeconds) - measuredWordSeconds;

        // Each level has a table whole before it passes it on, and its link carries what the coordinator's does.
        double taskBytes = Clusters.Average(rates => rates.WordTaskBytes);
        double tableBytes =
            Clusters.Average(rates => rates.CoordinatorBytes) - taskBytes - (MeasuredWordsReceived * PerWord.Bytes);
        double hopSeconds = Clusters.Average(rates => rates.HopSeconds) + NetworkRoundTripSeconds;
        return
        [
            ("Fetching the text", Tokens * BytesPerToken / workers / LinkBytesPerSecond),
            ("Work on tokens", Tokens * perToken / workers),
            ("Merging the words", wordsOnPath * (PerWord.MergeSeconds + (PerWord.Bytes / LinkBytesPerSecond))),
            ("Choosing the words to keep", Words * PerWord.ChoiceSeconds),
            ("Word tasks", ModelGrowth * Clusters.Average(rates => rates.WordTaskSeconds)),
            ("Other work on the model", ModelGrowth * (fixedSeconds + coordinatorSeconds)),
            ("Tables and counts on links", ModelGrowth * (taskBytes + (depth * tableBytes)) / LinkBytesPerSecond),
            ("The latency of rounds", Rounds * depth * hopSeconds),
        ];
    }
}
