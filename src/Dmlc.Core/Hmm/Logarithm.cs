using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dmlc.Hmm;

/// <summary>
/// ln x to 1e-8, with the same bits in scalar and vector form and on every system's C library.
/// For x = m 2^e it is e ln 2 + 2 artanh((m - 1) / (m + 1)), by the series of artanh.
/// </summary>
internal static class Logarithm
{
    private const double Ln2 = 0.6931471805599453;
    private const long Mantissa = (1L << 52) - 1;
    private const long One = 1023L << 52;

    /// <summary>The logarithm of <paramref name="x"/> times 2 to the <paramref name="extraExponent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double x, long extraExponent = 0)
    {
        long bits = BitConverter.DoubleToInt64Bits(x);
        double m = BitConverter.Int64BitsToDouble((bits & Mantissa) | One);
        double s = (m - 1) / (m + 1),
            q = s * s;
        double series = (2.0 / 11) + (q * (2.0 / 13));
        series = (2.0 / 9) + (q * series);
        series = (2.0 / 7) + (q * series);
        series = (2.0 / 5) + (q * series);
        series = (2.0 / 3) + (q * series);
        series = 2 + (q * series);
        return (((bits >> 52) - 1023 + extraExponent) * Ln2) + (s * series);
    }

    /// <summary>Replaces each value, which is above 0, by its logarithm.</summary>
    public static void OfEach(Span<double> values)
    {
        int lanes = Vector256<double>.Count;
        for (; values.Length >= lanes; values = values[lanes..])
            Of(Vector256.Create<double>(values)).CopyTo(values);
        foreach (ref double value in values)
            value = Of(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double> x)
    {
        Vector256<long> bits = x.AsInt64();
        Vector256<double> m = ((bits & Vector256.Create(Mantissa)) | Vector256.Create(One)).AsDouble();
        Vector256<double> s = (m - Vector256<double>.One) / (m + Vector256<double>.One),
            q = s * s;
        Vector256<double> series = Vector256.Create(2.0 / 11) + (q * (2.0 / 13));
        series = Vector256.Create(2.0 / 9) + (q * series);
        series = Vector256.Create(2.0 / 7) + (q * series);
        series = Vector256.Create(2.0 / 5) + (q * series);
        series = Vector256.Create(2.0 / 3) + (q * series);
        series = Vector256.Create(2.0) + (q * series);
        return (Vector256.ConvertToDouble((bits >>> 52) - Vector256.Create(1023L)) * Ln2) + (s * series);
    }
}
