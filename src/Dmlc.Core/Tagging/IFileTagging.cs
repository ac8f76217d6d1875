using Dmlc.Readers;

namespace Dmlc.Tagging;

/// <summary>Tags files one after another, here or elsewhere, and writes them out in that order.</summary>
internal interface IFileTagging : IDisposable
{
    /// <summary>Reads all of a source. <paramref name="onEnd"/> is called once it has been written.</summary>
    void Tag(SentenceSource source, TaggedFile file, Action onEnd);

    /// <summary>Writes what is still to come.</summary>
    void Finish();
}

/// <summary>Tags on the threads of this process.</summary>
internal sealed class LocalTagging(Model model, int threads, CancellationToken cancellation) : IFileTagging
{
    public void Tag(SentenceSource source, TaggedFile file, Action onEnd)
    {
        int writers = source.IsShort || file.Approvals is not null ? 1 : threads;
        source.Run(
            [.. Enumerable.Range(0, writers).Select(_ => model.Morphology.NewWriter(model, file))],
            cancellation
        );
        onEnd();
    }

    public void Finish() { }

    public void Dispose() { }
}
