using System.Runtime.CompilerServices;
using Dmlc.Hmm;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Decodes sentences a token at a time, settling each stretch as soon as a one-tag token ends it.</summary>
/// <param name="transitions">The model's.</param>
/// <param name="into">Gets the tags, which are complete at the end of each sentence.</param>
internal sealed class SentenceLattice(TransitionMatrix transitions, DecodedTags into)
{
    /// <summary>A probability of 1 in fixed point.</summary>
    private const long Certain = 1L << 44;

    private readonly Lattice lattice = new();
    private readonly Viterbi viterbi = new();
    private readonly ForwardBackward posteriors = new();
    private readonly Buffer<Candidate> candidates = new();
    private readonly long[] unusedCounts = new long[into.Detail > Detail.Tags ? transitions.Values.Length : 0];
    private readonly int boundary = transitions.Side - 1;
    private int lastFixedTag = transitions.Side - 1;
    private bool isOpen;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToken(ReadOnlySpan<int> tags, ReadOnlySpan<float> emissions)
    {
        if (tags.Length == 1)
        {
            AddFixed(tags[0]);
            return;
        }
        Stretch();
        for (int i = 0; i < tags.Length; i++)
            lattice.AddNode(tags[i], emissions[i]);
        lattice.EndColumn();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSentence(TokenColumns tokens, Extent sentence)
    {
        int token = sentence.Start;
        while (token < sentence.End)
        {
            if (tokens.OnlyTagOf(token) is >= 0 and var tag)
            {
                AddFixed(tag);
                token++;
            }
            else
            {
                token = tokens.AddStretch(token, sentence, Stretch());
            }
        }

        EndSentence();
    }

    public void EndSentence() => Settle(boundary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFixed(int tag)
    {
        Settle(tag);
        into.AddCertain(tag);
    }

    /// <summary>The lattice of the present stretch, which this opens if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lattice Stretch()
    {
        if (!isOpen)
            lattice.Open(lastFixedTag);
        isOpen = true;
        return lattice;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int rightTag)
    {
        if (isOpen)
            Decode(rightTag);
        (lastFixedTag, isOpen) = (rightTag, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(int rightTag)
    {
        lattice.Close(rightTag);
        ReadOnlySpan<int> path = viterbi.Decode(lattice, transitions);
        if (into.Detail > Detail.Tags)
        {
            AddWithProbabilities(path);
            return;
        }
        foreach (int node in path[1..^1])
            into.Tags.Add(lattice.Tags[node]);
    }

    private void AddWithProbabilities(ReadOnlySpan<int> path)
    {
        posteriors.Run(lattice, transitions, Certain, times: 1, unusedCounts);
        ReadOnlySpan<int> starts = lattice.ColumnStarts;
        for (int column = 1; column < path.Length - 1; column++)
        {
            candidates.Clear();
            for (int node = starts[column]; node < starts[column + 1]; node++)
            {
                candidates.Add(
                    new Candidate(lattice.Tags[node], Math.Min(1, posteriors.NodeCounts[node] / (double)Certain))
                );
            }

            into.Add(candidates.Span, chosen: path[column] - starts[column]);
        }
    }
}
