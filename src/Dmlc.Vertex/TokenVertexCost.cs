namespace Dmlc.Vertex;

/// <summary>What an actor for each token costs. The benchmark <c>cluster</c> measures both figures.</summary>
internal static class TokenVertexCost
{
    /// <summary>As many tokens as one worker runs as actors in a few seconds.</summary>
    public const long AffordableOnOneWorker = 30_000;

    /// <summary>The heap for a token that has several tags, with room for the collector to work in.</summary>
    private const int BytesPerToken = 1600;

    /// <summary>The heap that a worker needs for everything else, with a small model.</summary>
    private const long OtherBytes = 24 << 20;

    public static long MostTokensIn(long heapLimit) => Math.Max(0, heapLimit - OtherBytes) / BytesPerToken;
}
