using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>The halves of the chosen label that a vertex could take.</summary>
[Flags]
internal enum Roles
{
    None = 0,
    Left = 1,
    Right = 2,
    Both = Left | Right,
}

/// <summary>
/// Algorithm 2 of Ravi, Vassilvitskii and Rastogi (2014) as pure functions,
/// for the packed kernel and the token actors alike.
/// </summary>
internal static class VertexRules
{
    public const int NoTag = -1;

    /// <summary>
    /// Step 6 and Equation 1: adds the labels that two adjacent vertices offer, <paramref name="times"/> over.
    /// </summary>
    public static void Offer(CoverProblem problem, int leftKind, int rightKind, int times, CountMap multiset)
    {
        bool isOpen = problem.IsOpen(leftKind) || problem.IsOpen(rightKind);
        if (isOpen && problem.IsWeighted)
            OfferWeighted(problem, leftKind, rightKind, times, multiset);
        else
            multiset.Add(LabelKey.Of(leftKind, rightKind, isOpen), times * (long)problem.FixedPairCount);
    }

    /// <summary>
    /// Step 8: a vertex takes a role only where its neighbour can take the other half (Algorithm 1, step 7).
    /// </summary>
    public static Roles RolesOf(CoverProblem problem, Label label, int previousKind, int kind, int nextKind) =>
        (problem.Allows(kind, label.Left) && problem.Allows(nextKind, label.Right) ? Roles.Left : Roles.None)
        | (problem.Allows(kind, label.Right) && problem.Allows(previousKind, label.Left) ? Roles.Right : Roles.None);

    /// <summary>
    /// Steps 8 and 9: the tentative tag. A vertex with both roles flips a coin, afresh in each attempt.
    /// </summary>
    public static int Tentative(CoverProblem problem, Label label, Roles roles, int attempt, long position) =>
        roles switch
        {
            Roles.None => NoTag,
            Roles.Left => label.Left,
            Roles.Right => label.Right,
            _ => FlipsLeft(problem.Seed, label, attempt, position) ? label.Left : label.Right,
        };

    public static bool FlipsLeft(int seed, Label label, int attempt, long position) =>
        (SeededHash.Of(seed, CountMap.Key(label.Left, label.Right), attempt, position) & 1) == 0;

    /// <summary>Step 10: a tentative tag is final if it makes the label together with a neighbour's.</summary>
    public static bool Confirms(Label label, int previousTag, int tag, int nextTag) =>
        (tag == label.Left && nextTag == label.Right) || (tag == label.Right && previousTag == label.Left);

    private static void OfferWeighted(CoverProblem problem, int leftKind, int rightKind, int times, CountMap multiset)
    {
        ReadOnlySpan<int> leftTags = problem.TagsOfKind[leftKind],
            rightTags = problem.TagsOfKind[rightKind];
        ReadOnlySpan<float> leftWeights = problem.TagsOfKind.Of(problem.Weights, leftKind),
            rightWeights = problem.TagsOfKind.Of(problem.Weights, rightKind);

        // Every label counts at least 1, which one factored key can say for all of them.
        multiset.Add(LabelKey.Of(problem.ClassOfKind[leftKind], problem.ClassOfKind[rightKind], isOpen: true), times);
        for (int i = 0; i < leftTags.Length; i++)
        {
            float scaled = CoverProblem.FullWeight * leftWeights[i];

            // No weight is above 1, so such a row has nothing to add.
            if (scaled < 2)
                continue;
            for (int j = 0; j < rightTags.Length; j++)
            {
                int count = (int)(scaled * rightWeights[j]);
                if (count > 1)
                    multiset.Add(LabelKey.Of(leftTags[i], rightTags[j], isOpen: true), times * (count - 1L));
            }
        }
    }
}
