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

    public static IEnumerable<Passage> Read(TextInput file)
    {
        Passage? turn = null;
        int cues = 0;
        foreach (Passage line in LinesOf(file))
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
    private static IEnumerable<Passage> LinesOf(TextInput file)
    {
        const int MostLinesOfCue = 20;
        SpokenTime? time = null;
        int lines = 0;
        foreach ((long number, string line) in file.Lines())
        {
            if (IsTimes(line) || string.IsNullOrWhiteSpace(line))
            {
                (time, lines) = (IsTimes(line) ? TimeOf(Times().Match(line)) : null, 0);
                continue;
            }

            Match speaker = Speaker().Match(line);
            string text = WebUtility.HtmlDecode(Styling().Replace(line[speaker.Length..], "")).Trim();
            if (time is null || text.Length == 0)
                continue;
            yield return new Passage(text, new Anchor(number))
            {
                Time = time,
                Speaker = speaker.Groups["name"].Success ? speaker.Groups["name"].Value : null,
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
        @"^\s*(?:<v(?:\.[\w.]+)? (?<name>[^<>]{1,80})>"
            + @"|(?:<i>)?(?:[-–] ?|>> ?)?(?<name>\p{Lu}\w{0,20}(?: [\p{Lu}\d]\w{0,20})?): "
            + @"|(?:<i>)?(?:[-–]|>>))"
    )]
    private static partial Regex Speaker();

    [GeneratedRegex(@"</?(?:[ibucv]|font|lang|ruby|rt)\b[^<>]{0,200}>|<[0-9:.]{1,14}>|\{\\[^{}]{0,200}\}|[♪♫]")]
    private static partial Regex Styling();
}
