using System.Text.RegularExpressions;

namespace Dmlc.Formats.Transcripts;

/// <summary>What a line of a plain transcript may have before its words: a number, a time stamp and a label.</summary>
/// <param name="Line">All of the line, with no space at its ends.</param>
/// <param name="Time">The stamp without its brackets, or null.</param>
/// <param name="Label">What has the shape of a speaker's label, or null. It may prove to be speech.</param>
/// <param name="StampEnd">Where the line goes on after its number and a stamp that stands first.</param>
/// <param name="LabelEnd">Where it goes on after the label.</param>
internal sealed partial record LineOpening(string Line, string? Time, SpeakerLabel? Label, int StampEnd, int LabelEnd)
{
    private const string Clock = @"\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d{1,3})?";
    private const string BracketedStamp = $@"[\[(<]{Clock}(?: ?-+>? ?{Clock})?[\])>]";
    private const string StampWithHours = @"\d\d?:\d\d:\d\d(?:[.,]\d{1,3})?";
    private const string SecondsOfTurn = @"\d{1,5}\.\d{1,3}\s+\d{1,5}\.\d{1,3}(?=\s+\S+:)";
    private const string Stamp = $"(?:{BracketedStamp}|{StampWithHours}|{SecondsOfTurn}|^{Clock}$)";
    private const string RestOfWord = @"[\p{L}\p{M}\p{N}_'’.-]{0,24}?";
    private const string Name = $@"\p{{L}}{RestOfWord}(?: [\p{{L}}\p{{N}}]{RestOfWord}){{0,2}}?";

    public static LineOpening Of(string line)
    {
        Match start = Pattern().Match(line);
        (Group time, Group name) = (start.Groups["time"], start.Groups["name"]);

        // "The king said:" is part of the story.
        bool isLabel = name.Success && !name.Value.Split(' ').Skip(1).Any(word => char.IsLower(word[0]));
        return new LineOpening(
            line,
            time.Success ? time.Value.Trim('[', ']', '(', ')', '<', '>') : null,
            isLabel ? new SpeakerLabel(name.Value, start.Groups["end"].Value) : null,
            start.Groups["before"].Length,
            start.Length
        );
    }

    /// <summary>A label may be in bold or in brackets, or have its stamp after it.</summary>
    [GeneratedRegex(
        $@"^(?<before>(?:\d{{1,4}}[.)]?\s+(?=\S+:|{Stamp}))?(?:(?<time>{Stamp})\s*-?\s*)?)"
            + $@"(?:(?:\[(?<name>{Name})\](?=:)|\**(?<name>{Name})\**)(?:\s+(?<time>{Stamp}|{Clock}(?!\t)))?"
            + @"(?:(?<end>[:：])\**(?:\s+|$|(?<=：))|(?<end>[;.])(?:\s+|$)|(?<end>\t)\s*|(?<=\d:\d\d\W?)$))?",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}

/// <summary>A name of up to three words, and the mark that ends it.</summary>
internal sealed record SpeakerLabel(string Name, string End)
{
    public bool HasColon => End is ":" or "：";

    public bool LooksLikeName => Name.Split(' ').All(word => !char.IsLower(word[0]));

    public bool HasSmallLetters => Name.Any(char.IsLower);

    public bool IsInCapitals => Name.Length > 1 && !HasSmallLetters;
}
