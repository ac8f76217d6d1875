using Dmlc.Formats.Conllu;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Analyses;

/// <summary>
/// Writes the chosen readings as CoNLL-U. An analysis that joins words is a multiword token, whose parts go by their
/// lemmas.
/// </summary>
internal sealed class ReadingsAsConllu(UnitTagger tagger, TaggedFile file) : SentenceFormatter(file.Trace)
{
    private const string None = TokenFacts.None;

    public static bool IsAskedFor(OutputOptions options) => options.FormatName == OptionNames.Of(OutputFormat.Conllu);

    protected override void Format(TextBlock block, Extent sentence)
    {
        string FormOf(int token) => ConlluFormatter.Clean(StreamText.Unescape(tagger.UnitOf(token).Column.Unit.Form));

        IEnumerable<int> tokens = Enumerable.Range(sentence.Start, sentence.Length);
        Append(ConlluFormatter.Comments(Place, file.Options));
        Append($"# text = {string.Join(' ', tokens.Select(FormOf))}\n");
        int id = 1;
        foreach (int token in tokens)
        {
            UnitColumn column = tagger.UnitOf(token).Column;
            UnitNode node = column.Nodes[tagger.NodeOf(token)];
            AnalysisPart[] parts = node.Analyses is [var best, ..]
                ? column.Unit.Analyses[best].Parts
                : [new AnalysisPart("", [tagger.Model.Tags[node.Fine.Tag]])];
            if (parts.Length > 1)
            {
                Append(
                    $"{id}-{id + parts.Length - 1}\t{TokenFacts.WithoutSpaces(FormOf(token))}\t_\t_\t_\t_\t_\t_\t_\t_\n"
                );
            }

            foreach (AnalysisPart part in parts)
            {
                AppendWord(
                    id++,
                    parts.Length > 1 ? ConlluFormatter.Clean(part.Lemma) : FormOf(token),
                    part,
                    MiscOf(token, node)
                );
            }
        }
    }

    /// <summary>A symbol that is no <c>Name=Value</c> becomes <c>symbol=Yes</c>.</summary>
    private static string FeaturesOf(AnalysisPart part)
    {
        IEnumerable<string> features = part
            .Symbols.Skip(1)
            .Select(symbol => symbol.Contains('=') ? symbol : symbol + "=Yes")
            .Select(feature => Cell(feature.Replace('|', '_')));
        return part.Symbols.Length > 1
            ? string.Join('|', features.Distinct().Order(StringComparer.OrdinalIgnoreCase))
            : None;
    }

    private static string Cell(string text) => TokenFacts.WithoutSpaces(ConlluFormatter.Clean(text));

    private string MiscOf(int token, UnitNode node)
    {
        List<string> items = node.Analyses.Length == 0 ? [ConlluFormatter.GuessMark] : [];
        if (file.Options.Probabilities)
            items.Add(FormattableString.Invariant($"TagProb={tagger.PosteriorsOf(token)[tagger.NodeOf(token)]:F4}"));
        return items.Count == 0 ? None : string.Join('|', items);
    }

    private void AppendWord(int id, string form, AnalysisPart part, string misc)
    {
        string tag = Cell(part.Symbols.FirstOrDefault() ?? "");
        string tags = file.Options.Column == TagColumn.Upos ? $"{tag}\t{None}" : $"{None}\t{tag}";
        Append($"{id}\t{form}\t{ConlluFormatter.Clean(part.Lemma)}\t{tags}\t{FeaturesOf(part)}\t_\t_\t_\t{misc}\n");
    }
}
