using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Reads a Hunspell word list whose lines have <c>po:</c> fields, with the forms that its affix file makes.
/// </summary>
internal sealed partial class HunspellLexicon() : LexiconFormat("hunspell", "words with po: fields")
{
    public static bool IsAffixFileOfList(string path) =>
        path.EndsWith(".aff", StringComparison.Ordinal) && File.Exists(Path.ChangeExtension(path, ".dic"));

    /// <summary>Its first line is the number of its words.</summary>
    public override bool Recognises(FileStart start)
    {
        ReadOnlySpan<byte> afterCount = start.Bytes.TrimStart("0123456789"u8);
        bool hasCount = afterCount.Length < start.Bytes.Length && afterCount.TrimStart(" \t\r"u8) is [(byte)'\n', ..];
        return hasCount && (afterCount.IndexOf("po:"u8) >= 0 || start.HasExtension(".dic"));
    }

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        string affixPath = Path.ChangeExtension(input.Name, ".aff");
        bool hasAffixes = File.Exists(affixPath);
        var affixes = hasAffixes ? HunspellAffixes.Load(affixPath, options.Encoding) : new HunspellAffixes();
        if (affixes.Encoding is { } encoding)
            input.UseDeclaredEncoding(encoding);

        (int before, int untagged) = (into.Count, 0);
        foreach ((long number, string text) in input.Lines().Where(line => line.Number > 1))
        {
            if (Line().Match(text) is not { Success: true } line)
                continue;
            string stem = line.Groups["stem"].Value.Replace("\\/", "/", StringComparison.Ordinal);
            string[] tags = affixes.TagsIn(line.Groups["fields"].Value);
            untagged += tags.Length == 0 ? 1 : 0;
            var flags = affixes.FlagsIn(line.Groups["flags"].Value);
            InputException TooMany(string what) =>
                new(input.Name, number, $"its affixes {what}. Give a copy with no .aff file beside it.");
            long rulesTried = 0;
            void CountRules(int rules)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                rulesTried += rules;
                if (rulesTried > Limits.AffixRulesOfStem)
                    throw TooMany($"try more than {Limits.AffixRulesOfStem:N0} rules on this stem");
            }

            foreach ((string form, string[] formTags) in affixes.FormsOf(stem, flags, tags, CountRules))
                Array.ForEach(formTags, tag => into.Add(form, tag));
            if (into.Count - before > Limits.AffixedForms)
                throw TooMany($"make more than {Limits.AffixedForms:N0} entries by here");
        }

        if (into.Count == before)
        {
            throw new InputException(
                input.Name,
                "this Hunspell list has no po: fields, so it names no parts of speech. Use a word list that has them."
            );
        }

        if (untagged > 0)
            options.Notice?.Invoke($"{input.Name}: {untagged:N0} words have no po: field, and were skipped.");
        return $"{Describe()}, "
            + (hasAffixes ? $"with the affixes of {affixPath}" : $"as stems only, since there is no {affixPath}");
    }

    /// <summary>
    /// A stem may have spaces, so its fields start at a tab or at a space before a name such as <c>po:</c>.
    /// </summary>
    [GeneratedRegex(
        @"^(?<stem>[^\s#](?:\\/|[^/\t])*?)(?:/(?<flags>\S*))?(?:(?:\s*\t\s*|\s+(?=\w\w:|\d+\s*$))(?<fields>.*))?\s*$"
    )]
    private static partial Regex Line();
}
