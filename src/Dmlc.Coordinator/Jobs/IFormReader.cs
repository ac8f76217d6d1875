using Dmlc.Training;

namespace Dmlc.Coordinator.Jobs;

/// <summary>A field of a form that submits a job.</summary>
/// <param name="Name">As the client sent it.</param>
/// <param name="Value">Its text, or for a file the path where the coordinator has put that.</param>
/// <param name="FileName">What the client calls the file; null if it is none.</param>
internal sealed record FormField(string Name, string Value, string? FileName);

/// <summary>Reads a form's files as <c>dmlc submit</c> would read them with the same flags.</summary>
internal interface IFormReader
{
    /// <param name="fields">In the order in which they came.</param>
    /// <param name="scratchFolder">Takes what does not fit in memory.</param>
    /// <param name="notice">Gets what was detected in the files.</param>
    /// <param name="cancellation">Fires when the client has gone.</param>
    /// <exception cref="InputException">A field or a file cannot be used.</exception>
    Workload Read(
        IReadOnlyList<FormField> fields,
        string scratchFolder,
        Action<string> notice,
        CancellationToken cancellation
    );
}
