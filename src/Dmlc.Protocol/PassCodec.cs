using System.Runtime.InteropServices;
using Dmlc.Analyses;
using Dmlc.EStep;
using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical.Capitals;
using Dmlc.Lexical.Contexts;
using Dmlc.LowResource;
using Dmlc.Minimization;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Training;
using Google.Protobuf;

using Kind = Dmlc.Protocol.PassRequest.Types.Kind;

namespace Dmlc.Protocol;

/// <summary>The tag sets of a run of passes, as a worker keeps them.</summary>
internal sealed class KeptSetup(TagSets sets)
{
    private FoldedWords? folded;

    public TagSets Sets => sets;

    public FoldedWords Folded => folded ??= new FoldedWords(sets);
}

/// <summary>Passes on the wire: the tag sets, which last for many passes, apart from what changes with each.</summary>
internal static class PassCodec
{
    private static readonly TagSets NoSets = new(1, [0], []);

    public static (TagSets Setup, PassRequest Request) Encode(Pass pass) =>
        pass switch
        {
            ExpectationPass expectation => (
                expectation.Words.Whole,
                Encode(Kind.Expectation, expectation.Hmm, expectation.Unit)
            ),
            DecodePass decode => (decode.Hmm.Candidates, Encode(Kind.Decode, decode.Hmm)),
            FixedPairsPass pairs => (pairs.Words.Whole, new PassRequest { Kind = Kind.FixedPairs }),
            StretchPass stretches => (
                stretches.Classes.Members,
                new PassRequest { Kind = Kind.Stretches, Table = VarintWriter.Of(stretches.Classes.ClassOfWord) }
            ),
            NeighboursPass neighbours => (
                NoSets,
                new PassRequest { Kind = Kind.Neighbours, Table = VarintWriter.Of(neighbours.Chances) }
            ),
            OpeningsPass openings => (
                NoSets,
                new PassRequest { Kind = Kind.Openings, Effects = Encode(openings.Effects) }
            ),
            ReadingPairsPass pairs => (
                NoSets,
                new PassRequest { Kind = Kind.ReadingPairs, Readings = Encode(pairs.Nodes) }
            ),
            ReadingPass readings => (
                NoSets,
                new PassRequest
                {
                    Kind = Kind.Readings,
                    Readings = Encode(readings),
                    Numbers = { readings.Unit },
                }
            ),
            SentencesPass sample => (NoSets, new PassRequest { Kind = Kind.Sentences, Numbers = { sample.Chance } }),
            TrigramPass => (NoSets, new PassRequest { Kind = Kind.Trigrams }),
            WindowPass windows => (windows.Hmm.Candidates, Encode(Kind.Windows, windows.Hmm)),
            _ => throw new NotSupportedException($"{pass.GetType().Name} has no wire form."),
        };

    public static Pass Decode(KeptSetup kept, PassRequest request) =>
        request.Kind switch
        {
            Kind.Expectation => new ExpectationPass(
                kept.Folded,
                DecodeHmm(kept.Folded.Rows, request),
                request.Numbers[0]
            ),
            Kind.Decode => new DecodePass(DecodeHmm(kept.Sets, request)),
            Kind.FixedPairs => new FixedPairsPass(kept.Folded),
            Kind.Stretches => new StretchPass(new AmbiguityClasses(kept.Sets, VarintReader.Integers(request.Table))),
            Kind.Neighbours => new NeighboursPass(VarintReader.Integers(request.Table)),
            Kind.Openings => new OpeningsPass(DecodeEffects(request.Effects)),
            Kind.ReadingPairs => new ReadingPairsPass(DecodeNodes(request.Readings)),
            Kind.Readings => Decode(request.Readings, unit: request.Numbers[0]),
            Kind.Sentences => new SentencesPass(request.Numbers[0]),
            Kind.Trigrams => new TrigramPass(),
            Kind.Windows => new WindowPass(DecodeHmm(kept.Sets, request)),
            _ => throw new NotSupportedException($"Pass {request.Kind} is unknown to this release."),
        };

    public static PassSetup Encode(TagSets sets) =>
        new()
        {
            TagCount = sets.TagCount,
            Widths = VarintWriter.Of([.. Enumerable.Range(0, sets.Count).Select(sets.Width)]),
            Tags = VarintWriter.Of(sets.Tags),
        };

