using System.Runtime.CompilerServices;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>
/// Writes integers as Protobuf does, seven bits to a byte, with the sign in the lowest bit. Its own repeated fields
/// would copy each number twice and measure it twice.
/// </summary>
internal sealed class VarintWriter(int capacity = 1 << 8)
{
    private const int LongestBytes = 10;

    private readonly Buffer<byte> bytes = new(capacity);

    public static ByteString Of(ReadOnlySpan<int> values)
    {
        var writer = new VarintWriter(LongestBytes + (2 * values.Length));
        writer.Add(values.Length);
        foreach (int value in values)
            writer.Add(value);
        return writer.ToByteString();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        Span<byte> room = bytes.Extend(LongestBytes);
        ulong rest = (ulong)((value << 1) ^ (value >> 63));
        int length = 0;
        for (; rest >= 0x80; rest >>= 7)
            room[length++] = (byte)(rest | 0x80);
        room[length++] = (byte)rest;
        bytes.Truncate(bytes.Count - LongestBytes + length);
    }

    /// <summary>Adds the length of some bytes, and then those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<byte> text)
    {
        Add(text.Length);
        bytes.Add(text);
    }

    /// <summary>Nothing may be added afterwards.</summary>
    public ByteString ToByteString() => UnsafeByteOperations.UnsafeWrap(bytes.Memory);
}

/// <summary>Reads what <see cref="VarintWriter"/> wrote.</summary>
internal ref struct VarintReader(ByteString content, int start = 0)
{
    private readonly ReadOnlySpan<byte> bytes = content.Span;
    private int position = start;

    public readonly int Position => position;

    public readonly bool AtEnd => position == bytes.Length;

    public static int[] Integers(ByteString content)
    {
        var reader = new VarintReader(content);
        int[] values = new int[reader.AtEnd ? 0 : reader.NextCount()];
        foreach (ref int value in values.AsSpan())
            value = (int)reader.Next();
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next()
    {
        ulong bits = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte unit = bytes[position++];
            bits |= (ulong)(unit & 0x7F) << shift;
            if (unit < 0x80)
                return (long)(bits >> 1) ^ -(long)(bits & 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> NextBytes()
    {
        int length = (int)Next();
        position += length;
        return bytes.Slice(position - length, length);
    }

    /// <summary>A number of items that follow, checked before anything is allocated for them.</summary>
    public int NextCount()
    {
        long count = Next();
        BinaryInput.Require(count >= 0 && count <= bytes.Length - position);
        return (int)count;
    }
}
