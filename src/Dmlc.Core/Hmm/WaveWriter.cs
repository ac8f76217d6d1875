using System.Runtime.InteropServices;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>Cuts stretches into steps, and writes those as <see cref="Wave"/>s on <see cref="Sheet"/>s.</summary>
internal sealed class WaveWriter(FoldedWords words, SlabWriter output)
{
    private const int Widths = Wave.WidestColumn + 1;
    private const int LastStep = Wave.LongestStretch;
    private const int ExpectedSteps = 2 * WaveMemory.NodeLanes / Wave.Lanes;

    private readonly SheetWriter sheet = new(words);
    private readonly List<Sheet> sheets = [];
    private readonly Buffer<Step> steps = new(ExpectedSteps);
    private readonly Buffer<int> shapes = new(ExpectedSteps), shapesInUse = new(), written = new(ExpectedSteps * Wave.StepLength);

    /// <summary>A shape is a step's place in its stretch and its two widths, as one number that sorts in that order.</summary>
    private readonly int[] stepsOfShape = new int[(LastStep + 1) * Widths * Widths];

    private int nodes, mostTimes;

    /// <summary>Whether a wave can hold a stretch, which is a left tag, the rows of its ambiguous words, and a right tag.</summary>
    public bool Takes(ReadOnlySpan<int> stretch)
    {
        int[] classes = words.ClassOfRow;
        int all = Wave.LongestStretch + 2 - stretch.Length;
        foreach (int row in stretch)
            all |= classes[row];
        return all >= 0;
    }

    public void Add(ReadOnlySpan<int> stretch, int place, ushort times)
    {
        if (sheet.IsFull)
            EndSheet();
        else if (nodes + (stretch.Length * Wave.WidestColumn) > WaveMemory.NodeLanes || (mostTimes == 1 && times > 1))
            EndWave();
        mostTimes = Math.Max(mostTimes, times);

        int[] classes = words.ClassOfRow, offsets = words.Rows.Offsets;
        int word = stretch[1], width = offsets[word + 1] - offsets[word];
        ushort row = sheet.EmissionsOf(word);
        Span<Step> added = steps.Extend(stretch.Length - 1);
        Span<int> shape = shapes.Extend(added.Length);
        added[0] = new Step((ushort)nodes, (ushort)sheet.Between(stretch[0], classes[word]), row, times, 0);
        shape[0] = Widths + width;
        for (int step = 1; step < added.Length - 1; step++)
        {
            int next = stretch[step + 1], nextWidth = offsets[next + 1] - offsets[next];
            ushort nextRow = sheet.EmissionsOf(next);
            added[step] = new Step((ushort)nodes, row, nextRow, times, sheet.Between(classes[word], classes[next]));
            shape[step] = (((step * Widths) + width) * Widths) + nextWidth;
            nodes += Wave.Padded(width);
            (word, width, row) = (next, nextWidth, nextRow);
        }
        added[^1] = new Step((ushort)nodes, row, (ushort)sheet.Between(classes[word], stretch[^1]), times, place);
        shape[^1] = (((LastStep * Widths) + width) * Widths) + 1;
        nodes += Wave.Padded(width);
    }

    public List<Sheet> Finish()
    {
        if (steps.Count > 0)
            EndSheet();
        return sheets;
    }

    private void EndSheet()
    {
        EndWave();
        sheets.Add(sheet.Finish(output));
    }

    /// <summary>A counting sort by shape.</summary>
    private void EndWave()
    {
        int[] places = stepsOfShape;
        ReadOnlySpan<int> shapeOfStep = shapes.Span;
        foreach (int shape in shapeOfStep)
        {
            if (places[shape]++ == 0)
                shapesInUse.Add(shape);
        }
        shapesInUse.Span.Sort();

        written.Clear();
        written.Add([shapesInUse.Count, steps.Count, mostTimes]);
        int next = 0;
        foreach (int shape in shapesInUse.Span)
        {
            written.Add([shape / Widths % Widths, shape % Widths, places[shape]]);
            (places[shape], next) = (next, next + places[shape]);
        }
        Span<Step> unsorted = steps.Span, sorted = MemoryMarshal.Cast<int, Step>(written.Extend(steps.Count * Wave.StepLength));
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
