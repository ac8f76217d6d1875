using System.Diagnostics;
using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// Learns each tag's endings and beginnings by EM over the text's words that the dictionary lacks, each counted once.
/// A rule is believed as far as <i>other</i> words follow it, so a chance likeness cannot vouch for itself.
/// </summary>
internal sealed class InflectionLearner
{
    private const int Iterations = 4;

    /// <summary>Rules are learned from the commonest unlisted words, and then applied to the rest.</summary>
    private const int MostWords = 40_000;

    /// <summary>
    /// The first iteration all but rules out "none of them". Otherwise a rule with few words would never get started.
    /// </summary>
    private const double FirstUnexplained = 0.001;

    /// <summary>Added to both sides of the odds that a word is unexplained.</summary>
    private const double OddsFloor = 10;

    private const double LeastShare = 0.001;

    /// <summary>A rule with fewer words is not saved. It then counts as unseen.</summary>
    private const double FewestWordsOfRule = 0.2;

    private readonly Lexicon lexicon;
    private readonly int[] forms;
    private readonly HeadwordIndex index;

    /// <summary>Each rule's key, in the order of their numbers, and as its value that number plus one.</summary>
    private readonly CountMap rules = new();

    /// <summary>By form.</summary>
    private readonly Candidate[][] candidates;

    private double[] wordsOfRule;
    private double[] formsOfHeadword;

    private InflectionLearner(Lexicon lexicon, HeadwordIndex index, DerivationScores scores, WordThreads threads)
    {
        (this.lexicon, this.index) = (lexicon, index);
        forms = lexicon.Commonest(MostWords, MayBeForm);
        Array.Sort(forms);
        candidates = threads.MapWords(forms.Length, form => CandidatesOf(forms[form], scores));
        NumberRules();
        (wordsOfRule, formsOfHeadword) = (new double[rules.Count], HeadwordsThemselves());
    }

