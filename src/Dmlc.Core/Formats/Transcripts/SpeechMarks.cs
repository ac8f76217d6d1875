using System.Text.RegularExpressions;
using Dmlc.Documents;

namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Takes out what transcribers add to speech, after the conventions of Jefferson (2004) and of interviews. Brackets
/// hold either a remark, such as a noise, or words that overlap or were hard to hear.
/// </summary>
/// <param name="sample">The first lines of the transcript.</param>
/// <param name="options">They know the dictionary's words.</param>
internal sealed partial class SpeechMarks(string[] sample, ReadOptions options)
{
    /// <summary>A remark on the speech has no more words than this, unless it is a sentence of its own.</summary>
    private const int WordsOfRemark = 3;

    /// <summary>A transcript has a pause or a noise for every so many words, or more often.</summary>
    private const int WordsPerMark = 100;

    private const int MostSpeakersNamed = 100;

    /// <summary>The words that the sample has outside brackets.</summary>
    private readonly HashSet<string> spoken = new(
        sample.SelectMany(line => WordsIn(Bracketed().Replace(line, " "))),
        StringComparer.OrdinalIgnoreCase
    );

    private readonly List<string> speakers = [];
    private int remarks;
    private string? firstRemark;

    /// <summary>Whether a text with no labels has pauses and noises all through it.</summary>
    public static bool AreIn(FileStart start)
    {
        if (!start.Bytes.ContainsAny("(["u8) || start.HasTab)
            return false;
        bool IsUnknownNoise(Match noise) =>
            !noise.Groups["word"].Success || !start.Options.IsKnownWord(noise.Groups["word"].Value);
        Match[] marks = [.. start.FilledLines.SelectMany(line => SureMark().Matches(line)).Where(IsUnknownNoise)];

        // A report may have numbers in brackets too.
        bool areAllNumbers = Array.TrueForAll(marks, mark => mark.Value.Any(char.IsAsciiDigit));
        int words = start.FilledLines.Sum(line => line.Count(' '));
        return marks.Length >= 2 && !areAllNumbers && marks.Length * WordsPerMark >= words;
    }

    public IEnumerable<Passage> Clean(string file, IEnumerable<Passage> turns)
    {
        // Speech that overlaps has its brackets in two turns in a row.
        (Passage? last, bool followsBracket) = (null, false);
        foreach (Passage? turn in turns.Where(turn => turn.Text.Length > 0).Append(null))
        {
            if (last is not null)
            {
                bool mayOverlap = followsBracket || (turn is not null && turn.Text.Contains('['));
                yield return last with
                {
                    Text = Clean(last.Text, mayOverlap),
                };
                followsBracket = last.Text.Contains('[');
            }

            if (turn?.Speaker is { } speaker && speakers.Count < MostSpeakersNamed && !speakers.Contains(speaker))
                speakers.Add(speaker);
            last = turn;
        }

        if (speakers.Count > 0)
            options.Notice?.Invoke($"{file}: left out the labels of speakers: {InputException.QuoteSome(speakers)}.");
        if (firstRemark is not null)
        {
            options.Notice?.Invoke(
                $"{file}: left out {remarks:N0} noises, remarks and false starts, "
                    + $"such as {InputException.Quote(firstRemark)}."
            );
        }
    }

    private static string[] WordsIn(string text) => [.. Word().Matches(text).Select(word => word.Value)];

