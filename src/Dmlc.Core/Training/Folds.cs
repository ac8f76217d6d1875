using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Signals;
using Dmlc.Readers;
using Dmlc.SecondStage;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// Has each tagged sentence read by a first stage that did not learn from it. A stage that had would seem never to err,
/// and leave nothing to correct. The sentences are cut into <i>folds</i>, and the stage is trained again without each.
/// </summary>
/// <param name="run">The training.</param>
/// <param name="whole">The first stage that learned from all of them. Its tags are the ones that are used.</param>
/// <param name="settled">The words that the user has settled.</param>
internal sealed class Folds(TrainingRun run, Model whole, WordTable settled)
{
    public const int Count = 5;

    /// <summary>The folds learn from a sample of a longer text, so that their time does not grow with it.</summary>
    private const int MostTokens = 200_000;

    /// <summary>The features of the sentences' words, by their ids.</summary>
    public WordTable FeatureNames { get; } = new();

    /// <param name="sentences">
    /// Each has a tag. Neighbours go to one fold, since they share their names and topics.
    /// </param>
    /// <param name="onFold">Told how many are done.</param>
    public HeldOutSentence[] Read(TaggedSentence[] sentences, Action<int> onFold)
    {
        int FoldOf(int sentence) => (int)((long)sentence * Count / sentences.Length);
        var scratch = new Scratch();
        using Corpus text = CorpusBuilder.From(Text(), scratch, run.Cancellation);
        List<HeldOutSentence> read = [];
        for (int fold = 0; fold < Count; fold++)
        {
            TaggedSentence[] others = [.. sentences.Where((_, at) => FoldOf(at) != fold)];
            var user = UserEvidence.Of(settled, others, whole);
            var reader = new FoldReader(FirstStageOf(text, scratch, others), whole, user, FeatureNames);
            foreach (TaggedSentence sentence in sentences.Where((_, at) => FoldOf(at) == fold))
                read.Add(new HeldOutSentence(sentence, fold, reader.Read(sentence)));
            onFold(fold + 1);
        }

        return [.. read];
    }

    /// <summary>
    /// The text that is tagged later is as a rule in the raw text, so the tagged sentences must be too.
    /// </summary>
    private List<string[]> Text()
    {
        List<string[]> text = SentencesPass.Draw(run, MostTokens);
        string KeyOf(IEnumerable<string> sentence) => run.Lexicon.Words.Casing.Lower(string.Join(' ', sentence));
        HashSet<string> drawn = [.. text.Select(KeyOf)];
        IEnumerable<TaggedSentence> lacking = run.Words.Examples.Where(sentence =>
            !drawn.Contains(KeyOf(sentence.Words))
        );
        return [.. text, .. lacking.Select(sentence => sentence.Words.ToArray())];
    }

    private Model FirstStageOf(Corpus text, Scratch scratch, TaggedSentence[] examples)
    {
        TrainingJob job = run.Job with
        {
            Vocabulary = text.Vocabulary,
            Gold = [],
            LabelWeights = [],
            Options = run.Options with
            {
                TaggedSentences = examples,
                ExactSpelling = true,
                Threads = run.Runner.Threads.Count,
            },
        };
        return new Workload(job, text, scratch).RunHere(new TrainingObserver(), Pipeline.FirstStage, run.Cancellation);
    }

    /// <summary>Gives what the first stage of one fold says, with the tags' ids in the whole model.</summary>
    private sealed class FoldReader(Model model, Model whole, UserEvidence user, WordTable featureNames)
    {
        private readonly FirstStage stage = new(model);
        private readonly BlockTagger tagger = new(model, Detail.Tags);
        private readonly int[] tagIds = Array.ConvertAll(model.Tags, tag => Array.IndexOf(whole.Tags, tag));
        private readonly Dictionary<int, (Opinion, WordFeatures)> ofWords = [];
        private readonly Dictionary<(int Say, int Side), float[]> effects = [];

        public HeldOutToken[] Read(TaggedSentence sentence)
        {
            tagger.Tag(TextBlock.OfSentence(sentence.Words));
            int SayAt(int token) =>
                token >= 0 && token < sentence.Words.Count ? tagger.Tokens.SayOf(token) : NeighbourEffects.NoSay;
            HeldOutToken TokenAt(int token)
            {
                (Opinion opinion, WordFeatures features) = WordAt(token);
                int chosen = tagIds[tagger.Decoded.Tags[token]];
                return new HeldOutToken(
                    opinion,
                    features,
                    Gold: Array.IndexOf(whole.Tags, sentence.Tags[token]),
                    FirstTag: chosen >= 0 ? chosen : opinion.Tags[0],
                    ByLast: EffectsOf(SayAt(token - 1), Side.Right),
                    ByNext: EffectsOf(SayAt(token + 1), Side.Left)
                );
            }

            return [.. Enumerable.Range(0, sentence.Words.Count).Select(TokenAt)];
        }

        private (Opinion, WordFeatures) WordAt(int token)
        {
            int word = tagger.Tokens.Words[token];
            if (ofWords.TryGetValue(word, out (Opinion, WordFeatures) known))
                return known;
            Opinion opinion = InWholeModel(stage.OpinionOf(tagger.Tokens, token));
            known = (opinion, WordFeatures.Of(opinion, whole.Words.Casing, featureNames, addsNames: true));
            return word < 0 ? known : ofWords[word] = known;
        }

        /// <summary>A fold may have added a tag for marks, where the sentences that it lacks have their own.</summary>
        private Opinion InWholeModel(Opinion opinion)
        {
            int[] shared = [.. Enumerable.Range(0, opinion.Tags.Length).Where(at => tagIds[opinion.Tags[at]] >= 0)];
            opinion = user.AddTo(opinion, whole.Words.Casing);
            return opinion with
            {
                Tags = shared.Length > 0 ? Array.ConvertAll(shared, at => tagIds[opinion.Tags[at]]) : [0],
                Shares = shared.Length > 0 ? Array.ConvertAll(shared, at => opinion.Shares[at]) : [0],
                IsSettled = shared.Length > 0 && opinion.IsSettled,
            };
        }

        private float[] EffectsOf(int say, int side)
        {
            if (effects.TryGetValue((say, side), out float[]? known))
                return known;
            float[] logarithms = new float[whole.Tags.Length];
            ReadOnlySpan<float> factors = model.Neighbours is { } neighbours ? neighbours.Beside(say, side) : [];
            for (int tag = 0; tag < factors.Length; tag++)
            {
                if (tagIds[tag] >= 0)
                    logarithms[tagIds[tag]] = MathF.Log(factors[tag]);
            }

            return effects[(say, side)] = logarithms;
        }
    }
}
