using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Parts a plain transcript into turns. A turn starts with its speaker's label or a time stamp, or after an empty line.
/// </summary>
internal sealed class PlainTranscript
{
    /// <summary>The labels that stand on several lines of the sample.</summary>
    private readonly HashSet<SpeakerLabel> recurring;

    private readonly bool hasColonLabels;

    /// <summary>Whether every line has a number, even one that goes on with a turn.</summary>
    private readonly bool isNumbered;

    public PlainTranscript(string[] sample)
    {
        SpeakerLabel[] labels = [.. sample.Select(line => LineOpening.Of(line).Label).OfType<SpeakerLabel>()];
        recurring = [.. labels.CountBy(label => label).Where(uses => uses.Value > 1).Select(uses => uses.Key)];
        hasColonLabels = labels.Any(label => label.HasColon);
        isNumbered = sample.All(line => line.Length == 0 || WithoutNumber(line) != line);
    }

    public IEnumerable<Passage> Read(TextInput file)
    {
        var turn = new PassageBuilder(file.Name);
        string? speaker = null;
        bool hasLabels = hasColonLabels || recurring.Count > 0;
        foreach ((long number, string written) in file.Lines())
        {
            string line = isNumbered ? WithoutNumber(written.Trim()) : written.Trim();
            var start = LineOpening.Of(line);
            SpeakerLabel? label = start.Label is { } candidate && IsSpeaker(candidate) ? candidate : null;
            bool isMarked = label is not null || start.Time is not null;

            // With no labels, only a small letter shows that a line goes on from the last.
            if (isMarked || line.Length == 0 || (!hasLabels && !char.IsLower(line[0])))
                yield return turn.Take() with { Speaker = speaker };
            speaker = label?.Name ?? speaker;
            if (isMarked)
                turn.Label = start.Time ?? "";
            turn.Add(line.AsSpan(label is null ? start.StampEnd : start.LabelEnd), number);
            turn.AddSpace();
        }

        yield return turn.Take() with { Speaker = speaker };
    }

    private static string WithoutNumber(string line)
    {
        string rest = line.TrimStart("0123456789".ToCharArray());
        return rest is [' ' or '\t', ..] ? rest.TrimStart() : line;
    }

    /// <summary>A line may also start with "so:", or with a sentence of one word.</summary>
    private bool IsSpeaker(SpeakerLabel label)
    {
        if (label.LooksLikeName && (label.HasColon || label.End == "\t"))
            return true;

        // Someone who speaks once has a label in the style of the others.
        bool HasSameStyle(SpeakerLabel other) =>
            other.End == label.End
            && (label.IsInCapitals ? other.IsInCapitals : label.HasColon && !other.LooksLikeName);
        if (recurring.Any(HasSameStyle))
            return true;
        bool isSentence = label.End == "." && hasColonLabels && !label.IsInCapitals;
        return recurring.Contains(label) && (label.LooksLikeName || label.HasColon) && !isSentence;
    }
}