    public static (Inflections Model, HeadwordShares Shares) Learn(
        Lexicon lexicon,
        AutoConstants constants,
        WordThreads threads
    )
    {
        WordList listed = lexicon.Words;
        var costs = LetterCosts.Of(
            lexicon.Commonest(MostWords, _ => true).Select(word => listed.Casing.Lower(listed.Spellings.Text(word)))
        );
        var scores = new DerivationScores(constants.UnseenChange, constants.StemTrust, constants.Unexplained);
        var index = new Lazy<HeadwordIndex>(() => new HeadwordIndex(listed, costs));
        if (Enumerable.Range(0, lexicon.TextWords).All(listed.IsListed))
            return (new Inflections(costs, scores, [], [], index), HeadwordShares.None(lexicon));

        var learner = new InflectionLearner(lexicon, index.Value, scores, threads);
        double unexplained = constants.Unexplained * FirstUnexplained;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            threads.Cancellation.ThrowIfCancellationRequested();
            learner.Iterate(unexplained);
            unexplained = constants.Unexplained * learner.OddsOfUnexplained();
        }
        float[] formCounts = Array.ConvertAll(learner.formsOfHeadword, count => (float)count);
        DerivationScores learnedScores = scores with { Unexplained = unexplained };
        var model = new Inflections(costs, learnedScores, learner.LearnedRules(threads), formCounts, index);
        return (model, learner.Shares(model, threads));
    }

    /// <summary>Replaces each candidate's key by its rule's number, so that the iterations index arrays.</summary>
    private void NumberRules()
    {
        foreach (Candidate[] ofForm in candidates)
        {
            foreach (ref Candidate candidate in ofForm.AsSpan())
            {
                ref long numberPlusOne = ref rules.At(candidate.Rule);
                if (numberPlusOne == 0)
                    numberPlusOne = rules.Count;
                candidate.Rule = numberPlusOne - 1;
            }
        }
    }

    private Candidate[] CandidatesOf(int word, DerivationScores scores)
    {
        ReadOnlySpan<Derivation> derivations = index.DerivationsOf(lexicon.UseOf(word));
        var allowed = new Candidate[derivations.Length];
        int count = 0;
        foreach (ref readonly Derivation derivation in derivations)
        {
            if (!Allows(word, derivation))
                continue;
            (float likeness, float prior) = ((float)scores.Likeness(derivation), (float)scores.Prior(derivation));
            allowed[count++] = new Candidate(derivation.RuleKey, derivation.Headword, derivation.Tag, likeness, prior);
        }

        return count == allowed.Length ? allowed : allowed[..count];
    }

    private bool MayBeForm(int word) => lexicon.Words.Sources[word] is WordSource.Guessed or WordSource.OnlyAnswered;

    /// <summary>An answered word teaches only the rules of its own tags, and is no form of itself.</summary>
    private bool Allows(int word, in Derivation derivation) =>
        !lexicon.Words.IsListed(word)
        || (derivation.Headword != word && lexicon.Words.Entries.Find(word, derivation.Tag) >= 0);

    /// <summary>By word: 1 for a headword that the text has as it is.</summary>
    private double[] HeadwordsThemselves() =>
        [
            .. Enumerable
                .Range(0, lexicon.Words.Count)
                .Select(word => word < lexicon.TextWords && lexicon.Words.IsListed(word) ? 1.0 : 0),
        ];

    private void Iterate(double unexplained)
    {
        double[] nextWords = new double[rules.Count],
            nextForms = HeadwordsThemselves(),
            ownPart = new double[rules.Count];
        for (int form = 0; form < forms.Length; form++)
        {
            // What this form gave each rule in the last iteration, which may not count in its own favour.
            foreach (Candidate candidate in candidates[form])
                ownPart[candidate.Rule] += candidate.Probability;

            double total = unexplained;
            foreach (ref Candidate candidate in candidates[form].AsSpan())
            {
                double otherWords = Math.Max(0, wordsOfRule[candidate.Rule] - ownPart[candidate.Rule]);
                double otherForms = Math.Max(0, formsOfHeadword[candidate.Headword] - candidate.Probability);
                candidate.Probability =
                    candidate.Likeness * (otherWords + candidate.Prior) * DerivationScores.HeadwordWeight(otherForms);
                total += candidate.Probability;
            }
            foreach (ref Candidate candidate in candidates[form].AsSpan())
            {
                candidate.Probability /= total;
                nextWords[candidate.Rule] += candidate.Probability;
                nextForms[candidate.Headword] += candidate.Probability;
                ownPart[candidate.Rule] = 0;
            }
        }
        (wordsOfRule, formsOfHeadword) = (nextWords, nextForms);
    }

    /// <summary>
    /// High for a short list of common words, and low for a list of all headwords.
    /// Names are left out, as no list has them all.
    /// </summary>
    private double OddsOfUnexplained()
    {
        double words = 0,
            explained = 0;
        for (int form = 0; form < forms.Length; form++)
        {
            if (Casing.IsCapitalised(lexicon.Words.Spellings.Text(forms[form])))
                continue;
            words++;
            foreach (Candidate candidate in candidates[form])
                explained += candidate.Probability;
        }
        return (words - explained + OddsFloor) / (explained + OddsFloor);
    }

    private LearnedRule[] LearnedRules(WordThreads threads)
    {
        var examples = new (double Clarity, int Form, int Headword)[rules.Count];
        for (int form = 0; form < forms.Length; form++)
        {
            foreach (Candidate candidate in candidates[form])
            {
                if (candidate.Probability > examples[candidate.Rule].Clarity)
                    examples[candidate.Rule] = (candidate.Probability, forms[form], candidate.Headword);
            }
        }

        int[] kept =
        [
            .. Enumerable
                .Range(0, rules.Count)
                .Where(rule => wordsOfRule[rule] >= FewestWordsOfRule)
                .OrderByDescending(rule => wordsOfRule[rule]),
        ];
        LearnedRule Learned(int rule)
        {
            (_, int form, int headword) = examples[rule];
            return new LearnedRule(SpelledOut(rules.Keys[rule], form), (float)wordsOfRule[rule], form, headword);
        }

        return threads.MapWords(kept.Length, rank => Learned(kept[rank]));
    }

    /// <summary>The rule with a key, from a word that follows it.</summary>
    private Rule SpelledOut(long key, int example)
    {
        WordUse word = lexicon.UseOf(example);
        foreach (ref readonly Derivation derivation in index.DerivationsOf(word))
        {
            if (derivation.RuleKey == key)
                return index.RuleOf(word, derivation);
        }

        throw new UnreachableException();
    }

    private HeadwordShares Shares(Inflections model, WordThreads threads)
    {
        ValuedRows<double> SharesOfBlock(int start, int end)
        {
            var rows = new ValuedRows<double>();
            for (int word = start; word < end; word++)
            {
                double[] byTag = lexicon.Words.IsListed(word) ? [] : SharesOfWord(word, model);
                for (int tag = 0; tag < byTag.Length; tag++)
                {
                    if (byTag[tag] >= LeastShare)
                        rows.Add(tag, byTag[tag]);
                }

                rows.EndRow();
            }

            return rows;
        }

        ValuedRows<double>[] blocks = threads.MapBlocks(lexicon.TextWords, SharesOfBlock);
        (TagSets tags, double[] shares) = ValuedRows<double>.Join(lexicon.Tags.Length, blocks);
        return new HeadwordShares(tags, shares);
    }

    private double[] SharesOfWord(int word, Inflections model)
    {
        int form = Array.BinarySearch(forms, word);
        double[] byTag = new double[lexicon.Tags.Length];
        if (form < 0)
        {
            model.Explain(lexicon.UseOf(word), byTag);
            return byTag;
        }

        foreach (Candidate candidate in candidates[form])
            byTag[candidate.Tag] += candidate.Probability;
        return byTag;
    }

    /// <summary>
    /// A derivation, and its probability in the last iteration. Its rule is at first a key, and then a number.
    /// </summary>
    private record struct Candidate(long Rule, int Headword, int Tag, float Likeness, float Prior)
    {
        public double Probability { get; set; }
    }
}
