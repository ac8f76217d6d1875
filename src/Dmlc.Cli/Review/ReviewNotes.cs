using System.Text.Json;
using Dmlc.Asking;
using Dmlc.Storage;

namespace Dmlc.Cli.Review;

/// <summary>What a review keeps beside the answers, so that a restart goes on where it stopped.</summary>
/// <param name="Skipped">The words that the user passed over.</param>
/// <param name="Verdicts">The spot check of each text, by a fingerprint of that text.</param>
internal sealed record ReviewNotes(string[] Skipped, Dictionary<string, Verdict[]> Verdicts)
{
    /// <summary>
    /// By answered word: how many of its tokens the answer corrected. Release 0.3.0 did not keep this.
    /// </summary>
    public Dictionary<string, long>? Corrected { get; init; }

    public static ReviewNotes Load(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), ReviewJson.Default.ReviewNotes)
                    ?? throw new JsonException()
                : new ReviewNotes([], []);
        }
        catch (JsonException)
        {
            throw new InputException(
                path,
                "this file of skipped words and spot checks is damaged. Delete it to start those again. "
                    + "The answers are not in it."
            );
        }
    }

    public void Save(string path) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, ReviewJson.Default.ReviewNotes));
}
