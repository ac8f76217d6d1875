using System.Text.Json.Serialization;

namespace Dmlc.Documents;

/// <summary>An <see cref="Analysis"/> as a file of approvals has it.</summary>
internal sealed record AnalysisJson(string? Tag = null, string? Lemma = null, MorphJson[]? Morphs = null)
{
    public static AnalysisJson Of(Analysis analysis) =>
        new(
            analysis.Tag,
            analysis.Lemma,
            analysis.Morphs.Count == 0 ? null : [.. analysis.Morphs.Select(MorphJson.Of)]
        );

    public Analysis ToAnalysis() =>
        new()
        {
            Tag = Tag,
            Lemma = Lemma,
            Morphs = Array.ConvertAll(Morphs ?? [], morph => morph.ToMorph()),
        };
}

/// <summary>The same for a <see cref="Morph"/>.</summary>
internal sealed record MorphJson(
    string Form,
    [property: JsonConverter(typeof(JsonStringEnumConverter<MorphKind>))] MorphKind Kind = MorphKind.Stem,
    string? Gloss = null,
    string? Headword = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Unlisted = false,
    ListingJson? Entry = null
)
{
    public static MorphJson Of(Morph morph) =>
        new(morph.Form, morph.Kind, morph.Gloss, morph.Headword, morph.IsUnlisted, ListingJson.Of(morph.Listing));

    public Morph ToMorph() =>
        new(Form, Kind)
        {
            Gloss = Gloss,
            Headword = Headword,
            Category = Entry?.Category,
            IsUnlisted = Unlisted,
            Listing = Entry?.ToListing() ?? Listing.None,
        };
}

/// <summary>The same for a <see cref="Listing"/>.</summary>
internal sealed record ListingJson(
    string? Lexeme = null,
    string? Homonym = null,
    string? Gloss = null,
    string? Category = null,
    string? FormLanguage = null,
    string? GlossLanguage = null
)
{
    public static ListingJson? Of(Listing entry) =>
        entry == Listing.None
            ? null
            : new(entry.Lexeme, entry.Homonym, entry.Gloss, entry.Category, entry.Systems.Forms, entry.Systems.Glosses);

    public Listing ToListing() =>
        new(Lexeme, Homonym, Gloss, Category) { Systems = new WritingSystems(FormLanguage, GlossLanguage) };
}
