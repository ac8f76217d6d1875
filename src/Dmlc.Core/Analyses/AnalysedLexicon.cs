using Dmlc.Dictionaries;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>
/// The units of an analyser's output as words with a dictionary of their coarse tags, so that every method can learn
/// from it.
/// </summary>
/// <param name="Lexicon">Its words are numbered as the units are.</param>
/// <param name="Units">The distinct units.</param>
/// <param name="Paradigms">Weighs their analyses out of context.</param>
/// <param name="Preferences">What the user has said of them.</param>
internal sealed record AnalysedLexicon(
    Lexicon Lexicon,
    LexicalUnit[] Units,
    ParadigmModel Paradigms,
    Preferences Preferences
)
{
    /// <summary>The user's sentences, with each form's analysis as its tag.</summary>
    public IReadOnlyList<TaggedSentence> Examples { get; private init; } = [];

    public static AnalysedLexicon Of(Vocabulary vocabulary, EntryTable? answers, IReadOnlyList<TaggedSentence> examples)
    {
        LexicalUnit[] units =
        [
            .. Enumerable.Range(0, vocabulary.Words.Count).Select(id => LexicalUnit.Parse(vocabulary.Words.Text(id))),
        ];
        if (Array.TrueForAll(units, unit => unit.Analyses.All(analysis => analysis.Symbols.Length == 0)))
        {
            throw new InputException(
                "No unit of the stream has an analysis with tags. "
                    + "Give the output of the analyser for the text's own language."
            );
        }

        var paradigms = ParadigmModel.Learn(units, vocabulary.Counts);
        var preferences = Preferences.Of(answers, examples);
        var names = new WordTable(units.Length);
        var dictionary = new DictionaryBuilder();
        var answered = new DictionaryBuilder();
        for (int id = 0; id < units.Length; id++)
        {
            // A word goes by its form, unless an earlier unit with other analyses has taken that.
            string name =
                units[id].Form.Length > 0 && names.Find(units[id].Form) < 0
                    ? units[id].Form
                    : vocabulary.Words.Text(id);
            names.Add(name);
            (string Tag, double Weight)[] answer = AnsweredTags(units[id], preferences);
            IEnumerable<(string Tag, double Weight)> tags =
                answer.Length > 0
                    ? answer
                    : paradigms.Readings(units[id]).Select(reading => (reading.Coarse, reading.Weight));
            foreach ((string tag, double weight) in tags)
                dictionary.Add(name, tag, weight);

            Array.ForEach(answer, tag => answered.Add(name, tag.Tag, tag.Weight));
        }

        EntryTable entries = dictionary.Build();
        var lexicon = Lexicon.Join(vocabulary with { Words = names }, entries);
        return new AnalysedLexicon(
            answered.Count == 0 ? lexicon : lexicon.WithAnswers(answered.Build(), entries),
            units,
            paradigms,
            preferences
        )
        {
            Examples = examples,
        };
    }

    /// <summary>The examples with coarse tags, and without the words whose tags the stream never has.</summary>
    public TaggedSentence[] CoarseExamples()
    {
        IEnumerable<(string Form, string Coarse)> Coarsen(TaggedSentence sentence) =>
            sentence
                .Words.Zip(sentence.Tags, (form, analysis) => (form, AnalysisParser.Parse(analysis, form).Coarse))
                .Where(word => Array.BinarySearch(Lexicon.Tags, word.Coarse, StringComparer.Ordinal) >= 0);

        return [.. Examples.Select(sentence => new TaggedSentence(Coarsen(sentence)))];
    }

    /// <summary>The coarse tags that an answer leaves a unit. An unknown word has those of the answer.</summary>
    private static (string Tag, double Weight)[] AnsweredTags(LexicalUnit unit, Preferences preferences)
    {
        if (unit.Analyses.Length == 0)
            return [.. preferences.AnswerOf(unit.Form).Where(answer => !answer.Tag.Contains('<'))];
        double[] weights = preferences.WeightsOf(unit) ?? [];
        return
        [
            .. unit
                .Analyses.Zip(weights, (analysis, weight) => (analysis.Coarse, weight))
                .Where(tag => tag.weight > Preferences.RuledOut),
        ];
    }
}
