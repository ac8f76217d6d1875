using System.Buffers;
using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// Finds the pairs of adjacent tokens that could take a label, without reading all the others. A pair is <i>open</i>
/// while either token has several tags. Open pairs are sorted by the ambiguity classes of their two tokens, and those
/// with the same two classes are a <i>run</i>. A round takes out the runs whose classes have the label's two tags. The
/// pairs that it leaves open have new classes, so they are sorted into new runs in the same place. The index thus never
/// grows, and is read in order, which suits a mapped file.
/// </summary>
internal sealed class PairIndex : IDisposable
{
    [ThreadStatic]
    private static CountMap? threadRuns;

    private readonly CoverProblem problem;
    private readonly SpillArray pairs;
    private readonly Buffer<Run>?[] runsOfLeftClass;
    private readonly Buffer<int> leftClassesInUse = new();
    private readonly Buffer<Run> taken = new();

    public PairIndex(CoverProblem problem, ReadOnlySpan<int> kinds, Scratch scratch)
    {
        (this.problem, runsOfLeftClass) = (problem, new Buffer<Run>?[problem.Classes.Count]);
        int[] all = ArrayPool<int>.Shared.Rent(kinds.Length);
        for (int pair = 0; pair < kinds.Length; pair++)
            all[pair] = pair;
        int open = File(all.AsSpan(0, kinds.Length - 1), 0, kinds);

        using var writer = new SpillArrayWriter(scratch, open);
        writer.Append(all.AsSpan(0, open));
        ArrayPool<int>.Shared.Return(all);
        pairs = writer.Finish();
    }

    /// <summary>
    /// Copies out the runs that offer a label. A pair may have changed since it was filed. Call <see cref="Refile"/>
    /// before the next label.
    /// </summary>
    public void Take(Label label, Buffer<int> into)
    {
        taken.Clear();
        foreach (int leftClass in leftClassesInUse.Span)
        {
            if (!problem.ClassHas(leftClass, label.Left))
                continue;
            Buffer<Run> runs = runsOfLeftClass[leftClass]!;
            for (int at = runs.Count - 1; at >= 0; at--)
            {
                Run run = runs[at];
                if (!problem.ClassHas(run.RightClass, label.Right))
                    continue;
                into.Add(pairs.Slice(run.Start, run.Length));

                // The last run fills the gap. The loop goes backward, so it has seen that one.
                runs[at] = runs[runs.Count - 1];
                runs.Truncate(runs.Count - 1);

                // A pair with a fixed end can only take the label, so the round leaves no such pair to file again.
                if (problem.IsOpen(leftClass) && problem.IsOpen(run.RightClass))
                    taken.Add(run);
            }
        }
    }

    /// <summary>
    /// Files those of the taken pairs that are still open, each because one of its ends was fixed to another tag.
    /// </summary>
    public void Refile(ReadOnlySpan<int> kinds)
    {
        foreach (Run run in taken.Span)
            File(pairs.Slice(run.Start, run.Length), run.Start, kinds);
    }

    public void Dispose() => pairs.Dispose();

    private static long RunKey(int[] classOfKind, ReadOnlySpan<int> kinds, int pair) =>
        CountMap.Key(classOfKind[kinds[pair]], classOfKind[kinds[pair + 1]]);

    /// <summary>
    /// Sorts the open pairs of a part of the index to its front, by counting, and returns how many they are.
    /// </summary>
    private int File(Span<int> part, int start, ReadOnlySpan<int> kinds)
    {
        int open = 0;
        foreach (int pair in part)
        {
            // Every pair is written and only an open one is kept, which spares a branch that cannot be predicted.
            part[open] = pair;
            open += problem.IsOpen(Math.Max(kinds[pair], kinds[pair + 1])) ? 1 : 0;
        }
        if (open == 0)
            return 0;

        CountMap runs = threadRuns ??= new CountMap();
        runs.Clear();
        int[] unsorted = ArrayPool<int>.Shared.Rent(open),
            classOfKind = problem.ClassOfKind;
        part[..open].CopyTo(unsorted);
        foreach (int pair in unsorted.AsSpan(0, open))
            runs.Add(RunKey(classOfKind, kinds, pair), 1);

        // Each run's length gives way to the place of its next pair.
        int place = 0;
        foreach (long key in runs.Keys)
        {
            (int leftClass, int rightClass) = CountMap.Split(key);
            int length = (int)runs[key];
            RunsOf(leftClass).Add(new Run(rightClass, start + place, length));
            runs.At(key) = place;
            place += length;
        }
        foreach (int pair in unsorted.AsSpan(0, open))
        {
            ref long next = ref runs.At(RunKey(classOfKind, kinds, pair));
            part[(int)next++] = pair;
        }
        ArrayPool<int>.Shared.Return(unsorted);
        return open;
    }

    private Buffer<Run> RunsOf(int leftClass)
    {
        if (runsOfLeftClass[leftClass] is { } runs)
            return runs;
        leftClassesInUse.Add(leftClass);
        return runsOfLeftClass[leftClass] = new Buffer<Run>(4);
    }

    private readonly record struct Run(int RightClass, int Start, int Length);
}
