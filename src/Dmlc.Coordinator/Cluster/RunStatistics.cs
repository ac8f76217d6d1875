namespace Dmlc.Coordinator.Cluster;

/// <summary>What the steps of one kind have cost.</summary>
internal sealed record StepCosts
{
    public long Steps { get; set; }

    public long BytesSent { get; set; }

    public long BytesReceived { get; set; }

    /// <summary>From first request to last reply.</summary>
    public double Seconds { get; set; }

    /// <summary>The part of that in which the job's thread was sending or merging, and not waiting.</summary>
    public double CoordinatorSeconds { get; set; }
}

/// <summary>How a job has used the cluster since the coordinator last started it.</summary>
internal sealed record RunStatistics
{
    public StepCosts Passes { get; init; } = new();

    public StepCosts Rounds { get; init; } = new();

    public StepCosts WordTasks
    {
        get => field ??= new();
        init;
    }

    public int Partitions { get; set; }

    /// <summary>How many workers have answered a request.</summary>
    public int WorkersUsed { get; set; }

    /// <summary>Partitions that another worker had to take up and replay.</summary>
    public long MovedPartitions { get; set; }

    /// <summary>Requests that were sent again for lack of a reply.</summary>
    public long ResentRequests { get; set; }

    /// <summary>How many times a worker was taken out of the tree, to be asked directly.</summary>
    public long Detached { get; set; }

    /// <summary>Steps that were taken from the checkpoint after a restart.</summary>
    public long ReplayedSteps { get; set; }

    public long VertexMessages { get; set; }

    /// <summary>A sentence for each time that a worker was set aside.</summary>
    public IReadOnlyList<string> SetAside
    {
        get => field ?? [];
        set;
    }
}
