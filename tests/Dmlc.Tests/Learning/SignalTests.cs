using Dmlc.Analyses;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Signals;
using Dmlc.Partitions;

namespace Dmlc.Tests.Learning;

/// <summary>Each signal, on a text where only it can tell the right tag from the stray one.</summary>
public sealed class SignalTests : IDisposable
{
    private readonly Toy toy = Toy.Of(
        string.Join(
            '|',
            Enumerable.Repeat(
                "the dog runs . | the cat sits , a bird sings . | a dog sits ; the bird runs . "
                    + "| A cat sings . | the Li sits .",
                4
            )
        ),
        "the:D a:D,V A:D,N The:D dog:N cat:N,V Cat:N bird:N runs:V sits:V sings:V .:P ;:P ,:P,N,C Li:N "
            + "jumped:V walked:V talked:V"
    );

    private readonly WordEvidence words;
    private readonly double[] shares;
    private readonly WordContexts contexts;
    private readonly ContextProfiles profiles;
    private readonly WordThreads threads = WordThreads.One();

    public SignalTests()
    {
        words = new WordEvidence(toy.Lexicon, toy.Candidates, [.. toy.Candidates.Tags.Select(_ => 1.0)], threads);
        shares = [.. words.Weights];
        toy.Candidates.Normalise(shares);
        contexts = WordContexts.Gather(toy.Runner, toy.Corpus.Vocabulary);
        profiles = ContextProfiles.Of(contexts, NeighbourShares.Of(toy.Candidates, shares), threads);
    }

    public void Dispose() => toy.Dispose();

    [Fact]
    public void A_profile_is_the_mean_of_the_neighbours_shares()
    {
        // "dog" follows "the" and "a" equally often, and "a" is half V.
        int left = 2 * toy.Lexicon.Words.Spellings.Find("dog");
        Assert.Equal(
            [("D", 0.75f), ("V", 0.25f)],
            profiles
                .Tags[left]
                .ToArray()
                .Select(tag => toy.Lexicon.Tags[tag])
                .Zip(profiles.Tags.Of(profiles.Shares, left).ToArray())
        );
        Assert.Equal(0.5, profiles.SentenceStarts(toy.Lexicon.Words.Spellings.Find("a")), 0.001);
    }

    [Fact]
    public void Soft_pairs_add_up_to_the_number_of_adjacent_pairs() =>
        Assert.Equal(
            toy.Stream.Length - 1,
            SoftPairs.Count(contexts, toy.Corpus.Vocabulary, toy.Candidates, shares, threads).Sum(),
            0.01
        );

    [Fact]
    public void Fit_prefers_the_tag_whose_other_words_have_the_same_contexts()
    {
        var byWords = ContextProfiles.Of(contexts, NeighbourClasses.Of(words), threads);
        foreach (ContextProfiles described in new[] { profiles, byWords })
        {
            double[] fit = new FitSignal(words).Of(shares, described, 1);
            Prefers(fit, "cat", "N", "V");
            // No other word has C, so nothing speaks for it.
            Assert.Equal(0, fit[toy.Entry(",", "C")], 1e-7);
        }
    }

    [Fact]
    public void Similar_words_vote_for_their_own_tags() =>
        Prefers(new VoteSignal(words, contexts).Of(shares, profiles), "cat", "N", "V");

    [Fact]
    public void Another_capitalisation_confirms_an_entry() =>
        Assert.Equal(
            (1, 0),
            DictionarySignals.Case(words) is var listed
                ? (listed[toy.Entry("cat", "N")], listed[toy.Entry("cat", "V")])
                : default
        );

    [Fact]
    public void A_word_owns_a_tag_that_no_other_lists() => Prefers(DictionarySignals.Ownership(words), ",", "C", "P");

    [Fact]
    public void A_tag_with_words_of_its_own_is_independent() =>
        Prefers(DictionarySignals.Independence(words), ",", "P", "C");

    [Fact]
    public void Punctuation_prefers_the_tags_of_other_punctuation() =>
        Prefers(ShapeSignals.Shape(words, profiles), ",", "P", "N");

    [Fact]
    public void A_word_that_starts_sentences_follows_its_lower_case_form() =>
        Prefers(ShapeSignals.LowerCase(words, shares, profiles), "A", "D", "N");

