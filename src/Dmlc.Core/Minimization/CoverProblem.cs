using Dmlc.Grammars;
using Dmlc.Text;

namespace Dmlc.Minimization;

/// <summary>
/// What every vertex needs to know. A vertex's whole state is its <i>kind</i>: kind <i>t</i> is fixed to tag <i>t</i>,
/// and each higher kind is an ambiguity class together with, in weighted DMLC, a weight for each of its tags.
/// </summary>
/// <param name="Classes">The tags of each ambiguity class.</param>
/// <param name="KindOfWord">The kind that each word's tokens start as.</param>
/// <param name="ClassOfKind">The ambiguity class of each kind.</param>
/// <param name="Weights">For weighted DMLC: each kind's weights in turn, by tag. Otherwise empty.</param>
/// <param name="FixedPairCount">What a pair of fixed tokens gives its label.</param>
/// <param name="Seed">Seeds the coin flips.</param>
internal sealed record CoverProblem(
    TagSets Classes,
    int[] KindOfWord,
    int[] ClassOfKind,
    float[] Weights,
    int FixedPairCount,
    int Seed
)
{
    /// <summary>What an open pair gives a label whose tags both weigh 1.</summary>
    public const int FullWeight = 1024;

    private readonly int boundary = Classes.TagCount - 1;
    private readonly int maskLength = (Classes.Count + 63) / 64;
    private readonly ulong[] masks = Masks(Classes);

    /// <summary>The tags of each kind, whose entries are those of <see cref="Weights"/>.</summary>
    public TagSets TagsOfKind { get; } = Expand(Classes, Weights.Length > 0 ? ClassOfKind : []);

    public int Boundary => boundary;

    public bool IsWeighted => Weights.Length > 0;

    public static CoverProblem Plain(TagSets candidates, int seed)
    {
        var classes = AmbiguityClasses.Of(candidates);
        return new CoverProblem(
            classes.Members,
            classes.ClassOfWord,
            ClassOfKind: [.. Enumerable.Range(0, classes.Members.Count)],
            Weights: [],
            FixedPairCount: 1,
            seed
        );
    }

    /// <summary>
    /// Weighted DMLC (2014, section 7), from a weight of at most 1 for each entry of <paramref name="candidates"/>.
    /// </summary>
    public static CoverProblem Weighted(TagSets candidates, double[] weights, int fixedPairCount, int seed)
    {
        var classes = AmbiguityClasses.Of(candidates);
        List<int> classOfKind = [.. Enumerable.Range(0, classes.Boundary + 1)];
        List<float> weightsOfKind = [.. Enumerable.Repeat(1f, classOfKind.Count)];
        int[] kindOfWord = [.. classes.ClassOfWord];
        for (int word = 0; word < kindOfWord.Length; word++)
        {
            if (candidates.Width(word) == 1)
                continue;
            kindOfWord[word] = classOfKind.Count;
            classOfKind.Add(classes.ClassOfWord[word]);
            foreach (double weight in candidates.Of(weights, word))
                weightsOfKind.Add((float)weight);
        }
        return new CoverProblem(
            classes.Members,
            kindOfWord,
            [.. classOfKind],
            [.. weightsOfKind],
            fixedPairCount,
            seed
        );
    }

    public int KindOf(int word) => word == Corpus.Boundary ? boundary : KindOfWord[word];

    public bool IsOpen(int kind) => kind > boundary;

    public bool Allows(int kind, int tag) => ClassHas(ClassOfKind[kind], tag);

    public bool ClassHas(int ambiguityClass, int tag)
    {
        ulong classes = masks[(tag * maskLength) + (ambiguityClass >> 6)];
        return ((classes >> (ambiguityClass & 63)) & 1) != 0;
    }

    private static TagSets Expand(TagSets classes, int[] classOfKind)
    {
        var tags = new TagSets.Builder(classes.TagCount, classOfKind.Length);
        foreach (int ambiguityClass in classOfKind)
            tags.AddRow(classes[ambiguityClass]);
        return tags.Build();
    }

    /// <summary>For each tag a bit for each class, 64 to a number. A round reads only those of its two tags.</summary>
    private static ulong[] Masks(TagSets classes)
    {
        int length = (classes.Count + 63) / 64;
        ulong[] masks = new ulong[classes.TagCount * length];
        for (int id = 0; id < classes.Count; id++)
        {
            foreach (int tag in classes[id])
                masks[(tag * length) + (id >> 6)] |= 1UL << (id & 63);
        }
        return masks;
    }
}
