using Dmlc.Benchmarks.Harness;
using Dmlc.Grammars;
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
internal sealed record GoldToken(int Gold, float[] Context);

/// <summary>A word with several candidate tags, what the signals say of each, and its gold tokens.</summary>
/// <param name="Inputs">The network's, by candidate.</param>
/// <param name="EntryWeights">By candidate: the factor that the network does not change.</param>
internal sealed record GoldWord(float[] Inputs, float[] EntryWeights)
{
    public List<GoldToken> Tokens { get; } = [];
}

/// <summary>The choices that the network can change in one task, as they are under some constants.</summary>
internal sealed record GoldChoices(GoldWord[] Words, int Tokens)
{
    private const int MostTokens = 30_000;

    public static GoldChoices Of(TaggingTask task, AutoConstants constants)
    {
        var trace = new SignalTrace();
        Model model = task.Train(constants, trace);
        WordEvidence evidence = trace.Signals!.Words;
        var tagger = new BlockTagger(model, Detail.Candidates);
        Dictionary<int, GoldWord> words = [];
        int tokens = 0;
        foreach (TaggedSentence sentence in task.Gold.TakeWhile(_ => tokens < MostTokens))
        {
            tokens += sentence.Words.Count;
            tagger.Tag(TextBlock.OfSentence(sentence.Words));
            for (int token = 0; token < sentence.Words.Count; token++)
            {
                int word = tagger.Tokens.Words[token];
                bool hasChoice = word >= 0 && word < evidence.WordCount && evidence.Candidates.Width(word) > 1;
                int tag = Array.IndexOf(model.Tags, sentence.Tags[token]);
                int gold = hasChoice ? evidence.Candidates[word].IndexOf(tag) : -1;
                if (gold < 0)
                    continue;
                if (!words.TryGetValue(word, out GoldWord? described))
                    words[word] = described = Describe(word, trace.Signals);
                described.Tokens.Add(new GoldToken(gold, Context(word, trace, tagger.Decoded.CandidatesOf(token))));
            }
        }

        return new GoldChoices([.. words.Values], tokens);
    }

    private static GoldWord Describe(int word, SignalTable signals)
    {
        WordEvidence evidence = signals.Words;
        double[] weights = [.. evidence.Candidates.Of(evidence.Weights, word)];
        float[] inputs = new float[weights.Length * SignalNetwork.Inputs];
        signals.Describe(word, inputs);
        return new GoldWord(inputs, Array.ConvertAll(weights, weight => evidence.IsListed(word) ? (float)weight : 1));
    }

    /// <summary>A model drops the guesses that its text never used. The sentence says nothing of those.</summary>
    private static float[] Context(int word, SignalTrace trace, ReadOnlySpan<Candidate> posteriors)
    {
        const double Least = 1e-6;
        const double Most = 1e6;
        TagSets candidates = trace.Signals!.Words.Candidates;
        float[] ratios = [.. Enumerable.Repeat(1f, candidates.Width(word))];
        foreach ((int tag, double posterior) in posteriors)
        {
            int entry = candidates.Find(word, tag);
            if (entry < 0)
                continue;
            double ratio = Math.Clamp(posterior / trace.Shares[entry], Least, Most);
            ratios[entry - candidates.Offsets[word]] = (float)ratio;
        }

        return ratios;
    }
}
