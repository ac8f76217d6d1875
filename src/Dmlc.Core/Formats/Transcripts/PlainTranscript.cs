using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Parts a plain transcript into turns. A turn starts with its speaker's label or a time stamp, or after an empty line.
/// </summary>
internal sealed class PlainTranscript
{
    private const int FewestTurns = 3;
    private const int MostLinesOfShortDialogue = 5;

    /// <summary>The labels that stand on several lines of the sample.</summary>
    private readonly HashSet<SpeakerLabel> recurring;

    private readonly bool hasColonLabels;

    public PlainTranscript(string[] sample)
    {
        SpeakerLabel[] labels = [.. sample.Select(line => LineOpening.Of(line).Label).OfType<SpeakerLabel>()];
        recurring = [.. labels.CountBy(label => label).Where(uses => uses.Value > 1).Select(uses => uses.Key)];
        hasColonLabels = labels.Any(label => label.HasColon);
    }

    /// <summary>
    /// Whether most paragraphs or a third of all lines open with a stamp, or with one of a few labels.
    /// </summary>
    public static bool HasTurns(string[] lines)
    {
        string[] filled = Array.FindAll(lines, line => line.Length > 0);
        int paragraphs = lines.Where((line, at) => line.Length > 0 && (at == 0 || lines[at - 1].Length == 0)).Count();
        bool AreMany(int turns) =>
            turns >= FewestTurns && (turns * 3 >= filled.Length || (paragraphs > 1 && turns * 2 > paragraphs));

        // Most texts are no transcripts, and show that without the cost of the pattern.
        static bool MayOpenTurn(string line) => line.AsSpan(0, Math.Min(line.Length, 40)).ContainsAny(":：;\t.");
        bool mayBeOneExchange = filled.Length == 2 && Array.TrueForAll(filled, line => line.AsSpan().ContainsAny(":："));
        if (!AreMany(filled.Count(MayOpenTurn)) && !mayBeOneExchange)
            return false;

        LineOpening[] openings = Array.ConvertAll(filled, LineOpening.Of);
        if (AreMany(openings.Count(start => start.Time is not null)))
            return true;

        // A word and its tag look like a label and a turn of one word.
        LineOpening[] turns = Array.FindAll(openings, start => start.Label is { } it && !char.IsLower(it.Name[0]));
        int turnsOfSeveralWords = turns.Count(turn => turn.Line.AsSpan(turn.LabelEnd).Contains(' '));
        if (turnsOfSeveralWords * 3 < turns.Length)
            return false;

        SpeakerLabel[] labels = Array.ConvertAll(turns, turn => turn.Label!);
        bool isAllLabelled = labels.Count(label => label.HasColon) == filled.Length;
        bool isShortDialogue = filled.Length is > 1 and <= MostLinesOfShortDialogue && isAllLabelled;
        return isShortDialogue || (AreMany(labels.Length) && AreSpeakers(labels, filled));
    }

    public IEnumerable<Passage> Read(TextInput file)
    {
        var turn = new PassageBuilder(file.Name);
        string? speaker = null;
        bool hasLabels = hasColonLabels || recurring.Count > 0;
        foreach ((long number, string written) in file.Lines())
        {
            string line = written.Trim();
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

    /// <summary>
    /// Speakers take turns. A table's first column may repeat too, and so may a sentence of one word.
    /// </summary>
    private static bool AreSpeakers(SpeakerLabel[] labels, string[] filledLines)
    {
        int[] turnsOfEach = [.. labels.CountBy(label => label).Select(uses => uses.Value)];
        int withColon = labels.Count(label => label.HasColon);
        bool mostRecur = turnsOfEach.Where(turns => turns > 1).Sum() * 2 > labels.Length;
        bool areSure = withColon * 2 > labels.Length || turnsOfEach.Length > 1;
        bool isTable = withColon == 0 && filledLines.Count(line => line.Count('\t') > 1) * 2 > filledLines.Length;
        return mostRecur && areSure && !isTable && !MayBeTitles(labels);
    }

    /// <summary>A few lines of any text may start with "Mr." or "Mrs.", but only speakers keep changing.</summary>
    private static bool MayBeTitles(SpeakerLabel[] labels)
    {
        const int FewestChanges = 5;
        if (labels.Count(label => label is { End: ".", IsInCapitals: false }) * 2 <= labels.Length)
            return false;
        int changes = labels.Zip(labels.Skip(1)).Count(pair => pair.First != pair.Second);
        return changes < FewestChanges || changes * 4 < labels.Length * 3;
    }

    /// <summary>A line may also start with "he said:", or with a sentence of one word.</summary>
    private bool IsSpeaker(SpeakerLabel label)
    {
        if (label.LooksLikeName && (label.HasColon || label.End == "\t"))
            return true;

        // In a play, a small part has its one label in the style of the others.
        if (label.IsInCapitals && recurring.Any(other => other.IsInCapitals && other.End == label.End))
            return true;
        bool isSentence = label.End == "." && hasColonLabels && !label.IsInCapitals;
        return recurring.Contains(label) && (label.LooksLikeName || label.HasColon) && !isSentence;
    }
}
