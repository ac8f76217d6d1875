using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>The multiset of Equation 1, expanded from factored keys, with its most frequent label at hand.</summary>
internal sealed class LabelMultiset
{
    private const int Stale = -2;
    private const int NoneOpen = -1;

    private readonly TagSets classes;
    private readonly double[]? weights;
    private readonly int side;

    /// <summary>By label: how many pairs of tokens have it or could take it.</summary>
    private readonly long[] totals;

    /// <summary>By label: how many of those pairs are still open.</summary>
    private readonly long[] open;

    /// <summary>
    /// By left tag: its most frequent label that an open pair can take.
    /// It may also be <see cref="NoneOpen"/> or <see cref="Stale"/>.
    /// </summary>
    private readonly int[] bestOfRow;

    /// <summary>By left tag: the score of that label, or -1. With thousands of tags, looking it up is slow.</summary>
    private readonly double[] bestScores;

    /// <param name="classes">The tags of each ambiguity class.</param>
    /// <param name="weights">A factor on each label's count, or null.</param>
    public LabelMultiset(TagSets classes, double[]? weights = null)
    {
        (this.classes, this.weights, side) = (classes, weights, classes.TagCount);
        totals = new long[side * side];
        open = new long[side * side];
        (bestOfRow, bestScores) = (new int[side], new double[side]);
        Array.Fill(bestOfRow, Stale);
    }

    public long OpenTokens { get; private set; }

    /// <summary>The labels that occur. Once every token is fixed, they are the grammar.</summary>
    public Grammar Support => Grammar.Where(side - 1, label => totals[label] > 0);

    public void Add(CountMap changes)
    {
        for (int i = 0; i < changes.Count; i++)
            Add(changes.Keys[i], changes.Values[i]);
    }

    public void Add(long key, long change)
    {
        if (key == LabelKey.OpenTokens)
        {
            OpenTokens += change;
            return;
        }

        if (change == 0)
            return;

        (int leftClass, int rightClass, bool isOpen) = LabelKey.Split(key);
        ReadOnlySpan<int> rightTags = classes[rightClass];
        foreach (int left in classes[leftClass])
        {
            ref int best = ref bestOfRow[left];
            foreach (int right in rightTags)
            {
                int label = (left * side) + right;
                totals[label] += change;
                open[label] += isOpen ? change : 0;

                // The best may have fallen, and only a search can tell. Any other label matters only if it has risen.
                if (label == best)
                    best = Stale;
                else if (change > 0 && best != Stale && Beats(label, best))
                    (best, bestScores[left]) = (label, Score(label));
            }
        }
    }

    /// <summary>
    /// Step 7: the most frequent label, and the first of equals. One that no open pair can take
    /// needs no round (section 5.1), which also passes over every label chosen before.
    /// </summary>
    public Label? MostFrequent()
    {
        (int best, double bestScore) = (NoneOpen, -1);
        for (int left = 0; left < side; left++)
        {
            if (bestOfRow[left] == Stale)
                Refresh(left);
            if (bestScores[left] > bestScore)
                (best, bestScore) = (bestOfRow[left], bestScores[left]);
        }

        return best == NoneOpen ? null : new Label(best / side, best % side);
    }

    private void Refresh(int left)
    {
        ReadOnlySpan<long> row = open.AsSpan(left * side, side);
        int found = NoneOpen;
        for (int right = Zeros.Skip(row, 0); right < side; right = Zeros.Skip(row, right + 1))
        {
            int label = (left * side) + right;
            found = Beats(label, found) ? label : found;
        }

        (bestOfRow[left], bestScores[left]) = (found, found == NoneOpen ? -1 : Score(found));
    }

    private bool Beats(int label, int rival)
    {
        if (open[label] <= 0)
            return false;
        if (rival == NoneOpen)
            return true;
        return Score(label) > Score(rival) || (Score(label) == Score(rival) && label < rival);
    }

    private double Score(int label) => weights is null ? totals[label] : totals[label] * weights[label];
}