    public static TagSets Decode(PassSetup setup)
    {
        int[] offsets = [0, .. VarintReader.Integers(setup.Widths)];
        for (int row = 1; row < offsets.Length; row++)
            offsets[row] += offsets[row - 1];
        return new TagSets(setup.TagCount, offsets, VarintReader.Integers(setup.Tags)).Validated();
    }

    public static CoverSetup Encode(CoverProblem problem) =>
        new()
        {
            Classes = Encode(problem.Classes),
            KindOfWord = VarintWriter.Of(problem.KindOfWord),
            ClassOfKind = VarintWriter.Of(problem.ClassOfKind),
            Weights = { problem.Weights },
            FixedPairCount = problem.FixedPairCount,
            Seed = problem.Seed,
        };

    public static CoverProblem Decode(CoverSetup setup) =>
        new(
            Decode(setup.Classes),
            VarintReader.Integers(setup.KindOfWord),
            VarintReader.Integers(setup.ClassOfKind),
            [.. setup.Weights],
            setup.FixedPairCount,
            setup.Seed
        );

    public static WordRespelling Encode(Respelling respelling) =>
        new()
        {
            Effects = Encode(respelling.Effects),
            WhenOpening = VarintWriter.Of(respelling.WhenOpening),
            Elsewhere = VarintWriter.Of(respelling.Elsewhere),
        };

    public static Respelling Decode(WordRespelling respelling) =>
        new(
            DecodeEffects(respelling.Effects),
            VarintReader.Integers(respelling.WhenOpening),
            VarintReader.Integers(respelling.Elsewhere)
        );

    public static CoverLog Encode(IEnumerable<Label> labels) =>
        new() { Tags = { labels.SelectMany(label => new[] { label.Left, label.Right }) } };

    public static Label[] Decode(CoverLog log) => [.. log.Tags.Chunk(2).Select(tags => new Label(tags[0], tags[1]))];

    private static Readings Encode(WordNodes nodes) => new() { Offsets = { nodes.Offsets }, Tags = { nodes.Tags } };

    private static WordNodes DecodeNodes(Readings readings) => new([.. readings.Offsets], [.. readings.Tags]);

    private static Readings Encode(ReadingPass pass)
    {
        Readings readings = Encode(pass.Nodes);
        readings.Emissions.Add(pass.Emissions);
        readings.Trust.Add(pass.Trust);
        readings.Pairs.Add(pass.Pairs.Select(CountMap.Split).SelectMany(pair => new[] { pair.First, pair.Second }));
        readings.PairWeights.Add(pass.PairWeights);
        return readings;
    }

    private static ReadingPass Decode(Readings readings, long unit) =>
        new(
            DecodeNodes(readings),
            [.. readings.Emissions],
            [.. readings.Trust],
            [.. readings.Pairs.Chunk(2).Select(tags => CountMap.Key(tags[0], tags[1]))],
            [.. readings.PairWeights],
            unit
        );

    private static ByteString Encode(OpeningEffect[] effects) =>
        ByteString.CopyFrom(MemoryMarshal.AsBytes(effects.AsSpan()));

    private static OpeningEffect[] DecodeEffects(ByteString effects) =>
        MemoryMarshal.Cast<byte, OpeningEffect>(effects.Span).ToArray();

    private static PassRequest Encode(Kind kind, HmmParameters hmm, params long[] numbers) =>
        new()
        {
            Kind = kind,
            Transitions = RealsCodec.Encode(hmm.Transitions),
            Emissions = RealsCodec.Encode(hmm.Emissions),
            Numbers = { numbers },
        };

    private static HmmParameters DecodeHmm(TagSets candidates, PassRequest request)
    {
        double[] transitions = RealsCodec.Decode(request.Transitions);
        var hmm = new HmmParameters(candidates, transitions, RealsCodec.Decode(request.Emissions));
        // The vector kernel indexes these without bounds checks.
        return hmm.Transitions.Length == hmm.Side * hmm.Side && hmm.Emissions.Length == candidates.Entries
            ? hmm
            : throw new InvalidDataException("A model does not fit its tag sets.");
    }
}
