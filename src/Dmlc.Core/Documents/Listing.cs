using Dmlc.Storage;

namespace Dmlc.Documents;

/// <summary>
/// One sense of an entry just as the user's project writes it. FieldWorks finds the sense again only by these very
/// texts. Any part may be missing.
/// </summary>
/// <param name="Lexeme">The entry's lexeme form with its marks, which need not be its headword.</param>
/// <param name="Homonym">Its number among the entries of that spelling.</param>
/// <param name="Gloss">With any marks that it has.</param>
/// <param name="Category">Under the project's own name.</param>
internal sealed record Listing(string? Lexeme, string? Homonym, string? Gloss, string? Category)
{
    public static Listing None { get; } = new(null, null, null, null);

    public WritingSystems Systems { get; init; } = WritingSystems.Unknown;

    public static Listing Read(BinaryInput input) =>
        new(input.TextOrNull(), input.TextOrNull(), input.TextOrNull(), input.TextOrNull())
        {
            Systems = new WritingSystems(input.TextOrNull(), input.TextOrNull()),
        };

    public void Write(BinaryOutput output)
    {
        foreach (string? part in (string?[])[Lexeme, Homonym, Gloss, Category, Systems.Forms, Systems.Glosses])
            output.TextOrNull(part);
    }
}

/// <summary>What FieldWorks calls the languages of the forms and of the glosses.</summary>
internal sealed record WritingSystems(string? Forms, string? Glosses)
{
    public static WritingSystems Unknown { get; } = new(null, null);

    /// <summary>A file must name one, and BCP 47 has this code for a language that is not known.</summary>
    public string OfForms => Forms ?? "und";

    public string OfGlosses => Glosses ?? "en";
}
