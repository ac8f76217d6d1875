using Akka.Configuration;
using Dmlc.Input;

namespace Dmlc.Node;

/// <summary>
/// A node's configuration: the user's HOCON files over config/node.conf, where each setting is explained.
/// </summary>
internal sealed class NodeSettings
{
    private const int SmallestFrame = 128_000;
    private const int LargestFrameUsed = 1 << 26;

    /// <summary>Room in a frame for addresses, the envelope, and a message's other fields.</summary>
    private const int FrameOverhead = 32_000;

    public required Config Config { get; init; }

    public required TimeSpan HelloInterval { get; init; }

    public required TimeSpan WorkerTimeout { get; init; }

    public required TimeSpan DownAfter { get; init; }

    public required TimeSpan CoordinatorTimeout { get; init; }

    public required TimeSpan ResendAfter { get; init; }

    public required TimeSpan ChunkTimeout { get; init; }

    public required TimeSpan StallAfter { get; init; }

    public required TimeSpan StragglerAfter { get; init; }

    public required TimeSpan MakeWayAfter { get; init; }

    public required TimeSpan UploadTimeout { get; init; }

    /// <summary>Null if it follows the number of workers.</summary>
    public required long? MostTokenVertices { get; init; }

    /// <summary>The fewest workers that form a tree.</summary>
    public required long TreeFrom { get; init; }

    public required long WordTasksFrom { get; init; }

    public required bool ReplicatesCounter { get; init; }

    public required long MaxUpload { get; init; }

    public required int MaxQueue { get; init; }

    public required long MaxCheckpoint { get; init; }

    public required bool UsesTls { get; init; }

    /// <summary>The most content that one message may carry.</summary>
    public required int ChunkBytes { get; init; }

    /// <summary>Reads HOCON files, of which a later one overrides an earlier.</summary>
    public static NodeSettings Load(IEnumerable<string> paths) =>
        From(paths.Aggregate(Config.Empty, (earlier, path) => Parse(path).WithFallback(earlier)));

    /// <exception cref="InputException">A setting does not exist, or its value cannot be used.</exception>
    public static NodeSettings From(Config overrides)
    {
        Config defaults = Defaults();
        RefuseUnknown(overrides, defaults);
        Config config = overrides.WithFallback(defaults);
        var read = new SettingReader(config);
        return new NodeSettings
        {
            Config = config,
            HelloInterval = read.Duration("dmlc.hello-interval"),
            WorkerTimeout = read.Duration("dmlc.worker-timeout"),
            DownAfter = read.Duration("dmlc.down-after"),
            CoordinatorTimeout = read.Duration("dmlc.coordinator-timeout"),
            ResendAfter = read.Duration("dmlc.resend-after"),
            ChunkTimeout = read.Duration("dmlc.chunk-timeout"),
            StallAfter = read.Duration("dmlc.stall-after"),
            StragglerAfter = read.Duration("dmlc.straggler-after"),
            MakeWayAfter = read.Duration("dmlc.make-way-after"),
            UploadTimeout = read.Duration("dmlc.upload-timeout"),
            MostTokenVertices = read.CountOr("auto", "dmlc.most-token-vertices"),
            TreeFrom = read.CountOr("never", "dmlc.tree-from") ?? long.MaxValue,
            WordTasksFrom = read.Count("dmlc.word-tasks-from"),
            ReplicatesCounter = read.Switch("dmlc.replicate-counter"),
            MaxUpload = read.Size("dmlc.max-upload", least: 1),
            MaxQueue = read.Positive("dmlc.max-queue"),
            MaxCheckpoint = read.Size("dmlc.max-checkpoint", least: 0),
            UsesTls = read.Switch("dmlc.tls.enabled"),
            ChunkBytes = RoomIn(read.Size("akka.remote.dot-netty.tcp.maximum-frame-size", SmallestFrame)),
        };
    }

    private static int RoomIn(long frameBytes) => (int)Math.Min(frameBytes, LargestFrameUsed) - FrameOverhead;

    private static Config Defaults()
    {
        using var reader = new StreamReader(typeof(NodeSettings).Assembly.GetManifestResourceStream("node.conf")!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }

    /// <summary>HOCON takes any name, so a misspelled setting would otherwise be ignored.</summary>
    private static void RefuseUnknown(Config overrides, Config defaults)
    {
        if (!overrides.HasPath("dmlc"))
            return;
        IEnumerable<string> given = overrides.GetConfig("dmlc").AsEnumerable().Select(item => "dmlc." + item.Key);
        if (given.FirstOrDefault(name => !defaults.HasPath(name)) is { } stray)
        {
            throw new InputException(
                $"The setting {InputException.Quote(stray)} does not exist. See config/node.conf for those that do."
            );
        }
    }

    private static Config Parse(string path)
    {
        using var reader = new StreamReader(InputPaths.Open(path));
        try
        {
            return ConfigurationFactory.ParseString(reader.ReadToEnd());
        }
        catch (Exception error) when (error is not IOException)
        {
            throw new InputException(
                path,
                "this is not valid HOCON: "
                    + $"{InputException.Printable(string.Join(' ', error.Message.Split('\n').Take(2)))}. "
                    + "Compare it with config/node.conf."
            );
        }
    }
}
