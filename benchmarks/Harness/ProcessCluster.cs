using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Dmlc.Coordinator.Http;
using Dmlc.Coordinator.Jobs;

namespace Dmlc.Benchmarks.Harness;

/// <summary>A coordinator and workers as processes on loopback.</summary>
internal sealed class ProcessCluster : IDisposable
{
    // Below the range from which the system hands out ports, so that no connection takes one while its node is down.
    private const int LowestPort = 10_000,
        PortsInAll = 22_000;

    private static int portsTried = Random.Shared.Next(PortsInAll);

    /// <param name="bench">Has the executable and the folder.</param>
    /// <param name="workers">How many to start.</param>
    /// <param name="settings">HOCON for every node.</param>
    /// <param name="route">
    /// Given a node's number (0 for the coordinator) and port, returns the host that it advertises.
    /// </param>
    /// <param name="workerFlags">Further flags for each worker.</param>
    /// <param name="data">The coordinator's data folder, if not a new one.</param>
    public ProcessCluster(
        Bench bench,
        int workers,
        string settings = "",
        Func<int, int, string>? route = null,
        string[]? workerFlags = null,
        string? data = null
    )
    {
        string folder = Directory.CreateDirectory(bench.File(Path.GetRandomFileName())).FullName,
            config = Path.Combine(folder, "settings.conf");
        File.WriteAllText(config, settings);
        string[] Listen(int node, int port) =>
            [
                "--port",
                Text(port),
                "--host",
                route?.Invoke(node, port) ?? "127.0.0.1",
                "--bind",
                "127.0.0.1",
                "--config",
                config,
            ];

        Port = FreePort();
        Url = $"http://127.0.0.1:{FreePort()}";
        string[] own = Listen(0, Port);
        data ??= Path.Combine(folder, "data");
        Coordinator = new NodeProcess(
            bench.Dmlc,
            ["coordinator", "--http-port", Text(new Uri(Url).Port), "--data", data, .. own]
        );
        Workers =
        [
            .. Enumerable
                .Range(1, workers)
                .Select(node => new NodeProcess(
                    bench.Dmlc,
                    ["worker", "--join", $"{own[3]}:{Port}", .. Listen(node, FreePort()), .. workerFlags ?? []]
                )),
        ];
        Client = new CoordinatorClient(new Uri(Url), null);
    }

    public int Port { get; }

    public string Url { get; }

    public NodeProcess Coordinator { get; }

    public NodeProcess[] Workers { get; }

    public CoordinatorClient Client { get; }

    public string Logs => string.Join('\n', Workers.Prepend(Coordinator).Select(node => node.Log));

    public static int FreePort()
    {
        while (true)
        {
            int port = LowestPort + (Interlocked.Increment(ref portsTried) % PortsInAll);
            try
            {
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // In use: try the next.
            }
        }
    }

    /// <summary>Polls until something holds, through restarts of the coordinator.</summary>
    public async Task<T> AwaitAsync<T>(
        string what,
        Func<Task<T>> poll,
        Func<T, bool> holds,
        int seconds = 120,
        int everyMilliseconds = 20
    )
    {
        for (
            long start = Stopwatch.GetTimestamp();
            Stopwatch.GetElapsedTime(start).TotalSeconds < seconds;
            await Task.Delay(everyMilliseconds)
        )
        {
            try
            {
                if (await poll() is var value && holds(value))
                    return value;
            }
            catch (NoAnswerException)
            {
                // It is starting.
            }
        }
        throw new TimeoutException($"Gave up waiting for {what}.\n{Logs}");
    }

    public Task<ClusterStatus> AwaitAsync(
        string what,
        Func<ClusterStatus, bool> holds,
        int seconds = 120,
        int every = 100
    ) => AwaitAsync(what, () => Client.StatusAsync(CancellationToken.None), holds, seconds, every);

    public Task<ClusterStatus> AwaitWorkersAsync(int count, int seconds = 120) =>
        AwaitAsync($"{count} workers", status => status.Workers == count, seconds);

    public async Task<JobDetails> LastJobAsync() =>
        (
            await Client.JobAsync(
                (await Client.StatusAsync(CancellationToken.None)).Jobs[^1].Id,
                CancellationToken.None
            )
        ).Details!;

    public void Dispose()
    {
        Array.ForEach([Coordinator, .. Workers], node => node.Dispose());
        Client.Dispose();
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
