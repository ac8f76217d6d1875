using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Parts a plain transcript into turns. A turn starts with its speaker's label or a time stamp, or after an empty line.
/// </summary>
internal sealed partial class PlainTranscript
{
    private const string Clock = @"\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d{1,3})?";
    private const string Stamp = $@"(?:[\[(<]{Clock}(?: ?-+>? ?{Clock})?[\])>]|\d\d?:\d\d:\d\d(?:[.,]\d{{1,3}})?)";
    private const string Name = @"[\p{L}][\p{L}\p{M}\p{N}_'’.-]{0,24}?(?: [\p{L}\p{N}][\p{L}\p{M}\p{N}_'’.-]{0,24}?){0,2}?";

    private const int FewestTurns = 3;

    /// <summary>The labels that stand on several lines of the sample, each with the mark that ends it.</summary>
    private readonly HashSet<string> recurring;

    private readonly bool hasColonLabels;

    public PlainTranscript(string[] sample)
    {
        Match[] labels = [.. sample.Select(line => Opening().Match(line)).Where(start => start.Groups["name"].Success)];
        recurring = [.. labels.CountBy(KeyOf).Where(label => label.Value > 1).Select(label => label.Key)];
        hasColonLabels = labels.Any(IsColonLabel);
    }

    /// <summary>Whether most paragraphs or a third of all lines open with a stamp, or with one of a few labels.</summary>
    public static bool HasTurns(string[] lines)
    {
        string[] filled = Array.FindAll(lines, line => line.Length > 0);
        int paragraphs = lines.Where((line, at) => line.Length > 0 && (at == 0 || lines[at - 1].Length == 0)).Count();
        bool AreMany(int turns) =>
            turns >= FewestTurns && (turns * 3 >= filled.Length || (paragraphs > 1 && turns * 2 > paragraphs));

        // Most texts are no transcripts, and show that without the cost of the pattern.
        static bool MayOpenTurn(string line) => line.AsSpan(0, Math.Min(line.Length, 40)).ContainsAny(":：;\t.");
        if (!AreMany(filled.Count(MayOpenTurn)) && filled.Length != 2)
            return false;

        Match[] openings = Array.ConvertAll(filled, line => Opening().Match(line));
        if (AreMany(openings.Count(start => start.Groups["time"].Success)))
            return true;

        // A word and its tag look like a label and a turn of one word.
        Match[] labelled = [.. openings.Where(start => start.Groups["name"].Success && !char.IsLower(NameOf(start)[0]))];
        int turnsOfSeveralWords = openings.Zip(filled).Count(one => one.Second.AsSpan(one.First.Length).Contains(' ') && labelled.Contains(one.First));
        int repeated = labelled.CountBy(KeyOf).Where(label => label.Value > 1).Sum(label => label.Value);
        int speakers = labelled.DistinctBy(KeyOf).Count();
        bool isShortDialogue = filled.Length is > 1 and <= 5 && labelled.Count(IsColonLabel) == filled.Length;
        bool takesTurns = AreMany(labelled.Length) && repeated * 2 > labelled.Length;
        bool hasSureLabels = labelled.Count(IsColonLabel) * 2 > labelled.Length || speakers > 1;
        bool hasColumns = filled.Count(line => line.Count('\t') > 1) * 2 > filled.Length && !labelled.Any(IsColonLabel);
        return (isShortDialogue || (takesTurns && hasSureLabels && !hasColumns)) && turnsOfSeveralWords * 3 >= labelled.Length;
    }

    public IEnumerable<Passage> Read(TextInput file)
    {
        var turn = new PassageBuilder(file.Name);
        string? speaker = null;
        bool hasLabels = hasColonLabels || recurring.Count > 0;
        foreach ((long number, string written) in file.Lines())
        {
            string line = written.Trim();
            Match start = Opening().Match(line);
            bool isLabel = start.Groups["name"].Success && IsSpeaker(start);
            Group time = start.Groups["time"];
            if (isLabel || time.Success || line.Length == 0 || (!hasLabels && MayStartTurn(line)))
                yield return turn.Take() with { Speaker = speaker };
            speaker = isLabel ? NameOf(start) : speaker;
            turn.Label = time.Success ? time.Value.Trim('[', ']', '(', ')', '<', '>') : isLabel ? "" : turn.Label;
            turn.Add(line.AsSpan(isLabel ? start.Length : start.Groups["before"].Length), number);
            turn.AddSpace();
        }

        yield return turn.Take() with { Speaker = speaker };
    }

    /// <summary>With no labels, only a small letter shows that a line goes on from the last.</summary>
    private static bool MayStartTurn(string line) => !char.IsLower(line[0]);

    private static string NameOf(Match start) => start.Groups["name"].Value;

    private static string KeyOf(Match start) => NameOf(start) + start.Groups["end"].Value;

    private static bool IsColonLabel(Match start) => start.Groups["end"].Value is ":" or "：";

    /// <summary>A line may also start with "he said:", or with a sentence of one word.</summary>
    private bool IsSpeaker(Match start)
    {
        bool looksLikeName = NameOf(start).Split(' ').All(word => !char.IsLower(word[0]));
        bool isInCapitals = !NameOf(start).Any(char.IsLower) && NameOf(start).Length > 1;
        return (recurring.Contains(KeyOf(start)) && (looksLikeName || IsColonLabel(start)) && (start.Groups["end"].Value != "." || !hasColonLabels || isInCapitals))
            || (looksLikeName && (IsColonLabel(start) || start.Groups["end"].Value == "\t"));
    }

    /// <summary>A line's number and a stamp, and then a label, which may be in bold or have a stamp after it.</summary>
    [GeneratedRegex(
        $@"^(?<before>(?:\d{{1,4}}[.)]?\s+(?=\S+:|{Stamp}))?(?:(?<time>{Stamp})\s*-?\s*)?)"
            + $@"(?:\**(?<name>{Name})\**(?:\s+(?<time>{Stamp}|{Clock}))?"
            + @"(?:(?<end>[:：])\**(?:\s+|$|(?<=：))|(?<end>[;.])(?:\s+|$)|(?<end>\t)\s*|(?<=\d:\d\d\W?)$))?",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Opening();
}
