using Dmlc.Benchmarks.Harness;
using Dmlc.Lexical;
using Dmlc.Lexical.Signals;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Benchmarks.Tuning;

/// <summary>One gold token of a word with several candidate tags.</summary>
/// <param name="Gold">Which of the candidates is right.</param>
/// <param name="Context">
/// By candidate: the tagger's posterior over the word's share, which is what the sentence adds to the signals.
/// </param>
internal sealed record GoldToken(int Gold, double[] Context);

/// <summary>A word with several candidate tags, what the signals say of each, and its gold tokens.</summary>
/// <param name="Group">Whose weights it has.</param>
/// <param name="Ramps">By signal.</param>
/// <param name="Values">By candidate, and then by signal.</param>
/// <param name="EntryWeights">By candidate: the factor that no signal's weight changes.</param>
internal sealed record GoldWord(WordGroup Group, double[] Ramps, double[][] Values, double[] EntryWeights)
{
    public List<GoldToken> Tokens { get; } = [];
}

/// <summary>The choices that the signals' weights can change in one task, as they are under some constants.</summary>
internal sealed record GoldChoices(TaggingTask Task, GoldWord[] Words, int Tokens, double Accuracy)
{
    private const int MostTokens = 30_000;

    private static readonly Signal[] Signals = Enum.GetValues<Signal>();

    public static GoldChoices Of(TaggingTask task, AutoConstants constants)
    {
        var trace = new SignalTrace();
        Model model = task.Train(constants, trace);
        WordEvidence evidence = trace.Words!;
        var tagger = new BlockTagger(model, Detail.Candidates);
        Dictionary<int, GoldWord> words = [];
        int tokens = 0,
            right = 0;
        foreach (TaggedSentence sentence in task.Gold.TakeWhile(_ => tokens < MostTokens))
        {
            tokens += sentence.Words.Count;
            tagger.Tag(TextBlock.OfSentence(sentence.Words));
            for (int token = 0; token < sentence.Words.Count; token++)
            {
                right += model.Tags[tagger.Decoded.Tags[token]] == sentence.Tags[token] ? 1 : 0;
                int word = tagger.Tokens.Words[token];
                bool hasChoice = word >= 0 && word < evidence.WordCount && evidence.Candidates.Width(word) > 1;
                int gold = hasChoice
                    ? evidence.Candidates[word].IndexOf(Array.IndexOf(model.Tags, sentence.Tags[token]))
                    : -1;
                if (gold < 0)
                    continue;
                if (!words.TryGetValue(word, out GoldWord? described))
                    words[word] = described = Describe(word, evidence, trace);
                var posteriors = tagger
                    .Decoded.CandidatesOf(token)
                    .ToArray()
                    .ToDictionary(candidate => candidate.Tag, candidate => candidate.Probability);
                described.Tokens.Add(new GoldToken(gold, Context(word, evidence, trace.Shares, posteriors)));
            }
        }
        return new GoldChoices(task, [.. words.Values], tokens, right / (double)tokens);
    }

    private static IEnumerable<int> EntriesOf(int word, WordEvidence evidence) =>
        Enumerable.Range(evidence.Candidates.Offsets[word], evidence.Candidates.Width(word));

    private static GoldWord Describe(int word, WordEvidence evidence, SignalTrace trace) =>
        new(
            trace.Groups[word],
            Array.ConvertAll(Signals, signal => evidence.RampOf(signal)[word]),
            [
                .. EntriesOf(word, evidence)
                    .Select(entry => Array.ConvertAll(Signals, signal => trace.Values[signal][entry])),
            ],
            [.. EntriesOf(word, evidence).Select(entry => evidence.IsListed(word) ? evidence.Weights[entry] : 1)]
        );

    /// <summary>A model drops the guesses that its text never used. The sentence says nothing of those.</summary>
    private static double[] Context(
        int word,
        WordEvidence evidence,
        double[] shares,
        Dictionary<int, double> posteriors
    )
    {
        const double Least = 1e-6,
            Most = 1e6;
        double Ratio(int entry) =>
            posteriors.TryGetValue(evidence.Candidates.Tags[entry], out double posterior)
                ? Math.Clamp(posterior / shares[entry], Least, Most)
                : 1;
        return [.. EntriesOf(word, evidence).Select(Ratio)];
    }
}
