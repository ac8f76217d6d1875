using Dmlc.Documents;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>A place on an ELAN file's time line.</summary>
/// <param name="Rank">Its order among all of them.</param>
/// <param name="Milliseconds">Its time. A slot with no time of its own lies just after the one before it.</param>
internal sealed record TimeSlot(int Rank, long Milliseconds);

/// <summary>An annotation of an ELAN file.</summary>
internal sealed class Annotation(Tier tier, string value, Anchor anchor)
{
    private List<Annotation>? children;

    public Tier Tier => tier;

    public string Value => value;

    public Anchor Anchor => anchor;

    public Annotation? Parent { get; private set; }

    /// <summary>Null unless it has a time of its own.</summary>
    public (TimeSlot Start, TimeSlot End)? OwnSlots { get; init; }

    /// <summary>An annotation that refers to another has that one's time.</summary>
    public (TimeSlot Start, TimeSlot End)? Slots => OwnSlots ?? Parent?.Slots;

    /// <summary>The annotation on its tier's <see cref="Tier.Level"/>.</summary>
    public Annotation Level => tier.IsSubdivision || Parent is null ? this : Parent.Level;

    /// <summary>Children are added in their order.</summary>
    public void Add(Annotation child)
    {
        child.Parent = this;
        (children ??= []).Add(child);
    }

    /// <summary>
    /// Its children, or their children and so on, that are on a tier. There are none for a null tier.
    /// </summary>
    public IEnumerable<Annotation> On(Tier? lower)
    {
        if (lower is null || lower == tier)
            return lower is null ? [] : [this];
        return On(lower.Parent).SelectMany(parent => parent.children?.Where(child => child.Tier == lower) ?? []);
    }

    /// <summary>What a tier says of it. Several different values leave that open.</summary>
    public string? ValueOn(Tier? lower) =>
        On(lower).Select(below => Analysis.Filled(below.Value)).OfType<string>().Distinct().ToArray() is [var only]
            ? only
            : null;
}
