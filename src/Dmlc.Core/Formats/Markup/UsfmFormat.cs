using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Markup;

/// <summary>Scripture in USFM 2 or 3, without its numbers, notes, references and attributes.</summary>
internal sealed partial class UsfmFormat() : PassageFormat("usfm")
{
    /// <summary>Toolbox has backslash markers too, but others.</summary>
    public override bool Recognises(FileStart start) =>
        HasSigns(start) && !start.Markers.Any(marker => marker is "_sh" or "ref" or "tx" or "lx");

    /// <summary>Its markers need not start a line, and a whole book may be on one.</summary>
    private static bool HasSigns(FileStart start) =>
        start.Markers.Any(marker => marker is "v" or "usfm" or "ide" or "mt1" or "toc1")
        || (start.FilledLines is [['\\', ..], ..] && Array.Exists(start.FilledLines, NumberedVerse().IsMatch));

    [GeneratedRegex(@"\\v\s+\d")]
    private static partial Regex NumberedVerse();

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options) => UsfmReader.Read(file);
}

/// <summary>Follows the markers of one file.</summary>
internal sealed partial class UsfmReader
{
    /// <summary>Markers, without their levels, whose line is no part of the text.</summary>
    private static readonly HashSet<string> SkippedLines =
    [
        .. "id ide usfm sts rem h toc toca cl cp r mr sr periph".Split(' '),
    ];

    /// <summary>Markers whose content, up to their end marker, is none either.</summary>
    private static readonly HashSet<string> Notes = [.. "f fe ef x ex fig rq va vp ca cat ior fm".Split(' ')];

    /// <summary>
    /// Markers that start a paragraph. A sentence runs on through lines of poetry, so theirs are not here.
    /// </summary>
    private static readonly HashSet<string> Paragraphs =
    [
        .. "p m po pr cls pmo pm pmc pmr pi mi pc ph b lh li lf lim tr th thr tc tcr esb esbe lit".Split(' '),
        .. "ip ipi im imi ipq imq ipr iq ib ili io iex ie".Split(' '),
    ];

    /// <summary>Markers of headings, which end at the next marker that starts a line.</summary>
    private static readonly HashSet<string> Headings = [.. "mt mte ms s d sp sd qa qd cd imt imte is iot".Split(' ')];

    private readonly string file;
    private readonly PassageBuilder passage;
    private readonly List<Passage> finished = [];
    private string chapter = "";
    private (string Marker, long Line)? note;
    private bool isHeading;
    private bool isInSkippedLine;

    private UsfmReader(string file) => (this.file, passage) = (file, new PassageBuilder(file));

    public static IEnumerable<Passage> Read(TextInput input)
    {
        var reader = new UsfmReader(input.Name);
        foreach ((long number, string line) in input.Lines())
        {
            reader.ReadLine(line, number);
            foreach (Passage passage in reader.finished)
                yield return passage;
            reader.finished.Clear();
        }

        reader.RequireNoNote();
        yield return reader.passage.Take();
    }

    private void ReadLine(string line, long number)
    {
        isInSkippedLine &= !line.TrimStart().StartsWith('\\');
        if (isInSkippedLine)
            return;
        line = Attributes().Replace(line, "");
        int at = 0;
        foreach (Match marker in Marker().Matches(line))
        {
            AddText(line[at..marker.Index], number);
            at = marker.Index + marker.Length;
            string name = marker.Groups["name"].Value;
            if (note is null && SkippedLines.Contains(name))
            {
                EndPassage();
                isInSkippedLine = true;
                if (name == "id")
                    (passage.Document, passage.Label, chapter) = (line[at..].Trim().Split(' ')[0], "", "");
                return;
            }

            TakeMarker(name, marker, number);
        }

        AddText(line[at..] + " ", number);
    }

    private void TakeMarker(string name, Match marker, long line)
    {
        bool endsParagraph = name == "c" || Paragraphs.Contains(name) || Headings.Contains(name);
        if (name == "v" || endsParagraph)
            RequireNoNote();
        if (note is not null || Notes.Contains(name))
        {
            bool closes = marker.Groups["end"].Success;
            note = closes ? (note?.Marker == name ? null : note) : note ?? (name, line);
            return;
        }

        bool startsLine = name is "v" or "q" or "qm" or "qr" or "qc" or "nb";
        if (endsParagraph || (isHeading && startsLine))
        {
            EndPassage();
            isHeading = Headings.Contains(name);
        }

        if (startsLine)
            passage.AddSpace();
        string number = marker.Groups["number"].Value;
        chapter = name == "c" ? number : chapter;
        if (name is "c" or "v")
            passage.Label = $"{passage.Document} {chapter}{(name == "v" ? ":" + number : "")}".Trim();
    }

    /// <summary>A tilde is a no-break space, and two slashes are an optional line break.</summary>
    private void AddText(string text, long line)
    {
        if (note is null)
            passage.Add(OptionalBreak().Replace(text.Replace('~', ' '), " "), line);
    }

    private void EndPassage()
    {
        if (!passage.IsEmpty)
            finished.Add(passage.Take());
    }

    private void RequireNoNote()
    {
        if (note is { } open)
        {
            throw new InputException(
                file,
                open.Line,
                $"the \\{open.Marker} that opens here is never closed. End it with \\{open.Marker}*."
            );
        }
    }

    /// <summary>
    /// An opening marker takes the space after it, and those of chapters and verses take their number too.
    /// </summary>
    [GeneratedRegex(@"\\(?:(?<name>[cv])\s+(?<number>[^\s\\]+)|\+?(?<name>[A-Za-z]*)\d*(?:-[se])?(?:(?<end>\*)|\s?))")]
    private static partial Regex Marker();

    /// <summary>They run from a bar to an end marker, as in <c>\w grace|strong="G5485"\w*</c>.</summary>
    [GeneratedRegex(@"\|[^\\|]*(?=\\\+?[a-z]*\d*\*)")]
    private static partial Regex Attributes();

    [GeneratedRegex("(?<!:)//")]
    private static partial Regex OptionalBreak();
}