    [Fact]
    public void The_rarest_listed_words_show_the_class_that_a_new_word_joins()
    {
        using var text = Toy.Of("the a the a the a the a oar sail boat", "the:D a:D oar:N sail:N");
        double[] weights = [.. text.Candidates.Tags.Select(_ => 1.0)];

        double[] signal = TagSizeSignals.RarestWords(new WordEvidence(text.Lexicon, text.Candidates, weights, threads));

        // Of 1/4 + 1/4 + 1 + 1, the nouns have 2.
        Assert.Equal(Math.Log(0.8 + 0.005), signal[text.Entry("boat", "N")], 9);
        Assert.Equal(Math.Log(0.2 + 0.005), signal[text.Entry("boat", "D")], 9);
    }

    [Fact]
    public void The_network_scores_as_its_formula_says()
    {
        var random = new Random(1);
        float[] inputs = [.. Enumerable.Range(0, SignalNetwork.Inputs).Select(_ => random.NextSingle() - 0.5f)];
        float[][] rows = [.. SignalNetwork.Fitted.Weights.Chunk(SignalNetwork.Units)];
        double Unit(int unit) => Math.Max(0, inputs.Zip(rows, (input, row) => (double)input * row[unit]).Sum());

        float score = SignalNetwork.Fitted.Score(inputs, new float[SignalNetwork.Units]);

        Assert.Equal(rows[^1].Select((weight, unit) => weight * Unit(unit)).Sum(), score, tolerance: 1e-4);
        Assert.All(rows, row => Assert.Contains(row, weight => weight != 0));
    }

    [Fact]
    public void An_unlisted_word_follows_the_words_that_begin_like_it()
    {
        using var related = Toy.Of("paddle paddled paddles canoe canoes", "paddle:V paddles:V canoe:N");
        var evidence = new WordEvidence(
            related.Lexicon,
            related.Candidates,
            [.. related.Candidates.Tags.Select(_ => 1.0)],
            threads
        );
        double[] votes = new RelativesSignal(evidence).Of(evidence.Weights);
        Assert.True(votes[related.Entry("paddled", "V")] > votes[related.Entry("paddled", "N")] + 1);
        Assert.True(votes[related.Entry("canoes", "N")] > votes[related.Entry("canoes", "V")] + 1);
    }

    [Fact]
    public void A_frequent_word_decides_its_neighbours_tag_where_its_own_tag_cannot()
    {
        using var verbs = Toy.Of(
            string.Join('|', Enumerable.Repeat("will go | see dogs", 200)),
            "will:V see:V go:V dogs:N fish:N,V"
        );
        var tagger = new Tagger(verbs.Train(new()).Model);
        Assert.Equal(["V", "N"], [tagger.Tag(["will", "fish"])[1].Tag, tagger.Tag(["see", "fish"])[1].Tag]);
    }

    [Fact]
    public void A_short_run_of_EM_finds_the_tag_that_the_grammar_needs()
    {
        var run = Training.Pipeline.FitWords(
            new(toy.Corpus.Vocabulary, toy.Dictionary.Table, new() { Method = TrainingMethod.Em }),
            toy.Runner,
            new(),
            CancellationToken.None
        );
        Prefers(
            Training.ShortRun.Shares(
                run,
                new("test"),
                words,
                Training.TaggedExamples.Count([], toy.Lexicon, toy.Candidates)
            ),
            "a",
            "D",
            "V"
        );
    }

    [Fact]
    public void Spelling_guesses_from_the_ending()
    {
        var guess = new Guess();
        Guessers
            .Learn(UnknownWords.Spelling, toy.Lexicon, threads)
            .Guess("parked", 1, toy.Lexicon.Words, guess);
        Assert.Equal("V", toy.Lexicon.Tags[guess.Tags[guess.Shares.Span.IndexOf(guess.LargestShare)]]);
        Assert.Equal(1, guess.Shares.ToArray().Sum(), 1e-5);
    }

    [Fact]
    public void Within_a_coarse_tag_the_analysis_that_other_units_support_wins()
    {
        LexicalUnit[] units =
        [
            .. ((string[])["x/go<v><p1>/go<v><p3>", "y/see<v><p3>", "z/eat<v><p3>"]).Select(unit =>
                LexicalUnit.Parse(unit)
            ),
        ];
        Assert.Equal(1, Assert.Single(ParadigmModel.Learn(units, [1, 1, 1]).Readings(units[0])).Analyses[0]);
    }

    private void Prefers(double[] signal, string word, string right, string stray) =>
        Assert.True(signal[toy.Entry(word, right)] > signal[toy.Entry(word, stray)] + 0.1);
}
