using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// A text of Toolbox. A passage is a unit from one <c>\ref</c> to the next, which interlinearizing wraps into several
/// bundles of lines.
/// </summary>
internal sealed class ToolboxFormat() : PassageFormat("toolbox")
{
    private static readonly string[] UsualMarkers = ["tx", "t", "text", "txt", "utterance", "trs", "orth"];

    public override bool IsGlossed => true;

    public override FormatWriter Writer => FormatWriter.Of(Name, new ToolboxForm(), ".tbt");

    public override string RemedyForNoTags =>
        $"Add them on a \\ps line, or name the marker that has them with {Setting.TagField}.";

    /// <summary>With its column of words named, it is read as a lexicon, whatever its markers are.</summary>
    public override bool ServesAsDictionary(FileStart start) =>
        UsualMarkerIn(start.Markers) is not null && !start.Markers.Contains("lx") && start.Options.WordColumn is null;

    public override bool Recognises(FileStart start) => start.Markers.Length > 0;

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options) =>
        ReadUnits(file, options).Select(unit => unit.Passage);

    public static IEnumerable<ToolboxRecord> ReadUnits(TextInput file, ReadOptions options)
    {
        string[] markers = [.. MarkedFields.MarkersOf(file).Distinct()];
        string textMarker = TextMarkerOf(markers, options) ?? throw NoText(file, markers);
        options.Notice?.Invoke(
            $"{file.Name}: the text is in its \\{textMarker} fields ({Setting.TextField} chooses others)."
        );

        var unit = new ToolboxUnit(file.Name, textMarker, options.TagField?.TrimStart('\\'));
        bool hasReferences = false;
        bool hasText = false;
        foreach (MarkedField field in MarkedFields.Read(file))
        {
            // With no references to part them, each line of text is a unit.
            bool isText = field.Marker == textMarker;
            bool isReference = field.Marker is "ref" or "rf";
            if (isReference || field.Marker == "id" || (isText && !hasReferences))
                yield return unit.Take();
            hasReferences |= isReference;
            hasText |= isText;
            unit.Add(field);
        }

        yield return hasText ? unit.Take() : throw NoText(file, markers);
    }

    private static string? TextMarkerOf(string[] markers, ReadOptions options)
    {
        string? likely = options.LikelyTextField?.TrimStart('\\');
        return options.TextField?.TrimStart('\\') ?? (markers.Contains(likely) ? likely : UsualMarkerIn(markers));
    }

    /// <summary>A short marker may have its writing system after it, as in <c>tx_ort</c>.</summary>
    private static string? UsualMarkerIn(string[] markers)
    {
        const int LongestWithSuffix = 3;
        string? Find(string usual) =>
            Array.Find(markers, marker => marker == usual)
            ?? Array.Find(markers, marker => usual.Length <= LongestWithSuffix && MarkedFields.BaseOf(marker) == usual);
        return UsualMarkers.Select(Find).FirstOrDefault(marker => marker is not null);
    }

    private static InputException NoText(TextInput file, string[] markers)
    {
        const int MostShown = 40;
        string what = markers.Contains("lx")
            ? "this is a Toolbox lexicon, where a text is needed"
            : "no field of this Toolbox file is known to hold its text";
        return new InputException(
            file.Name,
            $"{what}. Its markers are {InputException.QuoteSome(markers, MostShown)}. "
                + $"Choose the one that has sentences with {Setting.TextField}."
        );
    }
}
