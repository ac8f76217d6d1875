using System.Text;
using Dmlc.Input;
using Dmlc.Text.Prose;

namespace Dmlc.Formats;

/// <summary>The start of a file, as the formats look at it to recognise their own. Each view is made once.</summary>
/// <param name="input">The file, of which a sample has been read.</param>
/// <param name="options">How it is to be read.</param>
/// <param name="knownWords">The dictionary's words. They may still be loading, so only prose asks for them.</param>
internal sealed class FileStart(TextInput input, ReadOptions options, Func<KnownWords> knownWords)
{
    /// <summary>What messages call the file.</summary>
    public string Name => input.Name;

    public ReadOptions Options => options;

    public Func<KnownWords> KnownWords => knownWords;

    /// <summary>Its first bytes as UTF-8, which may end anywhere.</summary>
    public ReadOnlySpan<byte> Bytes => input.Pending;

    /// <summary>Its first whole lines, with no space at their ends.</summary>
    public string[] Lines => field ??= LinesOf(input.Sample(TextInput.SampleBytes));

    /// <summary>Those of them that are not empty.</summary>
    public string[] FilledLines => field ??= Array.FindAll(Lines, line => line.Length > 0);

    /// <summary>The name of its first element, if it starts as XML or HTML does. Otherwise it is empty.</summary>
    public string XmlRoot => field ??= XmlInput.RootOf(input) ?? "";

    /// <summary>Its backslash markers in order, if it is in SIL's Standard Format. Otherwise there are none.</summary>
    public string[] Markers => field ??= MarkedFields.MarkersOf(input);

    public bool HasTab => Array.Exists(Lines, line => line.Contains('\t'));

    public static string[] LinesOf(ReadOnlySpan<byte> sample) =>
        Encoding.UTF8.GetString(sample).Split('\n', StringSplitOptions.TrimEntries);

    public bool HasExtension(params string[] extensions) =>
        Array.Exists(extensions, extension => Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether there are some filled lines, and at least this many tenths of them pass a test.</summary>
    public bool HasTenths(int tenths, Func<string, bool> test) =>
        FilledLines.Length > 0 && FilledLines.Count(test) * 10 >= FilledLines.Length * tenths;
}
