using Dmlc.Storage;

namespace Dmlc.Documents;

/// <summary>The stored form of what training takes from an analysis: its gloss and its morphs.</summary>
internal static class AnalysisCodec
{
    public static Analysis Read(BinaryInput input) =>
        new() { Gloss = input.TextOrNull(), Morphs = input.Items(ReadMorph) };

    public static void Write(Analysis analysis, BinaryOutput output)
    {
        output.TextOrNull(analysis.Gloss);
        output.Items(analysis.Morphs, morph =>
        {
            output.Text(morph.Form);
            output.Value(morph.Kind);
            output.TextOrNull(morph.Headword);
            output.TextOrNull(morph.Gloss);
            output.TextOrNull(morph.Category);
            output.Value(morph.IsUnlisted);
            morph.Listing.Write(output);
        });
    }

    private static Morph ReadMorph(BinaryInput input)
    {
        var morph = new Morph(input.Text(), input.Value<MorphKind>())
        {
            Headword = input.TextOrNull(),
            Gloss = input.TextOrNull(),
            Category = input.TextOrNull(),
            IsUnlisted = input.Value<byte>() != 0,
            Listing = Listing.Read(input),
        };
        BinaryInput.Require(Enum.IsDefined(morph.Kind));
        return morph;
    }
}
