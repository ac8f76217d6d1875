using System.Text;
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
        TextPlace[] places = PlacesIn(file, options);
        string? textMarker = TextMarkerOf(markers, places, options);
        TextPlace.Show(places, [textMarker], options);
        if (textMarker is null)
            throw NoText(file, markers, places);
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

        yield return hasText ? unit.Take() : throw NoText(file, markers, places);
    }

    /// <summary>The fields of the file's start, by their markers.</summary>
    private static TextPlace[] PlacesIn(TextInput file, ReadOptions options)
    {
        using var sample = TextInput.OfText(file.Name, Encoding.UTF8.GetString(file.Sample(TextInput.BlockBytes)));
        IEnumerable<MarkedField> fields = MarkedFields.Read(sample).Where(field => field.Marker[0] != '_');
        return
        [
            .. fields
                .GroupBy(field => field.Marker, field => field.Value)
                .Select(one => new TextPlace(one.Key, one, options)),
        ];
    }

    private static string? TextMarkerOf(string[] markers, TextPlace[] places, ReadOptions options)
    {
        string? likely = options.LikelyTextField?.TrimStart('\\');
        if ((options.TextField?.TrimStart('\\') ?? (markers.Contains(likely) ? likely : null)) is { } named)
            return named;
        string? usual = UsualMarkerIn(markers);
        if (markers.Contains("lx"))
            return usual;
        static bool MayBeText(TextPlace place) =>
            LineRoles.Of(MarkedFields.BaseOf(place.Name).ToLowerInvariant()) is LineRole.Unknown;
        TextPlace? suggested = Array.Find(places, place => place.Name == usual);
        return TextPlace.Choose(Array.FindAll(places, MayBeText), suggested)?.Name ?? usual;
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

    private static InputException NoText(TextInput file, string[] markers, TextPlace[] places)
    {
        string what = markers.Contains("lx")
            ? "this is a Toolbox lexicon, where a text is needed"
            : "no field of this Toolbox file is known to hold its text";
        return new InputException(file.Name, $"{what}. {TextPlace.Offer(places, "the marker that has sentences")}");
    }
}
