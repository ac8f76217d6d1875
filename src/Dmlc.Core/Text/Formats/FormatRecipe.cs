using Dmlc.Settings;
using Dmlc.Text.Prose;

namespace Dmlc.Text.Formats;

/// <summary>All that a file's start says of how to parse it, as plain data that another process can be sent.</summary>
/// <param name="Kind">The file's format.</param>
/// <param name="IsDocument">Whether the text is the passages that were taken out of its markup.</param>
/// <param name="Sample">The start of the text, for the formats that learn from it.</param>
internal sealed record FormatRecipe(TextFormat Kind, bool IsDocument, byte[] Sample)
{
    private LineKind? ProseLines =>
        Kind switch
        {
            _ when IsDocument => LineKind.Passage,
            TextFormat.Prose => LineKind.Running,
            TextFormat.Sentences => LineKind.Sentence,
            TextFormat.Numbered => LineKind.Numbered,
            _ => null,
        };

    public static FormatRecipe Of(TextFormat kind, TextInput input, bool isDocument)
    {
        var recipe = new FormatRecipe(kind, isDocument, []);
        if (recipe.ProseLines is null)
            return kind == TextFormat.Vertical ? recipe with { Sample = input.Pending.ToArray() } : recipe;

        // What a pipe has sent before it pauses is a matter of chance, so nothing is learned from that.
        return input.FillSample(ProseFormat.SampleBytes)
            ? recipe with { Sample = input.Sample(ProseFormat.SampleBytes).ToArray() }
            : recipe;
    }

    /// <param name="name">What messages call the file.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="knownWords">Asked for only if the text is prose.</param>
    public SentenceFormat Build(string name, ReadOptions options, Func<KnownWords> knownWords) =>
        Kind switch
        {
            _ when ProseLines is { } lines => new ProseFormat(Kind, lines, knownWords(), Sample),
            TextFormat.Lines => new LinesFormat(),
            TextFormat.Tokens => new TokensFormat(),
            TextFormat.Slash => new SlashFormat(),
            TextFormat.Conllu => new ConlluFormat(options.Column),
            TextFormat.Apertium => new ApertiumFormat(options),
            TextFormat.Cg => new CgFormat(),
            TextFormat.Lookup => new LookupFormat(),
            TextFormat.Vertical => VerticalFormat.Of(name, Sample, options),
            _ => throw new InputException($"{Setting.TextFormat} must be a known format."),
        };
}
