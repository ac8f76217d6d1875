namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Tells a plain transcript by how its lines open. In doubt a text is none, since a transcript loses its labels.
/// </summary>
internal static class TurnDetection
{
    private const int FewestTurns = 3;
    private const int MostLinesOfShortDialogue = 5;

    /// <summary>
    /// Whether most paragraphs or a third of all lines open with a stamp, or with one of a few labels.
    /// </summary>
    public static bool HasTurns(string[] lines, Predicate<string> isKnownWord)
    {
        string[] filled = Array.FindAll(lines, line => line.Length > 0);
        int paragraphs = lines.Where((line, at) => line.Length > 0 && (at == 0 || lines[at - 1].Length == 0)).Count();
        bool AreMany(int turns) =>
            turns >= FewestTurns && (turns * 3 >= filled.Length || (paragraphs > 1 && turns * 2 > paragraphs));

        // Most texts are no transcripts, and show that without the cost of the pattern.
        static bool MayOpenTurn(string line) => line.AsSpan(0, Math.Min(line.Length, 40)).ContainsAny(":：;\t.");
        static bool HasColon(string line) => line.AsSpan().ContainsAny(":：");
        bool mayBeOneExchange = filled.Length == 2 && Array.TrueForAll(filled, HasColon);
        if (!AreMany(filled.Count(MayOpenTurn)) && !mayBeOneExchange)
            return false;

        LineOpening[] openings = Array.ConvertAll(filled, LineOpening.Of);
        if (AreMany(openings.Count(start => start.Time is not null)))
            return true;

        // A label in small letters is as a rule a word, unless every line has one.
        bool isAllLabelled = Array.TrueForAll(openings, start => start.Label is { HasColon: true });
        LineOpening[] turns = Array.FindAll(
            openings,
            start => start.Label is { } label && (label.LooksLikeName || isAllLabelled)
        );

        // A word and its tag look like a label and a turn of one word.
        int turnsOfSeveralWords = turns.Count(turn => turn.Line.AsSpan(turn.LabelEnd).Contains(' '));
        if (turnsOfSeveralWords * 3 < turns.Length)
            return false;

        SpeakerLabel[] labels = Array.ConvertAll(turns, turn => turn.Label!);
        bool IsName(SpeakerLabel label) => label.LooksLikeName && (!label.HasSmallLetters || !isKnownWord(label.Name));
        if (isAllLabelled && filled.Length <= MostLinesOfShortDialogue && labels.Any(IsName))
            return true;
        return AreMany(labels.Length) && AreSpeakers(labels, filled) && !MayBeWords(labels, isKnownWord);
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
        return mostRecur && areSure && !isTable;
    }

    /// <summary>
    /// Lines of any text may start with "Mr." or "Yes.". The speakers of a play keep changing, and the dictionary
    /// lacks some of their names.
    /// </summary>
    private static bool MayBeWords(SpeakerLabel[] labels, Predicate<string> isKnownWord)
    {
        const int FewestChanges = 5;
        if (labels.Count(label => label is { End: ".", HasSmallLetters: true }) * 2 <= labels.Length)
            return false;
        int changes = labels.Zip(labels.Skip(1)).Count(pair => pair.First != pair.Second);
        bool keepChanging = changes >= FewestChanges && changes * 4 >= labels.Length * 3;
        bool hasUnknownName = labels.CountBy(label => label.Name).Any(uses => uses.Value > 1 && !isKnownWord(uses.Key));
        return !keepChanging || !hasUnknownName;
    }
}
