using Dmlc.Benchmarks.Harness;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>The kinds of dictionary that users have, each of which a treebank can imitate.</summary>
internal enum ListKind
{
    /// <summary>Lemmas alone, as in a printed dictionary.</summary>
    Headwords,

    /// <summary>The commonest words, as someone would type them.</summary>
    Commonest,

    /// <summary>Most lemmas, some of their forms, few names, and senses that the text does not have.</summary>
    Wiki,

    /// <summary>All that an analyser says of the text's words.</summary>
    Analyser,

    /// <summary>The paradigms of some nouns, verbs and adjectives, and a short list of common words.</summary>
    Paradigms,

    /// <summary>The words of a tagged corpus, with the treebank's own tags if it has any.</summary>
    Corpus,
}

/// <summary>
/// Makes a task from a treebank. One half is the gold, and the other is the <i>source</i> of the dictionary. Sizes and
/// rates are drawn by lot, so that the tasks differ as real ones do.
/// </summary>
internal sealed class SimulatedLists
{
    private const int MostFineTags = 150;

    private static readonly string[] OpenTags = ["NOUN", "VERB", "ADJ"];
    private static readonly string[] ClosedTags = ["ADV", "ADP", "PRON", "DET", "CCONJ", "SCONJ", "PART", "INTJ"];

    private readonly Random random;
    private readonly TreebankWord[][] text;
    private readonly TreebankWord[][] gold;
    private readonly TreebankWord[] source;
    private readonly TreebankWord[] all;

    public SimulatedLists(Treebank treebank, int seed)
    {
        random = new Random(seed);
        text = treebank.Sentences;
        (TreebankWord[][] first, TreebankWord[][] second) = (text[..(text.Length / 2)], text[(text.Length / 2)..]);
        (gold, TreebankWord[][] other) = random.Next(2) == 0 ? (first, second) : (second, first);
        source = [.. other.SelectMany(sentence => sentence)];
        all = [.. text.SelectMany(sentence => sentence)];
    }

    /// <param name="kind">That of its dictionary.</param>
    /// <param name="moreText">Sentences to train on beside the treebank's.</param>
    public TaggingTask TaskOf(ListKind kind, IEnumerable<string[]> moreText)
    {
        bool hasFineTags = kind == ListKind.Corpus && all.DistinctBy(word => word.FineTag).Count() <= MostFineTags;
        bool isTyped = kind is ListKind.Headwords or ListKind.Commonest;
        bool isCoarse = kind != ListKind.Corpus && Chance(isTyped ? 0.3 : 0.7);
        string Named(string tag) => isCoarse ? Coarse(tag) : tag;
        string TagOf(TreebankWord word) => hasFineTags ? word.FineTag : word.Tag;
        IEnumerable<(string Word, string Tag)> entries = kind switch
        {
            ListKind.Headwords => Headwords(),
            ListKind.Commonest => Commonest(OneOf(200, 500, 500, 1000)),
            ListKind.Wiki => Wiki(),
            ListKind.Analyser => Analyser(),
            ListKind.Paradigms => Paradigms().Concat(Commonest(200)),
            _ => (Chance(0.4) ? all : source).Select(word => (word.Form, TagOf(word))),
        };

        // Whoever has no tag for names seldom lists any.
        if (isTyped && isCoarse)
            entries = entries.Where(entry => entry.Tag != "PROPN");
        var list = TagDictionary.FromEntries(entries.Select(entry => (entry.Word, Named(entry.Tag))).Distinct());
        TaggedSentence Tagged(TreebankWord[] words) => new(words.Select(word => (word.Form, Named(TagOf(word)))));
        IEnumerable<string[]> raw = text.Select(words => Array.ConvertAll(words, word => word.Form));
        return new TaggingTask(kind.ToString(), raw.Concat(moreText), list, Array.ConvertAll(gold, Tagged));
    }

    /// <summary>The twelve tags of Petrov, Das and McDonald (2012).</summary>
    private static string Coarse(string tag) =>
        tag switch
        {
            "AUX" => "VERB",
            "PROPN" => "NOUN",
            "CCONJ" or "SCONJ" => "CONJ",
            "INTJ" or "SYM" => "X",
            _ => tag,
        };

    private static bool HasLetters(TreebankWord word) => word.Form.Any(char.IsLetter);

