using System.Diagnostics;
using System.Globalization;

namespace Dmlc.Benchmarks.Harness;

/// <summary>
/// A finished process. Memory is in mebibytes: the resident peak, and the highest anonymous part seen, if that was
/// watched.
/// </summary>
internal sealed record Measured(
    double Seconds,
    double PeakMemory,
    double AnonymousMemory,
    string Output,
    string Errors
)
{
    /// <summary>Its processor time, in the program and in the system.</summary>
    public double ProcessorSeconds { get; init; }

    /// <summary>The most mebibytes of scratch files that it had at once, if its memory was watched.</summary>
    public double ScratchFiles { get; init; }
}

/// <summary>
/// What every benchmark has: the executable, the tasks, a folder that is removed afterwards, and somewhere to print.
/// </summary>
internal sealed class Bench(string dmlc, string? corpora, Action<string> print) : IDisposable
{
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(20);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dmlc-bench-");

    public string Dmlc => dmlc;

    public string? Plots { get; init; }

    public string Corpora => corpora ?? throw new InvalidOperationException("This benchmark needs --corpora.");

    public string[] Tasks =>
        [.. Directory.GetDirectories(Corpora).Select(task => Path.GetFileName(task)).Order(StringComparer.Ordinal)];

    public static void Check(bool holds, string claim)
    {
        if (!holds)
            throw new InvalidOperationException("This does not hold: " + claim);
    }

    public string File(string name) => Path.Combine(folder.FullName, name);

    public string TaskFile(string task, string name) => Path.Combine(Corpora, task, name);

    /// <summary>The arguments that name a task's text and dictionary.</summary>
    public string[] Input(string task) => [TaskFile(task, "raw.txt"), "--dict", TaskFile(task, "dict.tsv")];

    public bool SameBytes(string first, string second) =>
        System.IO.File.ReadAllBytes(File(first)).AsSpan().SequenceEqual(System.IO.File.ReadAllBytes(File(second)));

    public void Print(string line) => print(line);

    public void Row(params object?[] cells) =>
        print(
            "| "
                + string.Join(
                    " | ",
                    cells.Select(cell =>
                        cell is double value ? value.ToString("N2", CultureInfo.InvariantCulture) : cell
                    )
                )
                + " |"
        );

    public void Heading(string title, params string[] columns)
    {
        print($"\n## {title}\n");
        Row(columns);
        print(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public void Plot(string name, string svg)
    {
        if (Plots is not null)
            System.IO.File.WriteAllText(Path.Combine(Plots, name), svg);
    }

    public Task<Measured> DmlcAsync(params string[] arguments) => RunAsync([dmlc, .. arguments]);

    /// <summary>The run of median time, with the most memory of any.</summary>
    public async Task<Measured> MedianAsync(int runs, string[] command, bool watchesMemory = false)
    {
        List<Measured> all = [];
        while (all.Count < runs)
            all.Add(await RunAsync(command, watchesMemory));
        return all.OrderBy(run => run.Seconds).ElementAt(runs / 2) with
        {
            PeakMemory = all.Max(run => run.PeakMemory),
            AnonymousMemory = all.Max(run => run.AnonymousMemory),
        };
    }

    /// <param name="command">The program and its arguments.</param>
    /// <param name="watchesMemory">
    /// Whether to sample the anonymous memory and the scratch files, which takes a little time from the run.
    /// </param>
    public async Task<Measured> RunAsync(string[] command, bool watchesMemory = false)
    {
        string report = File(Path.GetRandomFileName());
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["-f", "%M %U %S", "-o", report, .. command])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        (Task<string> output, Task<string> errors) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        double anonymous = 0,
            scratch = 0;
        while (!process.WaitForExit(250))
        {
            foreach (string child in watchesMemory ? RunningProcess.ChildrenOf(process.Id) : [])
            {
                anonymous = Math.Max(anonymous, RunningProcess.Memory(child, "RssAnon"));
                scratch = Math.Max(scratch, RunningProcess.ScratchFiles(child));
            }

            if (Stopwatch.GetElapsedTime(start) > LongestRun)
                process.Kill(entireProcessTree: true);
        }
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Check(process.ExitCode == 0, $"{string.Join(' ', command)} succeeds. {await errors}");
        double[] usage = [.. System.IO.File.ReadAllText(report).Split(' ').Select(RunningProcess.Number)];
        return new Measured(seconds, usage[0] / 1024, anonymous, await output, await errors)
        {
            ProcessorSeconds = usage[1] + usage[2],
            ScratchFiles = scratch,
        };
    }

    public void Dispose() => folder.Delete(recursive: true);
}
