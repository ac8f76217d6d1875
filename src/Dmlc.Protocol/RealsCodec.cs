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
        int end = 0;
        for (int start = Zeros.Skip(bits, 0); start < bits.Length; start = Zeros.Skip(bits, end))
        {
            runs.Add(start - end);
            end = Zeros.Next(bits, start);
            runs.Add(end - start);
            kept.Add(MemoryMarshal.AsBytes(bits[start..end]));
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
