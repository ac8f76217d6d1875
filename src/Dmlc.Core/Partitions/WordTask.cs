using Dmlc.Storage;

namespace Dmlc.Partitions;

/// <summary>
/// Work over the vocabulary that reads no text, so that any node can do it. That node's threads share the words.
/// </summary>
internal abstract class WordTask
{
    /// <summary>Writes all that another node needs to do it.</summary>
    public abstract void Write(BinaryOutput output);

    /// <summary>Does it for another node, and writes the result.</summary>
    public abstract void Answer(BinaryOutput output);
}

internal abstract class WordTask<TResult> : WordTask
{
    public abstract TResult Run();

    public abstract TResult ReadResult(BinaryInput input);

    public sealed override void Answer(BinaryOutput output) => WriteResult(Run(), output);

    protected abstract void WriteResult(TResult result, BinaryOutput output);
}
