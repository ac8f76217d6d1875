using System.Buffers;
using Dmlc.Grammars;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Minimization;

/// <summary>The vertices of a partition as arrays. Pair <i>p</i> is the tokens at <i>p</i> and <i>p</i> + 1.</summary>
internal sealed class PackedVertices : IDisposable
{
    /// <summary>At most: its kind, and its pair in the index.</summary>
    private const long BytesPerToken = 2 * sizeof(int);

    [ThreadStatic]
    private static Buffer<int>? pairsOfRound;

    [ThreadStatic]
    private static Buffer<int>? confirmedOfAttempt;

    private readonly CoverProblem problem;
    private readonly long firstPosition;

    /// <summary>By token, if they are not one stretch of the text: its position there.</summary>
    private readonly long[]? positions;

    private readonly PairIndex index;
    private readonly SpillArray kinds;
    private readonly RewriteRoom.Lease? lease;

    /// <summary>Creates the graph, and counts the labels that it offers into <paramref name="multiset"/>.</summary>
    public PackedVertices(CoverProblem problem, Partition partition, CountMap multiset)
    {
        ReadOnlySpan<int> words = partition.Words;
        (this.problem, firstPosition) = (problem, partition.Range.Start);
        int[] kind = ArrayPool<int>.Shared.Rent(words.Length);
        long openTokens = 0;
        var offers = OfferSums.Take(problem);
        kind[0] = problem.Boundary;
        for (int pair = 0; pair + 1 < words.Length; pair++)
        {
            int left = kind[pair];
            int right = problem.KindOf(words[pair + 1]);
            kind[pair + 1] = right;
            offers.Add(problem, left, right, 1, multiset);
            openTokens += problem.IsOpen(right) ? 1 : 0;
        }
        offers.MoveTo(multiset);
        multiset.Add(LabelKey.OpenTokens, openTokens);

        lease = partition.Scratch.RewriteRoom.Take(BytesPerToken * words.Length);
        (kinds, index) = Store(kind.AsSpan(0, words.Length), lease.Scratch);
        ArrayPool<int>.Shared.Return(kind);
    }

    /// <summary>Goes on with what other vertices have left open, whose labels have been counted.</summary>
    public PackedVertices(CoverProblem problem, OpenStretches open, Scratch scratch)
    {
        (this.problem, positions) = (problem, open.Positions);
        (kinds, index) = Store(open.Kinds, scratch);
    }

    /// <summary>By position: a token's tag once it is fixed.</summary>
    public ReadOnlySpan<int> Kinds => kinds.Span;

    /// <summary>
    /// One round. After the coin flips some pairs can still take the label, so attempts repeat until none can.
    /// </summary>
    public void Apply(Label label, CountMap changes)
    {
        Span<int> kind = kinds.Span;
        Buffer<int> pairs = pairsOfRound ??= new(),
            confirmed = confirmedOfAttempt ??= new();
        pairs.Clear();
        index.Take(label, pairs);
        var offers = OfferSums.Take(problem);
        for (int attempt = 0; KeepTakers(label, kind, pairs) > 0; attempt++)
        {
            confirmed.Clear();
            foreach (int pair in pairs.Span)
            {
                int leftTag = Tentative(label, kind, pair, Roles.Left, attempt);
                int rightTag = Tentative(label, kind, pair + 1, Roles.Right, attempt);
                if (VertexRules.Confirms(label, VertexRules.NoTag, leftTag, rightTag))
                    confirmed.Add(pair);
            }
            foreach (int pair in confirmed.Span)
            {
                Fix(pair, label.Left, kind, offers, changes);
                Fix(pair + 1, label.Right, kind, offers, changes);
            }
        }
        offers.MoveTo(changes);
        index.Refile(kind);
    }

    /// <summary>Adds the tokens that are still open to a tally, for <see cref="OpenStretches.Of"/>.</summary>
    public void HandOver(Tally into) => OpenStretches.Add(problem, kinds.Span, firstPosition, into);

    public void Dispose()
    {
        kinds.Dispose();
        index.Dispose();
        lease?.Dispose();
    }

    private (SpillArray Kinds, PairIndex Index) Store(ReadOnlySpan<int> kind, Scratch scratch)
    {
        using var writer = new SpillArrayWriter(scratch, kind.Length);
        writer.Append(kind);
        var pairs = new PairIndex(problem, kind, scratch);
        return (writer.Finish(), pairs);
    }

    /// <summary>Keeps the open pairs that can take the label, and returns how many they are.</summary>
    private int KeepTakers(Label label, ReadOnlySpan<int> kind, Buffer<int> pairs)
    {
        int kept = 0;
        ReadOnlySpan<int> all = pairs.Span;
        for (int next = 0; next < all.Length; next++)
        {
            if (next + Prefetch.Distance < all.Length)
                Prefetch.Hint(in kind[all[next + Prefetch.Distance]]);
            int pair = all[next],
                left = kind[pair],
                right = kind[pair + 1];
            bool isOpen = problem.IsOpen(left) || problem.IsOpen(right);
            if (isOpen && problem.Allows(left, label.Left) && problem.Allows(right, label.Right))
                pairs[kept++] = pair;
        }
        pairs.Truncate(kept);
        return kept;
    }

    /// <summary>
    /// The tentative tag of a token that is known to have <paramref name="role"/>; a fixed token has no other.
    /// </summary>
    private int Tentative(Label label, ReadOnlySpan<int> kind, int token, Roles role, int attempt)
    {
        Roles roles = problem.IsOpen(kind[token])
            ? VertexRules.RolesOf(problem, label, kind[token - 1], kind[token], kind[token + 1])
            : role;
        long position = positions is null ? firstPosition + token : positions[token];
        return VertexRules.Tentative(problem, label, roles, attempt, position);
    }

    private void Fix(int token, int tag, Span<int> kind, OfferSums offers, CountMap changes)
    {
        int before = kind[token];
        if (!problem.IsOpen(before))
            return;
        kind[token] = tag;
        int previous = kind[token - 1],
            next = kind[token + 1];

        // Each of its two pairs takes back what it offered, and offers what it has now.
        offers.Add(problem, previous, before, -1, changes);
        offers.Add(problem, previous, tag, 1, changes);
        offers.Add(problem, before, next, -1, changes);
        offers.Add(problem, tag, next, 1, changes);
        changes.Add(LabelKey.OpenTokens, -1);
    }
}
