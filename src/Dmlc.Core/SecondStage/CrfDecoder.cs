using System.Runtime.CompilerServices;
using Dmlc.Dictionaries;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.SecondStage;

/// <summary>Takes the likeliest tagging under a <see cref="Crf"/>, in place of the HMM's.</summary>
/// <param name="crf">The weights.</param>
/// <param name="featureNames">Their features.</param>
/// <param name="settled">The words that keep the first stage's tags and shares.</param>
internal sealed class CrfDecoder(Crf crf, WordTable featureNames, WordTable settled) : TagDecoder
{
    public const string Section = "second-stage";

    private CrfTables? tables;

    public static CrfDecoder Read(BinaryInput input)
    {
        int tagCount = input.Value<int>();
        BinaryInput.Require(tagCount is > 0 and <= SecondStageTraining.MostTags);
        (Crf crf, WordTable names, WordTable settled) = (Crf.Read(input, tagCount), input.Words(), input.Words());
        BinaryInput.Require(names.Count == crf.Features.FeatureCount);
        return new CrfDecoder(crf, names, settled);
    }

    public int TagCount => crf.TagCount;

    public override void Write(SectionWriter sections) => sections.Add(Section, 1, output =>
        {
            output.Value(crf.TagCount);
            crf.Write(output);
            output.Words(featureNames);
            output.Words(settled);
        });

    /// <summary>Entries that are added later are the user's last word.</summary>
    public override TagDecoder With(EntryTable extra)
    {
        WordTable more = settled.Copy();
        more.AddAll(extra.Words);
        return new CrfDecoder(crf, featureNames, more);
    }

    public override ISentenceDecoder Start(Model model, DecodedTags into)
    {
        CrfTables? known = tables;
        if (known is null || !known.AreFor(model))
            tables = known = new CrfTables(model, crf, featureNames, settled);
        return new OnThread(known, new SentenceLattice(known.Transitions, into));
    }

    private sealed class OnThread(CrfTables tables, SentenceLattice lattice) : ISentenceDecoder
    {
        private readonly Buffer<float> emissions = new();
        private readonly Buffer<ScoredWord?> ofUnseen = new();
        private readonly Buffer<ScoredWord> words = new();
        private int generation;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Decode(TokenColumns tokens, Extent sentence)
        {
            Span<ScoredWord> scored = words.Reset(sentence.Length);
            ReadOnlySpan<int> ids = tokens.Words.Slice(sentence.Start, sentence.Length);
            for (int at = 0; at < scored.Length; at++)
                scored[at] =
                    ids[at] >= 0
                        ? tables.Of(tokens, sentence.Start + at, ids[at])
                        : Unseen(tokens, sentence.Start + at);
            for (int at = 0; at < scored.Length; at++)
            {
                ScoredWord word = scored[at];
                Span<float> inPlace = emissions.Reset(word.Tags.Length);
                if (inPlace.Length > 1)
                {
                    float[] byLast = at > 0 ? scored[at - 1].ToNext : tables.NoEffect;
                    float[] byNext = at + 1 < scored.Length ? scored[at + 1].ToLast : tables.NoEffect;
                    for (int i = 0; i < inPlace.Length; i++)
                        inPlace[i] = word.Emissions[i] * byLast[word.Tags[i]] * byNext[word.Tags[i]];
                }

                lattice.AddToken(word.Tags, inPlace);
            }

            lattice.EndSentence();
        }

        private ScoredWord Unseen(TokenColumns tokens, int token)
        {
            if (generation != tokens.UnseenGeneration)
                ofUnseen.Clear();
            generation = tokens.UnseenGeneration;
            int number = ~tokens.Words[token];
            while (ofUnseen.Count <= number)
                ofUnseen.Add((ScoredWord?)null);
            return ofUnseen[number] ??= tables.Score(tokens, token);
        }
    }
}
