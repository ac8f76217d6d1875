using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>SubRip and WebVTT. A <i>cue</i> is a line of times and the text under it, up to an empty line.</summary>
internal static partial class Subtitles
{
    /// <summary>A sentence may run on through so many cues. Automatic captions have no sentences at all.</summary>
    private const int MostCuesOfTurn = 5;

    private const string Clock = "(?:[0-9]{1,3}:){1,2}[0-9]{1,2}[.,][0-9]{1,3}";

    public static bool Recognises(string[] filledLines) =>
        filledLines.Take(2).Any(line => line.StartsWith("WEBVTT", StringComparison.Ordinal) || IsTimes(line));

    public static IEnumerable<Passage> Read(TextInput file, ReadOptions options)
    {
        Passage? turn = null;
        int cues = 0;
        foreach (Passage line in LinesOf(file, options))
        {
            bool isInSameCue = turn?.Time?.End == line.Time?.End;
            cues += isInSameCue ? 0 : 1;
            bool goesOn = isInSameCue || (char.IsLower(line.Text[0]) && cues < MostCuesOfTurn);
            if (turn is not null && goesOn && line is { Speaker: null, ContinuesParagraph: true })
            {
                var time = new SpokenTime(turn.Time!.Value.Start, line.Time!.Value.End);
                turn = turn with { Text = $"{turn.Text} {line.Text}", Time = time };
                continue;
            }

            if (turn is not null)
                yield return turn;
            (turn, cues) = (line with { ContinuesParagraph = false }, 0);
        }

        if (turn is not null)
            yield return turn;
    }

    private static bool IsTimes(string line) => line.Contains("-->", StringComparison.Ordinal) && Times().IsMatch(line);

    /// <summary>Each line of a cue. One that opens with a dash starts another speaker's turn.</summary>
    private static IEnumerable<Passage> LinesOf(TextInput file, ReadOptions options)
    {
        const int MostLinesOfCue = 20;
        SpokenTime? time = null;
        int lines = 0;
        string? lastTimedByWord = null;
        foreach ((long number, string line) in file.Lines())
        {
            // A space keeps the place of a cue's first line.
            bool endsCue = line.Length == 0 || (lines > 0 && string.IsNullOrWhiteSpace(line));
            if (IsTimes(line) || endsCue)
            {
                (time, lines) = (IsTimes(line) ? TimeOf(Times().Match(line)) : null, 0);
                continue;
            }

            // A line may also open with "Listen:".
            Match speaker = Speaker().Match(line);
            Group label = speaker.Groups["label"];
            bool isWord = label.Success && label.Value.Any(char.IsLower) && options.IsKnownWord(label.Value);
            string? name = isWord ? null : Analysis.Filled(label.Value + speaker.Groups["voice"].Value);
            string text = WebUtility
                .HtmlDecode(Styling().Replace(line[(isWord ? label.Index : speaker.Length)..], ""))
                .Trim();

            // Captions that roll show a line word by word, and then again whole.
            bool isTimedByWord = line.Contains("><c>", StringComparison.Ordinal);
            if (time is null || text.Length == 0 || (!isTimedByWord && text == lastTimedByWord))
                continue;
            lastTimedByWord = isTimedByWord || lastTimedByWord is not null ? text : null;
            yield return new Passage(text, new Anchor(number))
            {
                Time = time,
                Speaker = name,
                ContinuesParagraph = !speaker.Success && ++lines < MostLinesOfCue,
            };
        }
    }

    private static SpokenTime TimeOf(Match times)
    {
        static long Milliseconds(string clock)
        {
            long[] parts =
            [
                .. clock.Split(':', '.', ',').Select(part => long.Parse(part, CultureInfo.InvariantCulture)),
            ];
            long seconds = parts[..^1].Aggregate((larger, part) => (60 * larger) + part);
            return (1000 * seconds) + parts[^1];
        }

        return new SpokenTime(Milliseconds(times.Groups[1].Value), Milliseconds(times.Groups[2].Value));
    }

    [GeneratedRegex($@"^\s*({Clock})\s*-->\s*({Clock})")]
    private static partial Regex Times();

    /// <summary>WebVTT's voice, a name and a colon, or a dash.</summary>
    [GeneratedRegex(
        @"^\s*(?:<v(?:\.[\w.]+)? (?<voice>[^<>]{1,80})>"
            + @"|(?:<i>)?(?:[-–] ?|>> ?)?(?<label>\p{Lu}\w{0,20}(?: [\p{Lu}\d]\w{0,20})?): "
            + @"|(?:<i>)?(?:[-–]|>>))"
    )]
    private static partial Regex Speaker();

    [GeneratedRegex(@"</?(?:[ibucv]|font|lang|ruby|rt)\b[^<>]{0,200}>|<[0-9:.]{1,14}>|\{\\[^{}]{0,200}\}|[♪♫]")]
    private static partial Regex Styling();
}
