using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>
/// A unit of an analyser's output: a form and its analyses, of which an unknown word has none. Escapes are kept.
/// </summary>
internal sealed record LexicalUnit(string Form, UnitAnalysis[] Analyses)
{
    /// <summary>By analysis: which of the pieces after the form it is.</summary>
    public int[] Places { get; private init; } = [];

    /// <param name="text">All between the unit's <c>^</c> and <c>$</c>.</param>
    /// <param name="asVersion1">Whether to read it as models of release 0.2.0 did.</param>
    public static LexicalUnit Parse(string text, bool asVersion1 = false)
    {
        List<string> pieces = StreamText.Split(text, asVersion1);
        string form = pieces[0];
        bool IsKnown(string piece) => asVersion1 ? piece is [not '*', ..] : !StreamText.IsUnknown(piece);

        (int Place, UnitAnalysis Analysis)[] all =
        [
            .. pieces
                .Skip(1)
                .Index()
                .Where(piece => IsKnown(piece.Item))
                .Select(piece =>
                    (
                        piece.Index,
                        asVersion1 ? AnalysisParser.ParseAsVersion1(piece.Item) : AnalysisParser.Parse(piece.Item, form)
                    )
                ),
        ];
        if (all.Any(reading => !reading.Analysis.IsRemoved))
            all = Array.FindAll(all, reading => !reading.Analysis.IsRemoved);
        UnitAnalysis[] analyses = Array.ConvertAll(all, reading => reading.Analysis);
        return new LexicalUnit(
            form,
            asVersion1 ? analyses : Array.ConvertAll(analyses, analysis => MarkExtension(analysis, analyses))
        )
        {
            Places = Array.ConvertAll(all, reading => reading.Place),
        };
    }

    private static UnitAnalysis MarkExtension(UnitAnalysis analysis, UnitAnalysis[] all)
    {
        bool IsStart(UnitAnalysis other) =>
            other.Parts.Length < analysis.Parts.Length
            && other
                .Parts.Zip(analysis.Parts)
                .All(pair =>
                    pair.First.Lemma == pair.Second.Lemma && pair.First.Symbols.SequenceEqual(pair.Second.Symbols)
                );

        return analysis.Parts.Length > 1 && all.Where(IsStart).MinBy(other => other.Parts.Length) is { } shorter
            ? analysis with
            {
                Coarse = shorter.Coarse,
                IsExtension = true,
            }
            : analysis;
    }
}
