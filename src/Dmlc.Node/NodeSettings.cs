using Akka.Configuration;
using Dmlc.Text;

namespace Dmlc.Node;

/// <summary>
/// A node's configuration: the user's HOCON files over config/node.conf, where each setting is explained.
/// </summary>
internal sealed class NodeSettings
{
    /// <summary>The most that a page of the label counter holds. Gossip packs several into a frame.</summary>
    public const int CounterPageBytes = 24_000;

    private const int SmallestFrame = 128_000;

    /// <summary>Room in a frame for addresses, the envelope, and a message's other fields.</summary>
    private const int FrameOverhead = 32_000;

    public NodeSettings(Config overrides)
    {
        using var defaults = new StreamReader(typeof(NodeSettings).Assembly.GetManifestResourceStream("node.conf")!);
        Config known = ConfigurationFactory.ParseString(defaults.ReadToEnd());
        Config = overrides.WithFallback(known);
        IEnumerable<string> given = overrides.HasPath("dmlc")
            ? overrides.GetConfig("dmlc").AsEnumerable().Select(item => "dmlc." + item.Key)
            : [];
        if (given.FirstOrDefault(name => !known.HasPath(name)) is { } stray)
        {
            throw new InputException(
                $"The setting {InputException.Quote(stray)} does not exist. See config/node.conf for those that do."
            );
        }

        HelloInterval = Duration("dmlc.hello-interval");
        WorkerTimeout = Duration("dmlc.worker-timeout");
        DownAfter = Duration("dmlc.down-after");
        CoordinatorTimeout = Duration("dmlc.coordinator-timeout");
        ResendAfter = Duration("dmlc.resend-after");
        ChunkTimeout = Duration("dmlc.chunk-timeout");
        StallAfter = Duration("dmlc.stall-after");
        StragglerAfter = Duration("dmlc.straggler-after");
        MakeWayAfter = Duration("dmlc.make-way-after");
        UploadTimeout = Duration("dmlc.upload-timeout");
        MostTokenVertices = Read<long?>(
            "dmlc.most-token-vertices",
            path => Config.GetString(path) == "auto" ? null : Config.GetLong(path),
            value => value is null or >= 0,
            "a whole number, or auto"
        );
        WordTasksFrom = Read("dmlc.word-tasks-from", path => Config.GetLong(path), value => value >= 0, "a count");
        ReplicatesCounter = Read("dmlc.replicate-counter", path => Config.GetBoolean(path), _ => true, "on or off");
        MaxUpload = Size("dmlc.max-upload", 1);
        MaxQueue = Read("dmlc.max-queue", path => Config.GetInt(path), value => value > 0, "a whole number above 0");
        MaxCheckpoint = Size("dmlc.max-checkpoint", 0);
        UsesTls = Read("dmlc.tls.enabled", path => Config.GetBoolean(path), _ => true, "on or off");
        ChunkBytes =
            (int)Math.Min(Size("akka.remote.dot-netty.tcp.maximum-frame-size", SmallestFrame), 1 << 26) - FrameOverhead;
    }

    public Config Config { get; }

    public TimeSpan HelloInterval { get; }

    public TimeSpan WorkerTimeout { get; }

    public TimeSpan DownAfter { get; }

    public TimeSpan CoordinatorTimeout { get; }

    public TimeSpan ResendAfter { get; }

    public TimeSpan ChunkTimeout { get; }

    public TimeSpan StallAfter { get; }

    public TimeSpan StragglerAfter { get; }

    public TimeSpan MakeWayAfter { get; }

    public TimeSpan UploadTimeout { get; }

    /// <summary>Null if it follows the number of workers.</summary>
    public long? MostTokenVertices { get; }

    public long WordTasksFrom { get; }

    public bool ReplicatesCounter { get; }

    public long MaxUpload { get; }

    public int MaxQueue { get; }

    public long MaxCheckpoint { get; }

    public bool UsesTls { get; }

    /// <summary>The most content that one message may carry.</summary>
    public int ChunkBytes { get; }

    /// <summary>Reads HOCON files, of which a later one overrides an earlier.</summary>
    public static NodeSettings Load(IEnumerable<string> paths) =>
        new(paths.Aggregate(Config.Empty, (earlier, path) => Parse(path).WithFallback(earlier)));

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

    private TimeSpan Duration(string path) =>
        Read(
            path,
            key => Config.GetTimeSpan(key, allowInfinite: false),
            value => value > TimeSpan.Zero,
            "a time above 0, such as 5s"
        );

    private long Size(string path, long least) =>
        Read(
            path,
            key => Config.GetByteSize(key) ?? -1,
            value => value >= least,
            $"a size of at least {least} bytes, such as 512MiB"
        );

    private static T Read<T>(string path, Func<string, T> read, Func<T, bool> isValid, string expected)
    {
        try
        {
            if (read(path) is var value && isValid(value))
                return value;
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or OverflowException
                        or NotSupportedException
                        or ArgumentException
                        or ConfigurationException
            )
        {
            // Reported below, like a value out of range.
        }
        throw new InputException($"The setting {path} cannot be used. Give {expected}.");
    }
}
