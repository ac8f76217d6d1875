using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>
/// The open pairs of a partition, filed under the ambiguity classes of their two tokens, so that a round meets only
/// pairs that can take its label. A pair is filed at most twice: at the start, and when one of its ends is fixed.
/// </summary>
internal sealed class PairIndex(CoverProblem problem)
{
    private const int None = -1;

    private readonly CountMap bucketNumbers = new();
    private readonly Buffer<Bucket> buckets = new();
    private readonly int[] firstBucketOfLeftClass = Filled(problem.Classes.Count);
    private readonly Buffer<int> leftClassesInUse = new();

    /// <param name="filing">Twice the pair's position, plus 1 for its second filing.</param>
    /// <param name="leftKind">The kind of its left token.</param>
    /// <param name="rightKind">The kind of its right token.</param>
    /// <param name="links">The next filing in the same bucket, by filing.</param>
    public void File(int filing, int leftKind, int rightKind, Span<int> links)
    {
        int leftClass = problem.ClassOfKind[leftKind], rightClass = problem.ClassOfKind[rightKind];
        ref long number = ref bucketNumbers.At(CountMap.Key(leftClass, rightClass));
        if (number == 0)
        {
            if (firstBucketOfLeftClass[leftClass] == None && !leftClassesInUse.Span.Contains(leftClass))
                leftClassesInUse.Add(leftClass);
            buckets.Add(new Bucket { RightClass = rightClass, FirstFiling = None, Next = firstBucketOfLeftClass[leftClass] });
            firstBucketOfLeftClass[leftClass] = buckets.Count - 1;
            number = buckets.Count;
        }
        ref Bucket bucket = ref buckets[(int)number - 1];
        links[filing] = bucket.FirstFiling;
        bucket.FirstFiling = filing;
    }

    /// <summary>Empties the buckets that offer a label into <paramref name="pairs"/>. A pair may have changed since it was filed.</summary>
    public void Take(Label label, ReadOnlySpan<int> links, Buffer<int> pairs)
    {
        foreach (int leftClass in leftClassesInUse.Span)
        {
            if (!problem.ClassHas(leftClass, label.Left))
                continue;
            for (ref int link = ref firstBucketOfLeftClass[leftClass]; link != None;)
            {
                ref Bucket bucket = ref buckets[link];
                if (!problem.ClassHas(bucket.RightClass, label.Right))
                {
                    link = ref bucket.Next;
                    continue;
                }
                for (int filing = bucket.FirstFiling; filing != None; filing = links[filing])
                    pairs.Add(filing >> 1);
                bucketNumbers.At(CountMap.Key(leftClass, bucket.RightClass)) = 0;
                link = bucket.Next;
            }
        }
    }

    private static int[] Filled(int length)
    {
        int[] values = new int[length];
        Array.Fill(values, None);
        return values;
    }

    private struct Bucket
    {
        public int RightClass;
        public int FirstFiling;
        public int Next;
    }
}
