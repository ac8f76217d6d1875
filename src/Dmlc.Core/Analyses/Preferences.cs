using System.Text;
using Dmlc.Dictionaries;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>
/// What the user has said of the analyses of single forms, by answers and by disambiguated sentences.
/// </summary>
/// <param name="answers">
/// Each tag is a coarse tag, or some symbols such as <c>&lt;n&gt;&lt;pl&gt;</c>, or a whole analysis.
/// </param>
/// <param name="examples">Each tag is a whole analysis, and its weight is its count.</param>
internal sealed class Preferences(EntryTable? answers, EntryTable? examples)
{
    public const string Section = "preferences";

    /// <summary>What is left of an analysis that an answer rules out. A unit may have no other.</summary>
    public const double RuledOut = 1e-6;

    public static Preferences None { get; } = new(null, null);

    public bool IsEmpty => answers is null && examples is null;

    public static Preferences Of(EntryTable? answers, IReadOnlyList<TaggedSentence> examples)
    {
        // The analysis goes into the word, since a table has room for few tags.
        var counts = new DictionaryBuilder();
        IEnumerable<string> keys = examples.SelectMany(sentence =>
            sentence.Entries.Select(word => KeyOf(word.Word, AnalysisParser.Parse(word.Tag, word.Word)))
        );
        foreach ((string key, int count) in keys.CountBy(key => key))
            counts.Add(key, "count", count);
        return new Preferences(answers, counts.Count == 0 ? null : counts.Build());
    }

    public static Preferences Read(BinaryInput input)
    {
        EntryTable? Table() => input.Value<byte>() != 0 ? EntryTable.Read(input) : null;

        return new Preferences(Table(), Table());
    }

    public void Write(BinaryOutput output)
    {
        foreach (EntryTable? table in (EntryTable?[])[answers, examples])
        {
            output.Value(table is not null);
            table?.Write(output);
        }
    }

    /// <summary>The answered tags of a form, or of the same in lower case.</summary>
    public (string Tag, double Weight)[] AnswerOf(string form)
    {
        int word = answers is null ? -1 : Find(answers, form);
        word = word >= 0 || answers is null ? word : Find(answers, form.ToLowerInvariant());
        return word < 0
            ? []
            :
            [
                .. Enumerable
                    .Range(answers!.Entries.Offsets[word], answers.Entries.Width(word))
                    .Select(entry => (answers.TagNames[answers.Entries.Tags[entry]], answers.Weights[entry])),
            ];
    }

    /// <summary>
    /// By analysis: the weight of the best answer that it fits. It is null unless some answer fits one.
    /// </summary>
    public double[]? WeightsOf(LexicalUnit unit)
    {
        if (AnswerOf(unit.Form) is not [_, ..] answer)
            return null;
        double[] weights = Array.ConvertAll(unit.Analyses, analysis =>
            answer.Where(tag => Fits(analysis, tag.Tag)).Select(tag => tag.Weight).DefaultIfEmpty().Max()
        );
        double best = weights.DefaultIfEmpty().Max();
        return best == 0 ? null : Array.ConvertAll(weights, weight => Math.Max(RuledOut, weight / best));
    }

    /// <summary>How often the examples give a form this analysis.</summary>
    public double CountOf(string form, UnitAnalysis analysis) =>
        examples?.Words.Find(KeyOf(form, analysis)) is >= 0 and int word && examples.Entries.Width(word) > 0
            ? examples.Weights[examples.Entries.Offsets[word]]
            : 0;

    private static int Find(EntryTable table, string form) =>
        table.Find(Encoding.UTF8.GetBytes(StreamText.Unescape(form)));

    private static string KeyOf(string form, UnitAnalysis analysis) =>
        $"{form.ToLowerInvariant()}\t{analysis.Lemma}\t{string.Join(' ', analysis.Symbols)}";

    public static bool Fits(UnitAnalysis analysis, string tag)
    {
        if (tag == analysis.Coarse)
            return true;
        UnitAnalysis wanted = AnalysisParser.Parse(tag, form: tag);
        bool hasLemma = wanted.Lemma.Length == 0 || wanted.Lemma == analysis.Lemma;
        return wanted.Symbols.Length > 0 && hasLemma && wanted.Symbols.All(analysis.Symbols.Contains);
    }
}
