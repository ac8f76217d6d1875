using System.Runtime.CompilerServices;
using Dmlc.Dictionaries;
using Dmlc.Hmm;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.SecondStage;

/// <summary>Takes the likeliest tagging under a <see cref="Crf"/>, in place of the HMM's.</summary>
/// <param name="crf">The weights.</param>
/// <param name="featureNames">Their features.</param>
/// <param name="user">What the user has said of single words.</param>
/// <param name="scored">What the weights make of the words of the training text.</param>
internal sealed class CrfDecoder(Crf crf, WordTable featureNames, UserEvidence user, ScoredWords scored) : TagDecoder
{
    public const string Section = "second-stage";

    private Shared? shared;

    public static CrfDecoder Of(Model first, Crf crf, WordTable featureNames, UserEvidence user, WordThreads threads)
    {
        var scorer = new WordScorer(first, crf, featureNames, user);
        ScoredWord[] words = threads.MapWords(first.Summary.WordCounts.Length, scorer.OfWord);
        return new CrfDecoder(crf, featureNames, user, ScoredWords.Of(words, crf.TagCount));
    }

    /// <param name="input">The section.</param>
    /// <param name="first">The rest of the model.</param>
    public static CrfDecoder Read(BinaryInput input, Model first)
    {
        int tagCount = input.Value<int>();
        BinaryInput.Require(tagCount > 0 && tagCount <= Math.Min(first.Tags.Length, Crf.MostTags));
        (Crf crf, WordTable names, UserEvidence user) = (
            Crf.Read(input, tagCount),
            input.Words(),
            UserEvidence.Read(input)
        );
        BinaryInput.Require(names.Count == crf.Features.FeatureCount);
        return new CrfDecoder(crf, names, user, ScoredWords.Read(input, crf, says: first.Neighbours?.Says ?? 1));
    }

    public override void Write(SectionWriter sections) => sections.Add(Section, 1, output =>
        {
            output.Value(crf.TagCount);
            crf.Write(output);
            output.Words(featureNames);
            user.Write(output);
            scored.Write(output);
        });

    /// <summary>Entries that are added later are the user's last word.</summary>
    public override TagDecoder With(EntryTable extra, WordList words)
    {
        bool IsNamed(int word) =>
            extra.Find(words.Spellings[word]) >= 0 || extra.Words.Find(words.Spellings[word]) >= 0;
        int[] named = [.. Enumerable.Range(0, words.Count).Where(IsNamed)];
        WordTable more = user.Settled.Copy();
        Array.ForEach(named, word => more.Add(words.Spellings[word]));
        return new CrfDecoder(crf, featureNames, user with { Settled = more }, scored.Without([.. named]));
    }

    public override ISentenceDecoder Start(Model model, DecodedTags into)
    {
        Shared ofAll = shared ??= new Shared(model, new WordScorer(model, crf, featureNames, user), scored);
        return new OnThread(scored, ofAll, new SentenceLattice(ofAll.Transitions, into));
    }

    /// <summary>What all threads work out once. Two may do that at the same time, and get the same.</summary>
    private sealed class Shared(Model model, WordScorer scorer, ScoredWords scored)
    {
        public WordScorer Scorer => scorer;

        public TransitionMatrix Transitions { get; } = scorer.NewTransitions();

        public float[] NoEffect { get; } = [.. Enumerable.Repeat(1f, model.Tags.Length)];

        /// <summary>By stored effect.</summary>
        public float[]?[] Factors { get; } = new float[]?[scored.Effects.Length];

        /// <summary>By word of the model that is not stored.</summary>
        public ScoredWord?[] Others { get; } = new ScoredWord?[model.Words.Count];
    }

    private sealed class OnThread(ScoredWords stored, Shared shared, SentenceLattice lattice) : ISentenceDecoder
    {
        private readonly Buffer<float> emissions = new();
        private readonly List<ScoredWord?> ofUnseen = [];
        private int generation;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Decode(TokenColumns tokens, Extent sentence)
        {
            for (int token = sentence.Start; token < sentence.End; token++)
            {
                int word = tokens.Words[token];
                ScoredWord? other = IsStored(word) ? null : WorkOut(tokens, token);
                ReadOnlySpan<int> tags = other is null ? stored.Tags[word] : other.Tags;
                if (tags.Length == 1)
                {
                    lattice.AddToken(tags, []);
                    continue;
                }

                ReadOnlySpan<float> own = other is null ? stored.Tags.Of(stored.Emissions, word) : other.Emissions;
                float[] byLast = token > sentence.Start ? FactorsOf(tokens, token - 1, Side.Right) : shared.NoEffect;
                float[] byNext = token + 1 < sentence.End ? FactorsOf(tokens, token + 1, Side.Left) : shared.NoEffect;
                Span<float> inPlace = emissions.Reset(tags.Length);
                for (int at = 0; at < tags.Length; at++)
                    inPlace[at] = own[at] * byLast[tags[at]] * byNext[tags[at]];
                lattice.AddToken(tags, inPlace);
            }

            lattice.EndSentence();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool IsStored(int word) => (uint)word < (uint)stored.Tags.Count && stored.Tags.Width(word) > 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private float[] FactorsOf(TokenColumns tokens, int token, int side)
        {
            int word = tokens.Words[token];
            if (!IsStored(word))
                return shared.Scorer.FactorsOf(WorkOut(tokens, token).Effects[side]);
            int effect = stored.EffectIds[Side.Row(word, side)];
            return shared.Factors[effect] ??= shared.Scorer.FactorsOf(stored.Effects[effect]);
        }

        private ScoredWord WorkOut(TokenColumns tokens, int token)
        {
            int word = tokens.Words[token];
            if (word >= 0)
                return shared.Others[word] ??= shared.Scorer.OfWord(word);
            if (generation != tokens.UnseenGeneration)
                ofUnseen.Clear();
            generation = tokens.UnseenGeneration;
            int number = ~word;
            while (ofUnseen.Count <= number)
                ofUnseen.Add(null);
            return ofUnseen[number] ??= shared.Scorer.OfToken(tokens, token);
        }
    }
}
