namespace Dmlc.Partitions;

/// <summary>
/// Work over the vocabulary that reads no text, so that any node can do it. That node's threads share the words.
/// Each task has its wire form in <c>WordTaskCodec</c>, of the project Dmlc.Protocol.
/// </summary>
internal abstract class WordTask
{
    /// <summary>Told how many steps are done, and of how many.</summary>
    public Action<int, int>? OnStep { get; set; }
}

internal abstract class WordTask<TResult> : WordTask
{
    public abstract TResult Run();
}
