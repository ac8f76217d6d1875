using System.Text;
using Dmlc.Settings;

namespace Dmlc.Input;

/// <summary>
/// Finds a file's encoding. A legacy code page is never guessed: a wrong guess would silently change words.
/// </summary>
internal static class Decoding
{
    /// <summary>
    /// A non-character that stands for bytes an encoding cannot read, so that the check for text reports their line.
    /// </summary>
    private const string Undecodable = "\uFFFF";

    public static ReadOnlySpan<byte> UndecodableUtf8 => "\uFFFF"u8;

    /// <summary>The encoding to convert from, or null for UTF-8, and the length of the byte-order mark.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, string? requested) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Named("utf-32"), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Named("utf-32BE"), 4),
            [0xFF, 0xFE, ..] => (Named("utf-16"), 2),
            [0xFE, 0xFF, ..] => (Named("utf-16BE"), 2),
            _ when requested is not null => (Named(requested), 0),
            _ => (UnmarkedUtf16(head), 0),
        };

    /// <summary>The encoding of a name, or null for UTF-8.</summary>
    public static Encoding? Named(string name) =>
        TryFind(name, out Encoding? encoding)
            ? encoding
            : throw new InputException(
                $"{Setting.Encoding} {InputException.Quote(name)} is not a known encoding. "
                    + "Use a name such as utf-8, utf-16, windows-1252 or iso-8859-2."
            );

    public static bool TryFind(string name, out Encoding? found)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string spelled = name.StartsWith("cp125", StringComparison.OrdinalIgnoreCase)
                ? "windows-" + name[2..]
                : name;
            spelled = spelled
                .Replace("latin-", "latin", StringComparison.OrdinalIgnoreCase)
                .Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase);
            var encoding = Encoding.GetEncoding(
                spelled,
                EncoderFallback.ExceptionFallback,
                new DecoderReplacementFallback(Undecodable)
            );
            found = encoding.CodePage == Encoding.UTF8.CodePage ? null : encoding;
            return true;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            found = null;
            return false;
        }
    }

    /// <summary>In UTF-16, spaces and line ends put zero bytes on one side of each pair, whatever the script.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        const int SampleBytes = 4096;
        static bool IsPlain(byte unit) => unit is (byte)'\t' or (byte)'\n' or (>= 32 and < 127);

        // The requests of an Apertium stream end in a zero byte too.
        bool isApertium = head.IndexOf("$\0"u8) >= 0 && head.Contains((byte)'^') && head.IndexOf("^\0"u8) < 0;
        if (isApertium)
            return null;

        int pairs = Math.Min(head.Length, SampleBytes) / 2;
        int littleEndian = 0,
            bigEndian = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            (byte first, byte second) = (head[2 * pair], head[(2 * pair) + 1]);
            littleEndian += IsPlain(first) && second == 0 ? 1 : 0;
            bigEndian += first == 0 && IsPlain(second) ? 1 : 0;
        }
        bool Prevails(int signs, int contrarySigns) => signs >= Math.Max(3, pairs / 16) && signs > 8 * contrarySigns;
        if (Prevails(littleEndian, bigEndian))
            return Named("utf-16");
        return Prevails(bigEndian, littleEndian) ? Named("utf-16BE") : null;
    }
}
