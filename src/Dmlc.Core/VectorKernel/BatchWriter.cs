using System.Runtime.InteropServices;
using Dmlc.Storage;

namespace Dmlc.VectorKernel;

/// <summary>
/// Cuts stretches into steps, and writes those as batches, which it groups into <see cref="RowTable"/>s.
/// The kernel follows the numbers in a step without checking them, so every narrowing here is checked.
/// </summary>
internal sealed class BatchWriter(BatchWords words, SpillArrayWriter output)
{
    private const int Widths = Batch.WidestColumn + 1;

    /// <summary>Every last step counts as having this place in its stretch, so that they all run last.</summary>
    private const int LastStep = Batch.LongestStretch;

    private const int ExpectedSteps = 2 * KernelMemory.MostStretches;

    private readonly RowTableWriter table = new(words.Rows);
    private readonly List<RowTable> tables = [];
    private readonly Buffer<BatchStep> steps = new(ExpectedSteps);

    /// <summary>The <see cref="Shape"/> of each of <see cref="steps"/>.</summary>
    private readonly Buffer<int> shapes = new(ExpectedSteps);

    private readonly Buffer<int> shapesInUse = new();
    private readonly Buffer<int> written = new(ExpectedSteps * Batch.StepLength);
    private readonly int[] stepsOfShape = new int[(LastStep + 1) * Widths * Widths];
    private int nodes;
    private int mostTimes;

    /// <summary>
    /// Whether a batch can hold a stretch, which is a left tag, the rows of its ambiguous words, and a right tag.
    /// </summary>
    public bool Takes(ReadOnlySpan<int> stretch)
    {
        // The result is negative if any term is, which needs no branch.
        int[] classes = words.ClassOfRow;
        int signs = Batch.LongestStretch + 2 - stretch.Length;
        foreach (int row in stretch)
            signs |= classes[row];
        return signs >= 0;
    }

    /// <param name="stretch">One that this <see cref="Takes"/>.</param>
    /// <param name="place">Where it starts in the text.</param>
    /// <param name="times">How often it occurs.</param>
    public void Add(ReadOnlySpan<int> stretch, int place, ushort times)
    {
        bool mayOverflow = nodes + (stretch.Length * Batch.WidestColumn) > KernelMemory.NodeLanes;
        bool startsRepeatedOnes = mostTimes == 1 && times > 1;
        if (table.IsFull)
            EndRowTable();
        else if (mayOverflow || startsRepeatedOnes)
            EndBatch();
        mostTimes = Math.Max(mostTimes, times);

        Span<BatchStep> added = steps.Extend(stretch.Length - 1);
        Span<int> addedShapes = shapes.Extend(added.Length);
        int[] classes = words.ClassOfRow;
        int word = stretch[1];
        int width = words.Rows.Width(word);
        ushort emissions = table.EmissionsOf(word);
        added[0] = new BatchStep(
            Narrow(nodes),
            Narrow(table.Between(stretch[0], classes[word])),
            emissions,
            times,
            Place: 0
        );
        addedShapes[0] = Shape(0, 1, width);

        for (int step = 1; step < added.Length - 1; step++)
        {
            int next = stretch[step + 1];
            int nextWidth = words.Rows.Width(next);
            ushort nextEmissions = table.EmissionsOf(next);
            added[step] = new BatchStep(
                Narrow(nodes),
                emissions,
                nextEmissions,
                times,
                table.Between(classes[word], classes[next])
            );
            addedShapes[step] = Shape(step, width, nextWidth);
            nodes += Batch.Padded(width);
            (word, width, emissions) = (next, nextWidth, nextEmissions);
        }

        ushort toLastTag = Narrow(table.Between(classes[word], stretch[^1]));
        added[^1] = new BatchStep(Narrow(nodes), emissions, toLastTag, times, place);
        addedShapes[^1] = Shape(LastStep, width, 1);
        nodes += Batch.Padded(width);
    }

    public List<RowTable> Finish()
    {
        if (steps.Count > 0)
            EndRowTable();
        return tables;
    }

    private static ushort Narrow(int place) => checked((ushort)place);

    /// <summary>A step's place in its stretch and its two widths, as one number that sorts in that order.</summary>
    private static int Shape(int step, int leftWidth, int rightWidth) =>
        (((step * Widths) + leftWidth) * Widths) + rightWidth;

    private void EndRowTable()
    {
        EndBatch();
        tables.Add(table.Finish(output));
    }

    /// <summary>
    /// Writes the header, a run for each shape, and the steps in the order of their shapes, by a counting sort.
    /// </summary>
    private void EndBatch()
    {
        Invariant.Require(nodes <= KernelMemory.NodeLanes);

        // It first holds each shape's number of steps, and then where its next step goes.
        int[] places = stepsOfShape;
        ReadOnlySpan<int> shapeOfStep = shapes.Span;
        foreach (int shape in shapeOfStep)
        {
            if (places[shape] == 0)
                shapesInUse.Add(shape);
            places[shape]++;
        }
        shapesInUse.Span.Sort();

        written.Clear();
        written.Add([shapesInUse.Count, steps.Count, mostTimes]);
        int next = 0;
        foreach (int shape in shapesInUse.Span)
        {
            int leftWidth = shape / Widths % Widths,
                rightWidth = shape % Widths,
                length = places[shape];
            written.Add([leftWidth, rightWidth, length]);
            places[shape] = next;
            next += length;
        }
        Span<BatchStep> unsorted = steps.Span;
        Span<BatchStep> sorted = MemoryMarshal.Cast<int, BatchStep>(written.Extend(steps.Count * Batch.StepLength));
        for (int step = 0; step < unsorted.Length; step++)
            sorted[places[shapeOfStep[step]]++] = unsorted[step];
        output.Append(written.Span);

        foreach (int shape in shapesInUse.Span)
            places[shape] = 0;
        shapesInUse.Clear();
        shapes.Clear();
        steps.Clear();
        nodes = mostTimes = 0;
    }
}
