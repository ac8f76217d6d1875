using Dmlc.Storage;

namespace Dmlc.Cli.Review;

/// <summary>The files that a review writes. None need be there yet.</summary>
internal sealed record ReviewFiles(string Answers, string Approved, string Model)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);

    public string Notes => Answers + ".review.json";

    /// <summary>
    /// Keeps any other review of these answers from writing until it is disposed. The lock is the system's, and so ends
    /// with its process. Its file stays, since deleting that would let two reviews lock two files of one name.
    /// </summary>
    public IDisposable Lock()
    {
        string answers = RealPath.Of(Answers);
        string path = Path.Combine(Path.GetDirectoryName(answers)!, $".{Path.GetFileName(answers)}.lock");
        for (TimeSpan waited = TimeSpan.Zero; ; waited += Pause)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0);
            }
            catch (IOException) when (waited < Patience && File.Exists(path))
            {
                Thread.Sleep(Pause);
            }
        }
    }
}
