using System.Runtime.InteropServices;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>A model's probabilities on the wire. With many tags, or a small grammar, most of them are 0.</summary>
internal static class RealsCodec
{
    public static Reals Encode(double[] values)
    {
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(values);
        var runs = new VarintWriter();
        var kept = new Buffer<byte>(sizeof(double) * (bits.Length - bits.Count(0L)));
        for (int end = 0; bits[end..].IndexOfAnyExcept(0L) is >= 0 and var gap;)
        {
            ReadOnlySpan<long> rest = bits[(end + gap)..];
            int length = rest.IndexOf(0L) is >= 0 and var zero ? zero : rest.Length;
            runs.Add(gap);
            runs.Add(length);
            kept.Add(MemoryMarshal.AsBytes(rest[..length]));
            end += gap + length;
        }

        return new Reals
        {
            Length = values.Length,
            Runs = runs.ToByteString(),
            Values = UnsafeByteOperations.UnsafeWrap(kept.Memory),
        };
    }

    public static double[] Decode(Reals encoded)
    {
        double[] values = new double[encoded.Length];
        Span<double> rest = values;
        ReadOnlySpan<double> kept = MemoryMarshal.Cast<byte, double>(encoded.Values.Span);
        for (var runs = new VarintReader(encoded.Runs); !runs.AtEnd;)
        {
            (int gap, int length) = ((int)runs.Next(), (int)runs.Next());
            kept[..length].CopyTo(rest[gap..]);
            kept = kept[length..];
            rest = rest[(gap + length)..];
        }

        return values;
    }
}
