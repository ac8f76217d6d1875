using System.Text.RegularExpressions;
using Dmlc.Formats.Analysers;
using Dmlc.Formats.Conllu;
using Dmlc.Settings;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Analyses;

/// <summary>Writes the chosen readings as CoNLL-U.</summary>
internal sealed partial class ReadingsAsConllu(UnitTagger tagger, TaggedFile file) : SentenceFormatter(file.Trace)
{
    private const string None = TokenFacts.None;

    public static bool IsAskedFor(OutputOptions options) => options.FormatName == OptionNames.Of(OutputFormat.Conllu);

    protected override void Format(TextBlock block, Extent sentence)
    {
        WrittenUnit[] units = [.. Enumerable.Range(sentence.Start, sentence.Length).Select(UnitAt)];
        Append(ConlluFormatter.Comments(Place, file.Options));
        Append($"# text = {string.Join(' ', units.Select(unit => unit.Form))}\n");
        int id = 1;
        foreach ((int index, WrittenUnit unit) in units.Index())
        {
            int token = sentence.Start + index;
            string misc = MiscOf(token, tagger.UnitOf(token).Column.Nodes[tagger.NodeOf(token)]);
            if (unit.IsMultiword)
                Append($"{id}-{id + unit.Words.Length - 1}\t{unit.Form}\t_\t_\t_\t_\t_\t_\t_\t_\n");
            foreach ((string form, AnalysisPart part) in unit.Words)
                AppendWord(id++, form, part, misc);
        }
    }

    private WrittenUnit UnitAt(int token)
    {
        UnitColumn column = tagger.UnitOf(token).Column;
        UnitNode node = column.Nodes[tagger.NodeOf(token)];
        AnalysisPart[] parts = tagger.AnalysisOf(token) is >= 0 and var chosen
            ? column.Unit.Analyses[chosen].Parts
            : [new AnalysisPart("", [tagger.Model.Tags[node.Fine.Tag]])];
        string form = ConlluFormatter.Clean(StreamText.Unescape(column.Unit.Form));
        return WrittenUnit.Of(form, parts, mayBeReversed: file.Input is CgFormat);
    }

    /// <summary>A symbol that is no <c>Name=Value</c> becomes <c>Symbol=Yes</c>.</summary>
    private static string FeaturesOf(AnalysisPart part)
    {
        IEnumerable<string> features =
            from symbol in part.Symbols.Skip(1)
            let sides = symbol.Split('=', 2)
            let name = NameOf(sides[0])
            from value in sides.Length == 1 ? ["Yes"] : sides[1].Split(',').Select(ValueOf)
            group value by name into feature
            select $"{feature.Key}={string.Join(',', feature.Distinct().Order(StringComparer.OrdinalIgnoreCase))}";
        return part.Symbols.Length > 1 ? string.Join('|', features.Order(StringComparer.OrdinalIgnoreCase)) : None;
    }

    /// <summary>A feature's name starts with a capital, and may end in a layer, as <c>Number[psor]</c> does.</summary>
    private static string NameOf(string symbol) =>
        Layered().IsMatch(symbol) ? symbol
        : ValueOf(symbol) is [>= 'A' and <= 'Z', ..] name ? name
        : "X" + ValueOf(symbol);

    /// <summary>
    /// CoNLL-U allows only ASCII letters and digits, so any other letter goes by its number in Unicode.
    /// </summary>
    private static string ValueOf(string symbol)
    {
        static string Capitalised(Match word) =>
            char.IsAscii(word.Value[0])
                ? char.ToUpperInvariant(word.Value[0]) + word.Value[1..]
                : $"U{(int)word.Value[0]:X4}";
        string value = string.Concat(Piece().Matches(symbol).Select(Capitalised));
        return value.Length > 0
            ? value
            : string.Concat(symbol.Select(sign => $"U{(int)sign:X4}").DefaultIfEmpty("Yes"));
    }

    [GeneratedRegex(@"^[A-Z][A-Za-z0-9]*\[[a-z0-9]+\]$")]
    private static partial Regex Layered();

    [GeneratedRegex(@"[A-Za-z0-9]+|\p{L}")]
    private static partial Regex Piece();

    private static string Cell(string text) => TokenFacts.WithoutSpaces(ConlluFormatter.Clean(text));

    private string MiscOf(int token, UnitNode node)
    {
        List<string> items = node.Analyses.Length == 0 ? [ConlluFormatter.GuessMark] : [];
        if (tagger.IsApproved(token))
            items.Add(ConlluFormatter.ApprovalMark);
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
