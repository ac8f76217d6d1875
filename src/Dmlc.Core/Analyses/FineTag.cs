using System.IO.Hashing;
using System.Text;
using Dmlc.Partitions;

namespace Dmlc.Analyses;

/// <summary>
/// An analysis without its lemma: a coarse tag and its features. Each symbol is held as a hash of its name.
/// </summary>
internal sealed class FineTag
{
    /// <summary>The step after an analysis's last symbol.</summary>
    private const long End = 1;

    /// <param name="id">Its number among those of one <see cref="FineTags"/>.</param>
    /// <param name="tag">The model's number for its coarse tag.</param>
    /// <param name="coarse">That tag's name.</param>
    /// <param name="analysis">Null for an unknown word or the sentence boundary, whose features are open.</param>
    public FineTag(int id, int tag, string coarse, UnitAnalysis? analysis)
    {
        (Id, Tag, Coarse) = (id, tag, Hash(coarse));
        Steps = analysis is null ? [] : [.. analysis.Symbols.Skip(1).Select(Hash), End];
        Features = analysis is null ? [] : [.. analysis.Parts[^1].Symbols.Skip(1).Select(Hash)];
        Whole = Steps.Aggregate(Coarse, Mix);
    }

    public int Id { get; }

    public int Tag { get; }

    public long Coarse { get; }

    /// <summary>Each symbol after the first, and then <see cref="End"/>.</summary>
    public long[] Steps { get; }

    /// <summary>The symbols that a next word can agree with, which are those of the last part.</summary>
    public long[] Features { get; }

    public long Whole { get; }

    /// <summary>A key for two things in this order. Two keys of 64 bits are taken never to collide.</summary>
    public static long Mix(long first, long second) => (long)SeededHash.Of(first, second);

    private static long Hash(string symbol) => (long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(symbol));
}

/// <summary>Numbers fine tags as they are met. The sentence boundary is the first.</summary>
internal sealed class FineTags
{
    public const int Boundary = 0;

    private readonly string[] coarseTags;
    private readonly Dictionary<(int Tag, string? Symbols), FineTag> known = [];
    private readonly List<FineTag> byId = [];

    public FineTags(string[] coarseTags)
    {
        this.coarseTags = coarseTags;
        Of(coarseTags.Length, analysis: null);
    }

    public int Count => byId.Count;

    public FineTag this[int id] => byId[id];

    public FineTag Of(int tag, UnitAnalysis? analysis)
    {
        (int, string?) key = (
            tag,
            analysis is null ? null : $"{analysis.Parts[^1].Symbols.Length}<{string.Join('<', analysis.Symbols)}"
        );
        if (!known.TryGetValue(key, out FineTag? fine))
        {
            byId.Add(
                known[key] = fine =
                    new FineTag(byId.Count, tag, tag < coarseTags.Length ? coarseTags[tag] : "", analysis)
            );
        }

        return fine;
    }
}
