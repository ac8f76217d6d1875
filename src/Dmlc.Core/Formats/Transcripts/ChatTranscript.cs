using System.Globalization;
using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>CHAT, the format of TalkBank. Only the main tiers are speech, and each of them is one utterance.</summary>
internal static partial class ChatTranscript
{
    public static bool Recognises(string[] filledLines) =>
        filledLines.TakeWhile(line => line.StartsWith('@')).Any(header => header is "@UTF8" or "@Begin");

    public static IEnumerable<Passage> Read(TextInput file)
    {
        var tier = new PassageBuilder(file.Name);
        string? speaker = null;
        foreach ((long number, string line) in file.Lines())
        {
            // A line that starts with a tab goes on from the one before.
            bool startsTier = line is ['*' or '%' or '@', ..];
            if (startsTier && speaker is not null)
                yield return UtteranceOf(tier.Take(), speaker);
            int colon = startsTier ? line.IndexOf(':') : -1;
            if (startsTier)
                speaker = line[0] == '*' && colon > 0 ? line[1..colon] : null;
            if (speaker is not null)
                tier.Add(line[(colon + 1)..] + " ", number);
        }

        if (speaker is not null)
            yield return UtteranceOf(tier.Take(), speaker);
    }

    private static Passage UtteranceOf(Passage tier, string speaker)
    {
        Match bullet = Bullet().Match(tier.Text);
        long TimeOf(string group) => long.Parse(bullet.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        string text = tier.Text;
        foreach (Regex notSpeech in (Regex[])[Bullet(), Retraced(), Code(), NoWord()])
            text = notSpeech.Replace(text, " ");
        text = Terminator().Replace(text, "$1");
        text = InsideWord().Replace(text, "");
        return tier with
        {
            Text = string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            Speaker = speaker,
            Time = bullet.Success ? new SpokenTime(TimeOf("start"), TimeOf("end")) : null,
        };
    }

    /// <summary>An utterance's time in milliseconds.</summary>
    [GeneratedRegex("[\u0015•](?<start>[0-9]{1,12})_(?<end>[0-9]{1,12})[\u0015•]")]
    private static partial Regex Bullet();

    /// <summary>What the speaker took back or said again, as in <c>&lt;the ship&gt; [//] the boat</c>.</summary>
    [GeneratedRegex(@"(?:<[^<>]{1,400}>|(?<!\S)[^\s<>\[\]]{1,80}) ?\[/[/?-]{0,2}\]")]
    private static partial Regex Retraced();

    [GeneratedRegex(@"\[[^\[\]]{0,400}\]|\((?:\.{1,3}|[0-9:.]{1,10})\)")]
    private static partial Regex Code();

    /// <summary>
    /// Fillers, fragments and events; omitted words; speech that was not made out; and links between turns.
    /// </summary>
    [GeneratedRegex(@"(?<![^\s<])(?:&[^\s>]*|0[^\s>]*|(?:xxx|yyy|www|\+[""^<,+])(?![^\s>]))")]
    private static partial Regex NoWord();

    /// <summary>Such as <c>+...</c> and <c>+/?</c>, which say how an utterance breaks off.</summary>
    [GeneratedRegex(@"(?<!\S)\+[/."",!?]{0,4}([.?!])")]
    private static partial Regex Terminator();

    /// <summary>A word's kind, as in <c>wug@n</c>; the brackets of <c>(be)cause</c>; and marks of delivery.</summary>
    [GeneratedRegex(@"@[\w:$]*|[()<>‹›↑↓↗↘⌈⌉⌊⌋‡„ˈˌ^]|(?<=\p{L})[:+]")]
    private static partial Regex InsideWord();
}
