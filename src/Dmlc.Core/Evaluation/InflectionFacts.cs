using Dmlc.Lexical.Inflection;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Evaluation;

/// <summary>A change that turns headwords of a tag into words of the text.</summary>
/// <param name="Beginning">What is put before the headword.</param>
/// <param name="Cut">What is taken off its end.</param>
/// <param name="Ending">What is then added.</param>
/// <param name="Words">How many of the text's unlisted words show it.</param>
/// <param name="Example">One of them.</param>
/// <param name="Headword">The example's headword.</param>
internal sealed record InflectionFacts(
    string Beginning,
    string Cut,
    string Ending,
    long Words,
    string Example,
    string Headword
)
{
    private const int MostOfTag = 10;

    /// <summary>A change that one word alone shows may be chance.</summary>
    private const double FewestWords = 1.5;

    /// <summary>As a grammar writes it: "-s", "-y → -ies", "un-" or "ge- -t".</summary>
    public string Change
    {
        get
        {
            string added = Ending.Length > 0 ? $"-{Ending}" : "∅";
            string atEnd =
                Cut.Length > 0 ? $"-{Cut} → {added}"
                : Ending.Length > 0 ? added
                : "";
            return Beginning.Length > 0 ? $"{Beginning}- {atEnd}".TrimEnd() : atEnd;
        }
    }

    public static InflectionFacts[] Commonest(Model model, int tag)
    {
        bool IsOfNames(LearnedRule learned) =>
            learned.Rule.AddsCapital && !Casing.IsInCapitals(model.Words.Spellings.Text(learned.Example));
        bool IsShown(LearnedRule learned) =>
            learned.Rule.Tag == tag
            && learned.Words >= FewestWords
            && !IsOfNames(learned)
            && learned.Rule is not { Beginning: "", Cut: "", Ending: "" };
        InflectionFacts Describe(LearnedRule learned) =>
            new(
                learned.Rule.Beginning,
                learned.Rule.Cut,
                learned.Rule.Ending,
                (long)Math.Round(learned.Words),
                model.Words.Spellings.Text(learned.Example),
                model.Words.Spellings.Text(learned.ExampleHeadword)
            );
        return
        [
            .. model
                .Morphology.Rules.Where(IsShown)
                .Select(Describe)
                .DistinctBy(facts => facts.Change)
                .Take(MostOfTag),
        ];
    }
}
