using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>
/// Waves that share their rows, as places in a plan: the waves, then the links, then the <see cref="LaneSource"/>s of the transitions
/// and of the emissions. A text with many ambiguity classes gets many sheets, so that each fits a <see cref="WaveMemory"/>.
/// </summary>
internal sealed record Sheet(int Waves, int Links, int TransitionSources, int EmissionSources, int End);

/// <summary>Lays out the rows that the steps of a <see cref="Sheet"/> need, each the first time that it is asked for.</summary>
internal sealed class SheetWriter(FoldedWords words)
{
    // A sheet is full when the rows of one more stretch might not fit.
    private const int FullEmissions = WaveMemory.EmissionLanes - (Wave.LongestStretch * Wave.WidestColumn);
    private const int FullTransitions = WaveMemory.TransitionLanes - (2 * Wave.LongestStretch * Wave.WidestColumn * Wave.WidestColumn);
    private const int FullLinks = 1 << 18;

    private readonly int boundary = words.Rows.TagCount;
    private readonly Buffer<int> links = new(), transitionSources = new(), emissionSources = new(), wordsInUse = new();

    private readonly PairPlaces placeOfPair = new();

    // A place plus one, or zero.
    private readonly int[] placeOfWord = new int[words.Rows.Count];

    private int start, transitionLanes, emissionLanes;

    public bool IsFull => transitionLanes > FullTransitions || emissionLanes > FullEmissions || links.Count > FullLinks;

    public ushort EmissionsOf(int word) => (ushort)(placeOfWord[word] is > 0 and var number ? number - 1 : AddEmissions(word));

    /// <summary>Where one class is a fixed tag, the first quad of their transitions. Otherwise, their <see cref="Step.Place"/>.</summary>
    public int Between(int leftClass, int rightClass) =>
        placeOfPair.Find(leftClass, rightClass) is not PairPlaces.Missing and var place ? place : AddPair(leftClass, rightClass);

    /// <summary>Ends the sheet, whose waves are all written, and starts an empty one.</summary>
    public Sheet Finish(SlabWriter output)
    {
        int Write(Buffer<int> part)
        {
            output.Append(part.Span);
            part.Clear();
            return checked((int)output.Length);
        }

        links.Extend(Wave.Lookahead * Wave.StepLength).Clear();
        var sheet = new Sheet(start, checked((int)output.Length), Write(links), Write(transitionSources), Write(emissionSources));
        (start, transitionLanes, emissionLanes) = (sheet.End, 0, 0);
        placeOfPair.Clear();
        foreach (int word in wordsInUse.Span)
            placeOfWord[word] = 0;
        wordsInUse.Clear();
        return sheet;
    }

    private int AddEmissions(int word)
    {
        int place = emissionLanes, width = words.Rows.Width(word);
        for (int lane = 0; lane < width; lane++)
        {
            emissionSources.Add(place + lane);
            emissionSources.Add(words.Rows.Offsets[word] + lane);
        }
        emissionLanes += Wave.Padded(width);
        wordsInUse.Add(word);
        placeOfWord[word] = place + 1;
        return place;
    }

    private int AddPair(int leftClass, int rightClass)
    {
        int side = boundary + 1;
        int place = leftClass <= boundary ? AddTransitions(words.Rows[rightClass], 1, leftClass * side)
            : rightClass <= boundary ? AddTransitions(words.Rows[leftClass], side, rightClass)
            : Wave.IsSquare(words.Rows.Width(leftClass), words.Rows.Width(rightClass)) ? AddSquare(words.Rows[leftClass], words.Rows[rightClass], side)
            : AddLinks(leftClass, rightClass);
        placeOfPair.Add(leftClass, rightClass, place);
        return place;
    }

    private int AddTransitions(ReadOnlySpan<int> tags, int stride, int first)
    {
        int place = transitionLanes;
        for (int lane = 0; lane < tags.Length; lane++)
        {
            transitionSources.Add(place + lane);
            transitionSources.Add(first + (tags[lane] * stride));
        }
        transitionLanes += Wave.Padded(tags.Length);
        return place / Wave.Lanes;
    }

    private int AddSquare(ReadOnlySpan<int> left, ReadOnlySpan<int> right, int side) =>
        Wave.Lanes * AddTransitions([(left[0] * side) + right[0], (left[0] * side) + right[1], (left[1] * side) + right[0], (left[1] * side) + right[1]], 1, 0);

    private int AddLinks(int leftClass, int rightClass)
    {
        int place = links.Count;
        foreach (int tag in words.Rows[leftClass])
            links.Add(WaveMemory.Transitions + (Between(tag, rightClass) * Wave.Lanes));
        foreach (int tag in words.Rows[rightClass])
            links.Add(WaveMemory.Transitions + (Between(leftClass, tag) * Wave.Lanes));
        return place;
    }
}