    private static string Citation(TreebankWord word) => word.Tag == "PROPN" ? word.Form : word.Form.ToLowerInvariant();

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private IEnumerable<(string, string)> Headwords()
    {
        TreebankWord[] known = Chance(0.5)
            ? source
            : [.. Lexemes(ofRareOnes: 0.6, ofNames: 0.2).Select(forms => forms[0])];
        return known.Where(HasLetters).Select(word => (word.Lemma, word.Tag));
    }

    /// <summary>Whoever types a word thinks of its common tags.</summary>
    private IEnumerable<(string, string)> Commonest(int count)
    {
        double leastShare = OneOf(0, 0.05, 0.1, 0.1, 0.2);
        Func<TreebankWord, string> spelling = Chance(0.5) ? Citation : word => word.Form;
        return from uses in source.GroupBy(spelling).OrderByDescending(uses => uses.Count()).Take(count)
               from tag in uses.CountBy(word => word.Tag)
               where tag.Value >= leastShare * uses.Count()
               select (uses.Key, tag.Key);
    }

    private List<(string, string)> Wiki()
    {
        double ofForms = OneOf(0.2, 0.5, 0.8, 0.95);
        List<(string, string)> entries = [];
        foreach (TreebankWord[] forms in Lexemes(ofRareOnes: OneOf(0.4, 0.6, 0.85), ofNames: OneOf(0, 0.1, 0.3)))
        {
            bool hasForms = !OpenTags.Contains(forms[0].Tag) || Chance(ofForms);
            entries.Add((forms[0].Lemma, forms[0].Tag));
            entries.AddRange(hasForms ? forms.Select(word => (Citation(word), word.Tag)) : []);
        }

        return WithOtherSenses(entries);
    }

    private List<(string, string)> Analyser()
    {
        IEnumerable<TreebankWord[]> known = Lexemes(ofRareOnes: OneOf(0.5, 0.8), ofNames: OneOf(0.2, 0.5));
        ILookup<string, string> tags = WithOtherSenses([
                .. known.SelectMany(forms => forms).Select(word => (Citation(word), word.Tag)),
            ])
            .ToLookup(entry => entry.Word, entry => entry.Tag);
        return
        [
            .. from form in all.Select(word => word.Form).Distinct()
            from tag in tags[form].Union(tags[form.ToLowerInvariant()])
            select (form, tag),
        ];
    }

    private IEnumerable<(string, string)> Paradigms()
    {
        string[] covered = OpenTags[..OneOf(2, 3, 3)];
        double share = OneOf(0.2, 0.4, 0.7);
        return from forms in Lexemes(ofRareOnes: 0.5, ofNames: 0)
               where covered.Contains(forms[0].Tag) && Chance(share)
               from form in forms.Select(Citation).Append(forms[0].Lemma)
               select (form, forms[0].Tag);
    }

    /// <summary>
    /// The tokens of each lemma and tag that a lexicographer knows. Each token is a chance to be known.
    /// </summary>
    private List<TreebankWord[]> Lexemes(double ofRareOnes, double ofNames)
    {
        const double OfCommonOnes = 0.98;
        double ChanceOf(TreebankWord[] forms) =>
            OfCommonOnes
            * (1 - Math.Pow(1 - (forms[0].Tag == "PROPN" ? ofNames : ofRareOnes), Math.Sqrt(forms.Length)));
        IEnumerable<TreebankWord[]> lexemes = all.Where(HasLetters)
            .GroupBy(word => (word.Lemma, word.Tag), (_, forms) => forms.ToArray());
        return [.. lexemes.Where(forms => Chance(ChanceOf(forms)))];
    }

    /// <summary>A real dictionary also has rare senses, most of all for short and common words.</summary>
    private List<(string Word, string Tag)> WithOtherSenses(List<(string Word, string Tag)> entries)
    {
        const int ShortWord = 3;
        double rate = OneOf(0.03, 0.08, 0.15);
        List<(string, string)> senses = [.. entries.Distinct()];
        foreach ((string word, string tag) in entries.DistinctBy(entry => entry.Word))
        {
            bool isClosed = !OpenTags.Contains(tag) && tag != "PROPN";
            if (Chance(word.Length <= ShortWord ? 3 * rate : rate))
                senses.Add((word, OneOf("NOUN", "NOUN", "VERB", "ADJ")));
            if (Chance(isClosed ? 3 * rate : rate / 10))
                senses.Add((word, OneOf(ClosedTags)));
        }

        return senses;
    }
}
