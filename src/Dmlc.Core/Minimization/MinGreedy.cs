using Dmlc.Grammars;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>MIN-GREEDY (Ravi and others 2010): a greedy set cover, and then greedy path completion.</summary>
internal sealed class MinGreedy
{
    private readonly ClassStretches stretches;
    private readonly Grammar grammar;
    private readonly CancellationToken cancellation;

    private MinGreedy(ClassStretches stretches, CancellationToken cancellation)
    {
        (this.stretches, this.cancellation) = (stretches, cancellation);
        grammar = new Grammar(stretches.Classes.TagCount - 1);
    }

    public static Grammar Minimize(ClassStretches stretches, CancellationToken cancellation)
    {
        var method = new MinGreedy(stretches, cancellation);
        method.CoverPairs();
        method.CompletePaths();
        return method.grammar;
    }

    /// <summary>
    /// Algorithm 2. It covers adjacent pairs where the paper's text speaks of tokens:
    /// only that gives the paper's 452 labels.
    /// </summary>
    private void CoverPairs()
    {
        var pairs = new CountMap();
        foreach (ClassStretch stretch in stretches.All)
        {
            for (int at = 1; at < stretch.Classes.Length; at++)
                pairs.Add(LabelKey.Of(stretch.Classes[at - 1], stretch.Classes[at], isOpen: true), stretch.Count);
        }
        var uncovered = new LabelMultiset(stretches.Classes);
        uncovered.Add(pairs);
        ILookup<int, long> pairsOfLeftTag = pairs
            .Keys.ToArray()
            .SelectMany(key => stretches.Classes[LabelKey.Split(key).LeftClass].ToArray(), (key, tag) => (key, tag))
            .ToLookup(pair => pair.tag, pair => pair.key);

        while (uncovered.MostFrequent() is { } label)
        {
            Choose(label);
            foreach (long key in pairsOfLeftTag[label.Left])
            {
                ReadOnlySpan<int> rightTags = stretches.Classes[LabelKey.Split(key).RightClass];
                if (!rightTags.Contains(label.Right))
                    continue;
                uncovered.Add(key, -pairs[key]);

                // A later label may cover the same pairs, which must not be taken away twice.
                pairs.At(key) = 0;
            }
        }
    }

    /// <summary>Algorithm 3, with holes counted only in the stretches that still lack a path.</summary>
    private void CompletePaths()
    {
        var holes = new LabelMultiset(stretches.Classes);
        var broken = stretches
            .All.Where(stretch => !stretches.HasPath(stretch, grammar))
            .Select(stretch => (Stretch: stretch, Holes: Holes(stretch)))
            .ToList();
        broken.ForEach(item => Count(holes, item.Holes, item.Stretch.Count));
        while (broken.Count > 0)
        {
            Label label = holes.MostFrequent() ?? NextStep(broken[0].Stretch);
            Choose(label);
            for (int i = broken.Count - 1; i >= 0; i--)
            {
                ClassStretch stretch = broken[i].Stretch;
                if (!Offers(stretch, label))
                    continue;
                Count(holes, broken[i].Holes, -stretch.Count);
                if (stretches.HasPath(stretch, grammar))
                {
                    broken.RemoveAt(i);
                    continue;
                }
                broken[i] = (stretch, Holes(stretch));
                Count(holes, broken[i].Holes, stretch.Count);
            }
        }
    }

    private static void Count(LabelMultiset multiset, List<Label> labels, long times) =>
        labels.ForEach(label => multiset.Add(LabelKey.Of(label.Left, label.Right, isOpen: true), times));

    /// <summary>
    /// The edges outside the grammar whose tail has a chosen edge into it, and whose head has one out of it.
    /// </summary>
    private List<Label> Holes(ClassStretch stretch)
    {
        ReadOnlySpan<int> TagsAt(int at) => stretches.Classes[stretch.Classes[at]];
        int last = stretch.Classes.Length - 1;
        List<Label> holes = [];
        for (int at = 1; at <= last; at++)
        {
            int[] heads = Array.FindAll(TagsAt(at).ToArray(), head =>
                at == last || grammar.LeadsFrom(head, TagsAt(at + 1))
            );
            foreach (int tail in TagsAt(at - 1))
            {
                if (at == 1 || grammar.LeadsTo(TagsAt(at - 2), tail))
                    holes.AddRange(heads.Where(head => !grammar[tail, head]).Select(head => new Label(tail, head)));
            }
        }
        return holes;
    }

    /// <summary>
    /// For a stretch with no path and no hole: an edge that takes its longest partial path one token further.
    /// </summary>
    private Label NextStep(ClassStretch stretch)
    {
        List<int[]> reached = stretches.Reachable(stretch, grammar);
        return new Label(reached[^1][0], stretches.Classes[stretch.Classes[reached.Count]][0]);
    }

    private bool Offers(ClassStretch stretch, Label label)
    {
        for (int at = 1; at < stretch.Classes.Length; at++)
        {
            ReadOnlySpan<int> leftTags = stretches.Classes[stretch.Classes[at - 1]],
                rightTags = stretches.Classes[stretch.Classes[at]];
            if (leftTags.Contains(label.Left) && rightTags.Contains(label.Right))
                return true;
        }
        return false;
    }

    private void Choose(Label label)
    {
        cancellation.ThrowIfCancellationRequested();
        grammar[label.Left, label.Right] = true;
    }
}
