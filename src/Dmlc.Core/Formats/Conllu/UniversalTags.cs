using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Conllu;

/// <summary>The parts of speech of Universal Dependencies, and a user's table from their own tags to those.</summary>
internal static class UniversalTags
{
    private const string Other = "X";

    private static readonly string[] All =
        "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".Split(' ');

    /// <exception cref="InputException">
    /// The table has another tag on its right, or the output has no use for it.
    /// </exception>
    public static void Check(IReadOnlyDictionary<string, string> table, bool isConllu)
    {
        if (!isConllu)
            throw new InputException($"{Setting.Upos} needs {Setting.OutputFormat.With(OutputFormat.Conllu)}.");

        // The first row may be a header.
        static bool IsHeader(string name) => name.ToUpperInvariant() is "UPOS" or "UD";
        if (table.Values.FirstOrDefault(name => !All.Contains(name) && !IsHeader(name)) is { } wrong)
        {
            throw new InputException(
                $"{Setting.Upos}: {InputException.Quote(wrong)} is no tag of Universal Dependencies. "
                    + $"Use {string.Join(", ", All)}."
            );
        }
    }

    /// <summary>A tag that the table lacks stays if it is universal, and is otherwise X.</summary>
    public static string Of(string tag, IReadOnlyDictionary<string, string> table) =>
        table.GetValueOrDefault(Normalization.Compose(tag), tag) is var name && All.Contains(name) ? name : Other;

    /// <summary>A warning if some tags would not be universal in the column UPOS, or else null.</summary>
    public static string? Doubt(string[] tags, OutputOptions options)
    {
        string[] others = [.. tags.Except(All).Except(options.UniversalTags?.Keys ?? [])];
        if (others.Length == 0)
            return null;
        if (options.UniversalTags is not null)
            return $"{Setting.Upos} lacks {InputException.QuoteSome(others)}, so those words get the UPOS {Other}.";
        if (options.Column != TagColumn.Upos)
            return null;
        return "the UPOS column is for the tags of Universal Dependencies, and this model has "
            + $"{InputException.QuoteSome(others, 3)}. "
            + $"Add {Setting.Column.With(TagColumn.Xpos)} or {Setting.Upos}, or train with {Setting.TagMap}.";
    }
}
