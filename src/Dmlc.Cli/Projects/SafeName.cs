using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Dmlc.Cli.Projects;

/// <summary>
/// Checks a name that the page gives a project or a file, so that it is one step of a path on every system.
/// </summary>
internal static partial class SafeName
{
    private const int LongestBytes = 200;

    private static readonly SearchValues<char> Forbidden = SearchValues.Create("/\\:*?\"<>|");

    /// <exception cref="InputException">It could lead out of its folder, be hidden, or be refused by
    /// Windows.</exception>
    public static string Of(string name)
    {
        bool isPlain =
            name is not ("" or ['.' or ' ', ..] or [.., '.' or ' '])
            && !name.AsSpan().ContainsAny(Forbidden)
            && !name.Any(char.IsControl)
            && !Device().IsMatch(name)
            && Encoding.UTF8.GetByteCount(name) <= LongestBytes;
        return isPlain
            ? name
            : throw new InputException(
                $"{InputException.Quote(name)} cannot be the name of a project or a file. "
                    + "Choose a short name that has none of / \\ : * ? \" < > |, and no dot at its start or end."
            );
    }

    [GeneratedRegex(
        @"^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Device();
}