    private string Clean(string text, bool mayOverlap)
    {
        string OfBracket(Match bracket) =>
            IsSpeech(bracket, mayOverlap) ? bracket.Groups["inside"].Value : LeftOut(bracket);
        text = TimeOrPause().Replace(text, " ");
        text = Bracketed().Replace(text, OfBracket);
        text = Delivery().Replace(text, "");
        text = Lengthened().Replace(text, WithoutLengthening);
        text = FalseStart().Replace(text, start => IsWholeWord(start) ? start.Value : LeftOut(start));
        return string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>A dash after a whole word breaks off the sentence, and a hyphen breaks off the word.</summary>
    private bool IsWholeWord(Match start) => start.Value is [.., '-', '-'] && options.IsKnownWord(start.Value);

    /// <summary>One colon at a word's end may be punctuation, and one inside it a letter.</summary>
    private string WithoutLengthening(Match word)
    {
        string plain = word.Value.Replace(":", "", StringComparison.Ordinal);
        if (options.IsListedAsSpelled(word.Value))
            return word.Value;
        bool isSure =
            word.Value.Contains("::", StringComparison.Ordinal)
            || spoken.Contains(plain)
            || options.IsListedAsSpelled(plain);
        return isSure && (word.Value[^1] != ':' || word.Value[^2] == ':') ? plain : word.Value;
    }

    private bool IsSpeech(Match bracket, bool mayOverlap)
    {
        string inside = bracket.Groups["inside"].Value;
        string[] words = WordsIn(inside);
        if (bracket.Value is ['(', '(', ..] or ['{' or '*', ..] || words.Length == 0)
            return false;

        // Someone may well say "laughs" in a long interview.
        if (bracket.Value[0] == '[' && words.Length == 1 && !mayOverlap)
            return false;
        bool isSentence = inside is [>= 'A' and <= 'Z', .., '.'];
        if (Array.TrueForAll(words, spoken.Contains) && !isSentence)
            return true;
        bool isDirection = bracket.Value[0] == '[' && isSentence;
        bool mayBeSpeech = words.Length > WordsOfRemark || (mayOverlap && bracket.Value[0] == '[');
        return mayBeSpeech && !isDirection && words.Any(word => spoken.Contains(word) || options.IsKnownWord(word));
    }

    private string LeftOut(Match mark)
    {
        remarks++;
        firstRemark ??= mark.Value;
        return " ";
    }

    [GeneratedRegex(@"[\p{L}\p{M}]+")]
    private static partial Regex Word();

    /// <summary>A pause, a comment, or a word alone in square brackets.</summary>
    [GeneratedRegex(@"(?<!\S)(?:\(\.{1,2}\)|\(0?\.\d\)|\(\([^()]{1,80}\)\)|\[(?<word>\p{Ll}{4,20})\])(?![^\s.,?!])")]
    private static partial Regex SureMark();

    [GeneratedRegex(
        @"[\[(<#]\d{1,2}:\d\d[\d:.,>\s-]{0,24}[\])>#]|\((?:\.{1,3}|-{1,3}|\d{0,2}[.,]\d{1,2}|\s*)\)"
            + @"|(?<!\S)(?:[xX]{2,}|@+|\.?hh+)(?![^\s.,?!])"
    )]
    private static partial Regex TimeOrPause();

    /// <summary>Brackets that touch no word outside them.</summary>
    [GeneratedRegex(
        @"(?<![\p{L}\p{M}])(?:\(\((?<inside>[^()]{0,400})\)\)|\[(?<inside>[^\[\]]{0,400})\]|\((?<inside>[^()]{0,400})\)"
            + @"|\{(?<inside>[^{}]{0,400})\}|<(?<inside>[^<>]{0,40})>|\*(?<inside>\p{L}{1,20})\*)(?![\p{L}\p{M}])"
    )]
    private static partial Regex Bracketed();

    /// <summary>The marks of overlap, pitch, loudness and pace, and of turns with no gap between them.</summary>
    [GeneratedRegex(@"[\[\]⌈⌉⌊⌋°↑↓↗↘]|[<>](?=\S)|(?<=\S)[<>]|(?<!\S)=|=(?!\S)|(?<=\p{L})\(h+\)")]
    private static partial Regex Delivery();

    [GeneratedRegex(@"(?<![\p{L}\p{M}:])[\p{L}\p{M}]{1,40}:[\p{L}\p{M}:]{0,40}")]
    private static partial Regex Lengthened();

    [GeneratedRegex(@"(?<![\p{L}\p{M}-])[\p{L}\p{M}'’]{1,40}--?(?![^\s,])")]
    private static partial Regex FalseStart();
}
