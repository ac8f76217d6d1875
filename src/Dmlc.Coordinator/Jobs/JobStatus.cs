using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Coordinator.Cluster;
using Dmlc.Training;

namespace Dmlc.Coordinator.Jobs;

internal enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>The granularity of DMLC's vertices.</summary>
internal enum VertexMode
{
    Auto,
    Token,
    Packed,
}

/// <summary>A job, as the API shows it and as its folder stores it.</summary>
internal sealed record JobStatus(string Id, string Name, JobState State, string? Stage)
{
    public string Method { get; init; } = "";

    /// <summary>It is 0 until the workers have read a text that was not uploaded.</summary>
    public long Tokens { get; init; }

    public VertexMode Vertices { get; init; }

    /// <summary>What was asked for, once <see cref="Vertices"/> has what the coordinator chose.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public VertexMode? AskedVertices { get; init; }

    public int MinWorkers { get; init; } = 1;

    public DateTimeOffset Submitted { get; init; }

    /// <summary>When it first ran. Jobs of releases up to 0.3.0 have neither this nor <see cref="Ended"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? Started { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? Ended { get; init; }

    /// <summary>Why a job that is queued or running is not getting on.</summary>
    public string? Waiting { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether it failed for a fault in its files or options.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool BadInput { get; init; }

    /// <summary>What was detected or skipped in files that the cluster read, and not the client.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Notices { get; init; }

    /// <summary>The SHA-256 of the upload. Jobs of release 0.2.0 have none.</summary>
    public string? Checksum { get; init; }

    /// <summary>What the workers first found in a text that was not uploaded.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TextRead? Text { get; init; }

    /// <summary>Left out of lists of jobs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JobDetails? Details { get; init; }

    [JsonIgnore]
    public bool IsFinished => State is not (JobState.Queued or JobState.Running);

    /// <summary>A text may have a notice for each of a million files, so only the first are kept.</summary>
    public JobStatus WithNotices(IReadOnlyList<string> notices)
    {
        const int Most = 20;
        IEnumerable<string> rest = notices.Count > Most ? [$"There are {notices.Count - Most} more notices."] : [];
        return this with { Notices = notices.Count == 0 ? null : [.. notices.Take(Most), .. rest] };
    }
}

/// <summary>The checksum of a text's words, and the release that split it into those.</summary>
internal sealed record TextRead(string Checksum, string Version);

/// <summary>The course of a job. <paramref name="Current"/> is the unfinished stage, with its curve so far.</summary>
internal sealed record JobDetails(
    Coverage? Coverage,
    IReadOnlyList<StageReport> Stages,
    StageReport? Current,
    int Step,
    double Fraction,
    RunStatistics Statistics
)
{
    public static JobDetails AtStart(RunStatistics statistics) => new(null, [], null, 0, 0, statistics);
}

internal sealed record NodeStatus(
    string Address,
    string Role,
    int Threads,
    int Partitions,
    long Entities,
    long Passes,
    long Supersteps,
    double BusySeconds,
    long HeapBytes,
    long SpilledBytes
)
{
    /// <summary>What its messages to other nodes have held since it joined.</summary>
    public long SentBytes { get; init; }

    public long ReceivedBytes { get; init; }
}

/// <summary>What <c>status --json</c> prints. <paramref name="Workers"/> is how many are up.</summary>
internal sealed record ClusterStatus(
    int Workers,
    IReadOnlyList<JobStatus> Jobs,
    IReadOnlyList<NodeStatus> Nodes,
    string Version
)
{
    /// <summary>The id of the job that has the workers now. A paused one has the state of running too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? CurrentJob { get; init; }
}

internal sealed record ApiError(string Error);

internal sealed record AddedTagger(string Id);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    Converters = [typeof(LowerCase<JobState>), typeof(LowerCase<VertexMode>)]
)]
[JsonSerializable(typeof(ClusterStatus))]
[JsonSerializable(typeof(ApiError))]
[JsonSerializable(typeof(AddedTagger))]
internal sealed partial class ApiJson : JsonSerializerContext;

internal sealed class LowerCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
    where T : struct, Enum;
