using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Transcripts;

/// <summary>
/// Speech as people transcribe it: a plain transcript, CHAT or subtitles. Each turn is a passage, without its
/// speaker's label, its times, and the marks for noises, pauses and false starts.
/// </summary>
internal sealed class TranscriptFormat() : PassageFormat("transcript")
{
    public override bool Recognises(FileStart start)
    {
        if (ChatTranscript.Recognises(start.FilledLines) || Subtitles.Recognises(start.FilledLines))
            return true;
        bool mayBeOne = start.Options.TextField is null && !Markup.MarkdownFormat.IsNamedSo(start);
        return mayBeOne && (TurnDetection.HasTurns(start.Lines, start.Options.IsKnownWord) || SpeechMarks.AreIn(start));
    }

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        file.FillSample(TextInput.SampleBytes);
        string[] sample = FileStart.LinesOf(file.Sample(TextInput.SampleBytes));
        string[] filled = Array.FindAll(sample, line => line.Length > 0);
        if (ChatTranscript.Recognises(filled))
            return ChatTranscript.Read(file);
        IEnumerable<Passage> turns = Subtitles.Recognises(filled)
            ? Subtitles.Read(file, options)
            : new PlainTranscript(sample).Read(file);
        return new SpeechMarks(sample, options).Clean(file.Name, turns);
    }
}
