using Dmlc.Dictionaries;
using Dmlc.Glossing.Words;
using Dmlc.Partitions;
using Dmlc.Text;

namespace Dmlc.Glossing;

/// <summary>A word of the raw text.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Tokens">How many it has.</param>
/// <param name="Inside">Those of them that do not open a sentence.</param>
internal sealed record CountedWord(string Text, long Tokens, double Inside);

/// <summary>Learns a glosser from a lexicon, glossed text and the words of the raw text.</summary>
internal sealed class GlosserTraining(Casing casing, WordThreads threads)
{
    /// <summary>
    /// What a word of the raw text counts for. Trusting it more cuts common short words into affixes, and each such
    /// cut makes the next likelier.
    /// </summary>
    private const double RawWeight = 0.03;

    private const double LeastRawShare = 0.03;

    /// <summary>Only so many of the commonest words are learned from.</summary>
    private const int MostRawWords = 5000;

    /// <summary>The words of a round are parsed side by side, and each round learns from those before it.</summary>
    private const int WordsOfRound = 64;

    private const int ItemsOfBlock = 8;

    /// <summary>Whether there is anything to learn morphemes from.</summary>
    public static bool HasEvidence(IReadOnlyList<LexicalEntry> lexicon, IReadOnlyList<TaggedSentence> glossed) =>
        lexicon.Count > 0 || glossed.Any(sentence => sentence.Analyses.Any(analysis => analysis.IsGlossed));

    /// <param name="lexicon">Its stems, affixes and clitics.</param>
    /// <param name="glossed">Sentences, of which any may have analyses.</param>
    /// <param name="text">The words of the raw text, the commonest first.</param>
    public Glosser Learn(IReadOnlyList<LexicalEntry> lexicon, IReadOnlyList<TaggedSentence> glossed, CountedWord[] text)
    {
        var morphemes = new InventoryBuilder(casing);
        foreach (LexicalEntry entry in lexicon)
            morphemes.Add(entry);
        var approved = new ApprovedWords(morphemes, casing);
        GlossedToken[][] sentences = [.. glossed.Select(approved.Add)];

        var words = new WordModel(morphemes.Build(), approved.All, NamesIn(text));
        LearnFromRawText(words, text);

        var choices = new WordChoices(words);
        var context = ContextModel.Learn(ExamplesOf(sentences, choices), threads.Cancellation);
        return new Glosser(choices, context, casing);
    }

    /// <summary>In lower case: the words that have a capital more often than not, inside sentences.</summary>
    private IEnumerable<string> NamesIn(CountedWord[] text)
    {
        Dictionary<string, double> leadOfCapital = [];
        foreach (CountedWord word in text.Where(word => Casing.IsCapitalised(word.Text)))
        {
            string lower = casing.Lower(word.Text);
            leadOfCapital[lower] = leadOfCapital.GetValueOrDefault(lower) + word.Inside;
        }

        foreach (CountedWord word in text.Where(word => leadOfCapital.ContainsKey(word.Text)))
            leadOfCapital[word.Text] -= word.Inside;
        return leadOfCapital.Where(word => word.Value > 0).Select(word => word.Key);
    }

    /// <summary>One pass of online EM.</summary>
    private void LearnFromRawText(WordModel words, CountedWord[] text)
    {
        IEnumerable<CountedWord> unglossed = text.Take(MostRawWords)
            .Select(word => word with { Text = casing.Lower(word.Text) })
            .DistinctBy(word => word.Text)
            .Where(word => words.ParsesOf(word.Text).Length == 0);
        WordParses Expected(CountedWord word)
        {
            Parse[] found = words.Search(word.Text, words.IsName(word.Text));
            Parse Counted(Parse parse) => parse with { Weight = parse.Weight * RawWeight * Math.Sqrt(word.Tokens) };
            return new(
                word.Text,
                Array.ConvertAll(Array.FindAll(found, parse => parse.Weight > LeastRawShare), Counted)
            );
        }

        foreach (CountedWord[] round in unglossed.Chunk(WordsOfRound))
        {
            foreach (WordParses word in Map(round, Expected))
                words.Add(word);
        }
    }

    /// <summary>Each token is left out of its own choices, so that it looks as a token of a new text would.</summary>
    private ContextExample[] ExamplesOf(GlossedToken[][] sentences, WordChoices choices)
    {
        WordModel words = choices.Words;
        HeldOut HoldOut(GlossedToken token)
        {
            Parse? approved = token.Approved < 0 ? null : words.ParsesOf(token.Word)[token.Approved];
            bool isName = words.IsName(token.Word);
            Choice[] open = choices.Of(token.Word, isName, leftOut: approved);
            Contest? contest = approved is null ? null : ContestOf(open, approved, words.Inventory);
            return new HeldOut(token, new OpenWord(token.Word, isName, open, words.Inventory), contest);
        }

        GlossedToken[] distinct = [.. sentences.SelectMany(sentence => sentence).Distinct()];
        Dictionary<GlossedToken, HeldOut> heldOut = Map(distinct, HoldOut).ToDictionary(one => one.Token);

        List<ContextExample> examples = [];
        var clues = new SentenceClues();
        foreach (GlossedToken[] sentence in sentences)
        {
            HeldOut[] tokens = Array.ConvertAll(sentence, token => heldOut[token]);
            clues.Read(Array.ConvertAll(tokens, token => token.Word));
            for (int at = 0; at < tokens.Length; at++)
            {
                if (tokens[at].Contest is { } contest)
                    examples.Add(new ContextExample(contest, clues.Around(at, tokens[at].Word.IsName).ToArray()));
            }
        }

        return [.. examples];
    }

    /// <summary>Null if there is nothing to choose, or the approved analysis is not among the choices.</summary>
    private static Contest? ContestOf(Choice[] choices, Parse approved, Inventory inventory)
    {
        bool IsRight(Choice choice) =>
            choice.Parse.HasChain(approved.Chain) && (approved.Tag ?? choice.Tag) == choice.Tag;
        int right = Array.FindIndex(choices, IsRight);
        if (right < 0 || choices.Length == 1)
            return null;
        uint[][] facts = Array.ConvertAll(choices, choice => Facts.OfParse(choice.Parse, inventory));
        return new Contest(choices, facts, ChoiceTraits.Telling(choices, inventory), right);
    }

    private TResult[] Map<T, TResult>(T[] items, Func<T, TResult> work) =>
        threads.MapWords(items.Length, item => work(items[item]), ItemsOfBlock);

    private sealed record HeldOut(GlossedToken Token, OpenWord Word, Contest? Contest);
}
