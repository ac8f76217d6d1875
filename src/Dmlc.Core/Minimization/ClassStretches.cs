using Dmlc.Grammars;
using Dmlc.Partitions;

namespace Dmlc.Minimization;

/// <summary>
/// A distinct piece of the text between one-tag tokens, as ambiguity classes, and how often it occurs.
/// </summary>
internal sealed record ClassStretch(int[] Classes, long Count);

/// <summary>The text as a minimization problem: a grammar explains it if it gives every stretch a path.</summary>
internal sealed record ClassStretches(TagSets Classes, ClassStretch[] All)
{
    public static ClassStretches Of(IPassRunner runner, TagSets candidates)
    {
        var classes = AmbiguityClasses.Of(candidates);
        Tally found = runner.Run(new StretchPass(classes));
        ClassStretch[] all = [.. found.SortedSequences().Select(pair => new ClassStretch(pair.Items, pair.Count))];
        return new ClassStretches(classes.Members, all);
    }

    /// <summary>The labels between two one-tag tokens, which every grammar has.</summary>
    public Grammar Forced()
    {
        var forced = new Grammar(Classes.TagCount - 1);
        foreach (ClassStretch stretch in All.Where(stretch => stretch.Classes.Length == 2))
            forced[stretch.Classes[0], stretch.Classes[1]] = true;
        return forced;
    }

    public bool HasPath(ClassStretch stretch, Grammar grammar) =>
        Reachable(stretch, grammar).Count == stretch.Classes.Length;

    /// <summary>
    /// The tags that a path from the left reaches in each column, up to the first column where it reaches none.
    /// </summary>
    public List<int[]> Reachable(ClassStretch stretch, Grammar grammar)
    {
        List<int[]> reached =
        [
            [stretch.Classes[0]],
        ];
        List<int> next = [];
        while (reached.Count < stretch.Classes.Length)
        {
            next.Clear();
            foreach (int right in Classes[stretch.Classes[reached.Count]])
            {
                if (grammar.LeadsTo(reached[^1], right))
                    next.Add(right);
            }
            if (next.Count == 0)
                break;
            reached.Add([.. next]);
        }
        return reached;
    }
}
