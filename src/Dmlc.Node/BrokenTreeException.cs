namespace Dmlc.Node;

/// <summary>
/// A worker cannot play its part in a tree, though it may well do its own share if it is asked directly.
/// </summary>
/// <param name="suspect">The address of the worker that may be at fault.</param>
/// <param name="suspicion">What that one does, to follow its name in the log.</param>
internal sealed class BrokenTreeException(string suspect, string suspicion) : Exception(suspicion)
{
    public string Suspect => suspect;

    public static BrokenTreeException Silent(string peer) => new(peer, "does not answer another worker in time");
}
