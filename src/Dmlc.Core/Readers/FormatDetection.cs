using Dmlc.Formats;
using Dmlc.Formats.Analysers;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Readers;

/// <summary>Finds the format of a text: the one that the user named, or the first that recognises its start.</summary>
internal static class FormatDetection
{
    private const int SampleBytes = TextInput.SampleBytes;

    public static SentenceFormat Choose(TextInput file, ReadOptions options, Func<KnownWords> knownWords)
    {
        if (file.IsTar || file.Zip?.Kind == ZipKind.Archive)
            throw new InputException(file.Name, "this is an archive, where one file is needed. Unpack it first.");

        // A workbook or a Word document is one whatever the user says of the files beside it.
        if (file.Zip is { } zip)
            return FormatTable.Text(zip.Kind == ZipKind.Workbook ? TextFormat.Table : TextFormat.Docx);
        if (options.TextFormatName is { } name)
            return FormatTable.Text(name);
        if (options.IsAnalysed)
            return OfAnalyser(file, options);

        ReadSample(file);
        var start = new FileStart(file, options, knownWords);
        if ((UnreadFormats.OfText(file.Sample(SampleBytes)) ?? WhyAnalyserIsUnread(start)) is { } problem)
            throw new InputException(file.Name, problem);
        return FormatTable.Texts.First(format => format.Recognises(start));
    }

    /// <summary>
    /// The format of a text that must be an analyser's output. A client may be waiting for an answer, so it waits for
    /// no more than the first line or unit.
    /// </summary>
    public static UnitFormat OfAnalyser(TextInput file, ReadOptions options)
    {
        static bool IsTelling(ReadOnlySpan<byte> head) =>
            head.ContainsAny("^[\t\0"u8) || head.IndexOf("\"<"u8) >= 0 || head.Length >= SampleBytes;
        while (!IsTelling(file.Pending) && file.Fill()) { }

        var start = new FileStart(file, options, () => new KnownWords());
        return (UnitFormat)FormatTable.Text(AnalyserOf(start));
    }

    private static TextFormat AnalyserOf(FileStart start)
    {
        ReadOnlySpan<byte> head = start.Bytes[..Math.Min(start.Bytes.Length, SampleBytes)];
        int firstMark = head.IndexOfAny("^[\0"u8);
        ReadOnlySpan<byte> beforeMark = firstMark < 0 ? head : head[..firstMark];
        if (beforeMark.StartsWith("\"<"u8) || beforeMark.IndexOf("\n\"<"u8) >= 0)
            return TextFormat.Cg;

        // A server must take even a malformed first request.
        bool isRequest = start.Options.PassesMalformed && !beforeMark.Contains((byte)'\t');
        if (StreamText.OpensStream(head) || isRequest)
            return TextFormat.Apertium;
        if (FormatTable.Text(TextFormat.Cg).Recognises(start))
            return TextFormat.Cg;
        if (WhyAnalyserIsUnread(start) is { } problem)
            throw new InputException(start.Name, problem);

        bool hasLookupLine = beforeMark.IndexOf((byte)'\t') > 0 && head.ContainsAny("+<["u8);
        if (hasLookupLine || FormatTable.Text(TextFormat.Lookup).Recognises(start))
            return TextFormat.Lookup;
        if (firstMark >= 0 || head.Trim(" \t\r\n"u8).IsEmpty)
            return TextFormat.Apertium;
        throw new InputException(
            start.Name,
            "this is no analyser's output, which is all that this model reads. Analyse the text first."
        );
    }

    /// <summary>These analysers' outputs would pass for tokenized text.</summary>
    private static string? WhyAnalyserIsUnread(FileStart start)
    {
        const int MorphoditaTagLength = 15;
        static bool IsMorphodita(string line) =>
            line.Split('\t') is { Length: >= 3 } cells
            && cells.Length % 2 == 1
            && cells[^1].Length == MorphoditaTagLength
            && cells[^1].Contains("--", StringComparison.Ordinal);
        if (start.HasTenths(5, line => line.Contains("  st:", StringComparison.Ordinal)))
        {
            return "this is the output of hunspell -m, which Dmlc does not read. "
                + "Give the text itself, with the .dic file as its dictionary.";
        }

        if (start.HasTenths(8, IsMorphodita) && start.Lines.Any(line => line.Count('\t') > 2))
        {
            return "this is MorphoDiTa's output, which Dmlc does not read. "
                + "Convert it to lines of form<TAB>lemma+Tag+Tag, with an empty line after each token.";
        }

        return null;
    }

    /// <summary>Reads as much as a pipe has ready, once that is something to answer.</summary>
    private static void ReadSample(TextInput file)
    {
        while (!HasFirstRequest(file.Pending) && file.Pending.Length < SampleBytes && file.Fill()) { }

        file.FillSample(SampleBytes);
    }

    /// <summary>Whether a pipe has sent a NUL, or a whole line that is neither markup nor a CoNLL-U comment.</summary>
    private static bool HasFirstRequest(ReadOnlySpan<byte> text)
    {
        if (text.Contains((byte)0))
            return true;
        while (text.IndexOf((byte)'\n') is >= 0 and var end)
        {
            ReadOnlySpan<byte> line = text[..end].TrimEnd((byte)'\r');
            bool isComment = line.StartsWith((byte)'#') && (line.Contains((byte)'=') || line.StartsWith("# new"u8));
            bool isElement = line is [(byte)'<', .., (byte)'>'] && line.Count((byte)'<') == 1;
            bool isFormOrMarker = line is [(byte)'"', (byte)'<', ..] or [(byte)'\\', >= (byte)'_', ..];
            if (!line.IsEmpty && !isComment && !isElement && !isFormOrMarker)
                return true;
            text = text[(end + 1)..];
        }

        return false;
    }
}
