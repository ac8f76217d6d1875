using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Hmm;

/// <summary>
/// The trellis of one <i>stretch</i>: a column of nodes for each token, from one fixed tag to the next.
/// A token with one possible tag cuts the text, so stretches are independent. It is filled again and again.
/// <code>
/// tokens         the | can can | .
/// Tags           [D,   N, V,  N, V,   P]     a node for each tag of each token, with its emission beside it
/// ColumnStarts   [0,   1,     3,      5, 6]
/// </code>
/// </summary>
internal sealed class Lattice
{
    /// <summary>
    /// Columns are rescaled by a power of two, which changes no digit, when they fall below 2 to the minus this.
    /// </summary>
    public const int RescaleBits = 400;

    public static readonly double RescaleFactor = Math.ScaleB(1, RescaleBits);

    private readonly Buffer<int> columnStarts = new();

    public Buffer<int> Tags { get; } = new();

    public Buffer<double> Emissions { get; } = new();

    /// <summary>How many columns there are, the two fixed ones included.</summary>
    public int Columns => columnStarts.Count - 1;

    /// <summary>The first node of each column, and then the number of nodes.</summary>
    public ReadOnlySpan<int> ColumnStarts => columnStarts.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int leftTag)
    {
        Tags.Clear();
        Emissions.Clear();
        columnStarts.Clear();
        columnStarts.Add(0);
        Close(leftTag);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddNode(int tag, double emission)
    {
        Tags.Add(tag);
        Emissions.Add(emission);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndColumn() => columnStarts.Add(Tags.Count);

    public void AddColumn(HmmParameters hmm, int firstEntry, int width)
    {
        Tags.Add(hmm.Candidates.Tags.AsSpan(firstEntry, width));
        Emissions.Add(hmm.Emissions.AsSpan(firstEntry, width));
        EndColumn();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(int rightTag)
    {
        AddNode(rightTag, 1);
        EndColumn();
    }
}
