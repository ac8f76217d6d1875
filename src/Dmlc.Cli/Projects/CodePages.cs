using System.Text;
using System.Text.Unicode;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Cli.Projects;

/// <summary>Shows a file that is not in UTF-8 in the encodings that older programs wrote.</summary>
internal static class CodePages
{
    private const int BytesSearched = 1 << 22;
    private const int BytesBefore = 20;
    private const int BytesShown = 70;

    private static readonly string[] Usual =
    [
        .. "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256".Split(' '),
        .. "windows-1257 windows-1258 windows-874 macintosh koi8-r gb18030 big5 shift_jis euc-kr".Split(' '),
    ];

    /// <summary>Null if the file is in UTF-8, or is no plain text at all.</summary>
    public static ReadingChoice? ChoiceFor(string path)
    {
        using Stream file = InputPaths.Open(path);
        byte[] buffer = new byte[BytesSearched];
        Span<byte> bytes = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (Utf8.IsValid(bytes) || bytes.Contains((byte)0))
            return null;
        int start = Math.Max(0, bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) - BytesBefore);
        byte[] sample = bytes.Slice(start, Math.Min(BytesShown, bytes.Length - start)).ToArray();
        ReadingOffer OfferOf(string name) =>
            new(name, CodePagesEncodingProvider.Instance.GetEncoding(name)!.GetString(sample).ReplaceLineEndings(" "));
        return new ReadingChoice(Setting.Encoding, [.. Usual.Select(OfferOf)], Taken: []);
    }
}
