using System.Runtime.CompilerServices;
using Dmlc.Hmm;
using Dmlc.Storage;

namespace Dmlc.Tagging;

/// <summary>Decodes sentences a token at a time, settling each stretch as soon as a one-tag token ends it.</summary>
internal sealed class SentenceLattice(TransitionMatrix transitions, bool withProbabilities)
{
    private const long Certain = 1L << 44;

    private readonly Lattice lattice = new();
    private readonly Viterbi viterbi = new();
    private readonly ForwardBackward posteriors = new();
    private readonly long[] unusedCounts = new long[withProbabilities ? transitions.Values.Length : 0];
    private readonly int boundary = transitions.Side - 1;
    private int lastFixedTag = transitions.Side - 1;
    private bool isOpen;

    /// <summary>The tag of each token since <see cref="Clear"/>, complete at the end of each sentence.</summary>
    public Buffer<int> Tags { get; } = new();

    /// <summary>Parallel to <see cref="Tags"/>, if probabilities were asked for.</summary>
    public Buffer<double> Probabilities { get; } = new();

    public void Clear()
    {
        Tags.Clear();
        Probabilities.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToken(ReadOnlySpan<int> tags, ReadOnlySpan<float> emissions)
    {
        if (tags.Length == 1)
        {
            Settle(tags[0]);
            Tags.Add(tags[0]);
            if (withProbabilities)
                Probabilities.Add(1);
            return;
        }
        if (!isOpen)
            lattice.Open(lastFixedTag);
        isOpen = true;
        for (int i = 0; i < tags.Length; i++)
            lattice.AddNode(tags[i], emissions[i]);
        lattice.EndColumn();
    }

    public void EndSentence() => Settle(boundary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int rightTag)
    {
        if (isOpen)
            Decode(rightTag);
        (lastFixedTag, isOpen) = (rightTag, false);
    }

    private void Decode(int rightTag)
    {
        lattice.Close(rightTag);
        ReadOnlySpan<int> path = viterbi.Decode(lattice, transitions)[1..^1];
        foreach (int node in path)
            Tags.Add(lattice.Tags[node]);
        if (!withProbabilities)
            return;
        posteriors.Run(lattice, transitions, Certain, 1, unusedCounts);
        foreach (int node in path)
            Probabilities.Add(Math.Min(1, posteriors.NodeCounts[node] / (double)Certain));
    }
}
