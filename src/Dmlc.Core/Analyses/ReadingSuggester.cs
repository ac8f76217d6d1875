using Dmlc.Documents;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>Offers the readings that the analyser gave each unit.</summary>
internal sealed class ReadingSuggester(UnitTagger units) : ISuggester
{
    public Suggestion?[] Read(IReadOnlyList<string> tokens, IReadOnlyList<Translation> translations)
    {
        Suggestion? ChosenAt(int token) => units.AnalysisOf(token) is >= 0 and var chosen ? All(token)[chosen] : null;
        units.Tag(TextBlock.OfSentence(tokens));
        return [.. Enumerable.Range(0, tokens.Count).Select(ChosenAt)];
    }

    public IEnumerable<Suggestion> AlternativesOf(int token) => All(token).OrderByDescending(one => one.Probability);

    private Suggestion[] All(int token)
    {
        static Suggestion Of(UnitAnalysis analysis, double probability) =>
            new(analysis.Text, Lemma: null, Gloss: null, probability);
        return [.. units.UnitOf(token).Column.Unit.Analyses.Zip(units.ProbabilitiesOf(token), Of)];
    }
}
