using System.Text.RegularExpressions;

namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>One rule of an affix file.</summary>
/// <param name="IsPrefix">At which end of a word it acts.</param>
/// <param name="Stripped">What it takes off there.</param>
/// <param name="Added">What it then adds.</param>
/// <param name="Condition">
/// What that end must be: letters, a full stop for any, and sets such as <c>[^aeiou]</c>.
/// </param>
internal sealed partial record Affix(bool IsPrefix, string Stripped, string Added, string Condition)
{
    private readonly string[] parts = [.. ConditionPart().Matches(Condition).Select(part => part.Value)];

    /// <summary>Whether it may stand on a word with an affix at its other end.</summary>
    public bool Combines { get; init; }

    /// <summary>Those of the affixes that may follow it, and its own properties.</summary>
    public int[] Flags { get; init; } = [];

    /// <summary>The values of its <c>po:</c> fields.</summary>
    public string[] Tags { get; init; } = [];

    /// <summary>Whether its fields call it derivational.</summary>
    public bool IsDerivation { get; init; }

    public bool Fits(string word)
    {
        if (word.Length < parts.Length || word.Length + Added.Length <= Stripped.Length)
            return false;
        int start = IsPrefix ? 0 : word.Length - parts.Length;
        for (int index = parts.Length - 1; index >= 0; index--)
        {
            if (!Matches(parts[index], word[start + index]))
                return false;
        }

        return IsPrefix
            ? word.StartsWith(Stripped, StringComparison.Ordinal)
            : word.EndsWith(Stripped, StringComparison.Ordinal);
    }

    public string AddTo(string word) =>
        IsPrefix
            ? string.Concat(Added, word.AsSpan(Stripped.Length))
            : string.Concat(word.AsSpan(0, word.Length - Stripped.Length), Added);

    private static bool Matches(string part, char letter) =>
        part switch
        {
            [var only] => only == letter || only == '.',
            ['[', '^', .., ']'] => !part.AsSpan()[2..^1].Contains(letter),
            _ => part.AsSpan()[1..^1].Contains(letter),
        };

    [GeneratedRegex(@"\[[^\]\[]*\]|.")]
    private static partial Regex ConditionPart();
}
