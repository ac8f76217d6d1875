using System.Text;

namespace Dmlc.Formats.WordLists;

/// <summary>
/// Keeps a word such as <c>=1+1</c> from running as a formula, by a leading apostrophe that reading takes off again.
/// </summary>
internal static class SpreadsheetText
{
    public static string Guard(string text) => NeedsGuard(Encoding.UTF8.GetBytes(text)) ? "'" + text : text;

    public static ReadOnlySpan<byte> Unguard(ReadOnlySpan<byte> text) =>
        text[0] == '\'' && NeedsGuard(text) ? text[1..] : text;

    private static bool NeedsGuard(ReadOnlySpan<byte> text) =>
        text.TrimStart((byte)'\'') is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'"', ..];
}
