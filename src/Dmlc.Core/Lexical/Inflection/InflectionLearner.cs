using System.Runtime.InteropServices;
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
    private readonly List<Rule> rules = [];
    private readonly Buffer<Candidate> candidates = new();

    /// <summary>Where each form's candidates start, and then their number.</summary>
    private readonly int[] starts;

    private double[] wordsOfRule;
    private double[] formsOfHeadword;

    private InflectionLearner(Lexicon lexicon, HeadwordIndex index, DerivationScores scores, WordThreads threads)
    {
        this.lexicon = lexicon;
        forms = lexicon.Commonest(MostWords, MayBeForm);
        Array.Sort(forms);
        starts = new int[forms.Length + 1];
        Dictionary<Rule, int> ruleIds = [];
        foreach (Block block in threads.MapBlocks(forms.Length, (start, end) => Derive(start, end, index, scores)))
        {
            int[] commonIds = [.. block.Rules.Select(rule => Number(rule, ruleIds, rules))];
            foreach (Candidate candidate in block.Candidates.Span)
                candidates.Add(candidate with { Rule = commonIds[candidate.Rule] });
        }

        for (int form = 0; form < forms.Length; form++)
            starts[form + 1] += starts[form];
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
        var model = new Inflections(
            costs,
            scores with
            {
                Unexplained = unexplained,
            },
            learner.LearnedRules(),
            formCounts,
            index
        );
        return (model, learner.Shares(model, threads));
    }

    private static int Number(Rule rule, Dictionary<Rule, int> ids, List<Rule> numbered)
    {
        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, rule, out bool isKnown);
        if (isKnown)
            return id;
        numbered.Add(rule);
        return id = numbered.Count - 1;
    }

    /// <summary>Finds some forms' candidates, and leaves the number of each form's in <see cref="starts"/>.</summary>
    private Block Derive(int start, int end, HeadwordIndex index, DerivationScores scores)
    {
        var block = new Block([], new Buffer<Candidate>());
        Dictionary<Rule, int> ruleIds = [];
        for (int form = start; form < end; form++)
        {
            foreach (Derivation derivation in index.DerivationsOf(lexicon.UseOf(forms[form])))
            {
                if (!Allows(forms[form], derivation))
                    continue;
                int rule = Number(derivation.Rule, ruleIds, block.Rules);
                (double likeness, double prior) = (scores.Likeness(derivation), scores.Prior(derivation));
                block.Candidates.Add(new Candidate(rule, derivation.Headword, (float)likeness, (float)prior));
                starts[form + 1]++;
            }
        }

        return block;
    }

    private bool MayBeForm(int word) => lexicon.Words.Sources[word] is WordSource.Guessed or WordSource.OnlyAnswered;

    /// <summary>An answered word teaches only the rules of its own tags, and is no form of itself.</summary>
    private bool Allows(int word, Derivation derivation) =>
        !lexicon.Words.IsListed(word)
        || (derivation.Headword != word && lexicon.Words.Entries.Find(word, derivation.Rule.Tag) >= 0);

    private Span<Candidate> CandidatesOf(int form) => candidates.Slice(starts[form], starts[form + 1] - starts[form]);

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
            foreach (Candidate candidate in CandidatesOf(form))
                ownPart[candidate.Rule] += candidate.Probability;

            double total = unexplained;
            foreach (ref Candidate candidate in CandidatesOf(form))
            {
                double otherWords = Math.Max(0, wordsOfRule[candidate.Rule] - ownPart[candidate.Rule]);
                double otherForms = Math.Max(0, formsOfHeadword[candidate.Headword] - candidate.Probability);
                candidate.Probability =
                    candidate.Likeness * (otherWords + candidate.Prior) * DerivationScores.HeadwordWeight(otherForms);
                total += candidate.Probability;
            }
            foreach (ref Candidate candidate in CandidatesOf(form))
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
    /// High for a short list of common words, and low for a list of all headwords. Names are left out, as no list has
    /// them all.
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
            foreach (Candidate candidate in CandidatesOf(form))
                explained += candidate.Probability;
        }
        return (words - explained + OddsFloor) / (explained + OddsFloor);
    }

    private LearnedRule[] LearnedRules()
    {
        var examples = new (double Clarity, int Form, int Headword)[rules.Count];
        for (int form = 0; form < forms.Length; form++)
        {
            foreach (Candidate candidate in CandidatesOf(form))
            {
                if (candidate.Probability > examples[candidate.Rule].Clarity)
                    examples[candidate.Rule] = (candidate.Probability, forms[form], candidate.Headword);
            }
        }
        IEnumerable<int> kept = Enumerable.Range(0, rules.Count).Where(rule => wordsOfRule[rule] >= FewestWordsOfRule);
        return
        [
            .. kept.OrderByDescending(rule => wordsOfRule[rule])
                .Select(rule => new LearnedRule(
                    rules[rule],
                    (float)wordsOfRule[rule],
                    examples[rule].Form,
                    examples[rule].Headword
                )),
        ];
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
        if (form < 0)
            return model.Explain(lexicon.UseOf(word), lexicon.Tags.Length);

        double[] byTag = new double[lexicon.Tags.Length];
        foreach (Candidate candidate in CandidatesOf(form))
            byTag[rules[candidate.Rule].Tag] += candidate.Probability;
        return byTag;
    }

    /// <summary>The candidates of some forms, with rules that are numbered within the block.</summary>
    private sealed record Block(List<Rule> Rules, Buffer<Candidate> Candidates);

    /// <summary>A derivation, with its rule numbered, and its probability in the last iteration.</summary>
    private record struct Candidate(int Rule, int Headword, float Likeness, float Prior)
    {
        public double Probability { get; set; }
    }
}
