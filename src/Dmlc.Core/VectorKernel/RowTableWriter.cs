using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.VectorKernel;

/// <summary>
/// Batches, with the rows of probabilities that they share. A text with many ambiguity classes gets many tables, so
/// that each fits the <see cref="KernelMemory"/>. The fields are where its parts start in a plan:
/// <code>
/// Batches             one after another
/// Links               for each pair of ambiguous classes, the lane of the row from each left tag,
///                     and then that of the row into each right tag
/// TransitionSources   a LaneSource for each lane of transitions
/// EmissionSources     a LaneSource for each lane of emissions
/// </code>
/// </summary>
internal sealed record RowTable(int Batches, int Links, int TransitionSources, int EmissionSources, int End);

/// <summary>
/// Lays out the rows that the steps of a <see cref="RowTable"/> need, each the first time that it is asked for.
/// </summary>
/// <param name="rows">The tags of each word, as <see cref="BatchWords"/> has them.</param>
internal sealed class RowTableWriter(TagSets rows)
{
    // A table is full when the rows of one more stretch might not fit.
    private const int FullEmissions = KernelMemory.EmissionLanes - (Batch.LongestStretch * Batch.WidestColumn);
    private const int FullTransitions =
        KernelMemory.TransitionLanes - (2 * Batch.LongestStretch * Batch.WidestColumn * Batch.WidestColumn);
    private const int FullLinks = 1 << 18;

    private readonly int boundary = rows.TagCount;
    private readonly Buffer<int> links = new(),
        transitionSources = new(),
        emissionSources = new(),
        wordsInUse = new();
    private readonly PairPlaces placeOfPair = new();

    /// <summary>By word: the lane of its emissions plus one, or zero.</summary>
    private readonly int[] placeOfWord = new int[rows.Count];

    private int start,
        transitionLanes,
        emissionLanes;

    public bool IsFull => transitionLanes > FullTransitions || emissionLanes > FullEmissions || links.Count > FullLinks;

    public ushort EmissionsOf(int word) =>
        checked((ushort)(placeOfWord[word] is > 0 and var number ? number - 1 : AddEmissions(word)));

    /// <summary>
    /// Where one class is a fixed tag, the first vector of their transitions.
    /// Otherwise, their <see cref="BatchStep.Place"/>.
    /// </summary>
    public int Between(int leftClass, int rightClass) =>
        placeOfPair.Find(leftClass, rightClass) is not PairPlaces.Missing and var place
            ? place
            : AddPair(leftClass, rightClass);

    /// <summary>Ends the table, whose batches are all written, and starts an empty one.</summary>
    public RowTable Finish(SpillArrayWriter output)
    {
        int Write(Buffer<int> part)
        {
            output.Append(part.Span);
            part.Clear();
            return checked((int)output.Length);
        }

        Invariant.Require(
            transitionLanes <= KernelMemory.TransitionLanes && emissionLanes <= KernelMemory.EmissionLanes
        );
        links.Extend(Batch.Lookahead * Batch.StepLength).Clear();
        var table = new RowTable(
            start,
            checked((int)output.Length),
            Write(links),
            Write(transitionSources),
            Write(emissionSources)
        );
        (start, transitionLanes, emissionLanes) = (table.End, 0, 0);
        placeOfPair.Clear();
        foreach (int word in wordsInUse.Span)
            placeOfWord[word] = 0;
        wordsInUse.Clear();
        return table;
    }

    private int AddEmissions(int word)
    {
        int place = emissionLanes,
            width = rows.Width(word);
        for (int lane = 0; lane < width; lane++)
        {
            emissionSources.Add(place + lane);
            emissionSources.Add(rows.Offsets[word] + lane);
        }
        emissionLanes += Batch.Padded(width);
        wordsInUse.Add(word);
        placeOfWord[word] = place + 1;
        return place;
    }

    private int AddPair(int leftClass, int rightClass)
    {
        int side = boundary + 1;
        int place;
        if (leftClass <= boundary)
            place = AddTransitions(rows[rightClass], stride: 1, first: leftClass * side);
        else if (rightClass <= boundary)
            place = AddTransitions(rows[leftClass], stride: side, first: rightClass);
        else if (Batch.IsSquare(rows.Width(leftClass), rows.Width(rightClass)))
            place = AddSquare(rows[leftClass], rows[rightClass], side);
        else
            place = AddLinks(leftClass, rightClass);
        placeOfPair.Add(leftClass, rightClass, place);
        return place;
    }

    /// <summary>
    /// Adds a row that holds the label first + tag × stride for each tag, and returns its first vector.
    /// </summary>
    private int AddTransitions(ReadOnlySpan<int> tags, int stride, int first)
    {
        int place = transitionLanes;
        for (int lane = 0; lane < tags.Length; lane++)
        {
            transitionSources.Add(place + lane);
            transitionSources.Add(first + (tags[lane] * stride));
        }
        transitionLanes += Batch.Padded(tags.Length);
        return place / Batch.Lanes;
    }

    private int AddSquare(ReadOnlySpan<int> left, ReadOnlySpan<int> right, int side)
    {
        int fromFirst = left[0] * side,
            fromSecond = left[1] * side;
        ReadOnlySpan<int> labels =
        [
            fromFirst + right[0],
            fromFirst + right[1],
            fromSecond + right[0],
            fromSecond + right[1],
        ];
        return Batch.Lanes * AddTransitions(labels, stride: 1, first: 0);
    }

    private int AddLinks(int leftClass, int rightClass)
    {
        int place = links.Count;
        foreach (int tag in rows[leftClass])
            links.Add(KernelMemory.Transitions + (Between(tag, rightClass) * Batch.Lanes));
        foreach (int tag in rows[rightClass])
            links.Add(KernelMemory.Transitions + (Between(leftClass, tag) * Batch.Lanes));
        return place;
    }
}
