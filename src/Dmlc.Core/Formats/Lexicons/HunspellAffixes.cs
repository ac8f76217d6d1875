using System.Globalization;
using System.Text.RegularExpressions;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Hunspell's affix file, as far as it inflects single words: two suffixes and a prefix at most, and no compounds.
/// </summary>
internal sealed partial class HunspellAffixes
{
    private readonly Dictionary<(string Flag, bool IsPrefix), List<Affix>> affixes = [];
    private readonly Dictionary<string, bool> combines = [];
    private readonly List<string> flagAliases = [];
    private readonly List<string> fieldAliases = [];

    /// <summary>The flags of forms that are no words by themselves.</summary>
    private readonly HashSet<string> incomplete = [];

    /// <summary>The flags of forms that are no words with any affix.</summary>
    private readonly HashSet<string> forbidden = [];

    private string flagType = "";
    private string? circumfix;

    /// <summary>That of both files, if it names one.</summary>
    public string? Encoding { get; private set; }

    public static HunspellAffixes Load(string path, string? encoding)
    {
        using var input = TextInput.Open(path, encoding);
        var affixes = new HunspellAffixes();
        string head = System.Text.Encoding.Latin1.GetString(input.Pending);
        if (DeclaredEncoding().Match(head) is { Success: true } declared)
        {
            affixes.Encoding = declared
                .Groups[1]
                .Value.Replace("ISO8859", "ISO-8859", StringComparison.Ordinal)
                .Replace("microsoft-", "", StringComparison.Ordinal);
            input.UseDeclaredEncoding(affixes.Encoding);
        }

        foreach ((long number, string line) in input.Lines())
        {
            if (!affixes.TryAdd(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)))
            {
                throw new InputException(
                    path,
                    number,
                    $"{InputException.Quote(line)} is no whole affix rule. Mend the line, or delete it."
                );
            }
        }

        return affixes;
    }

    public string[] FlagsIn(string text)
    {
        text = Unalias(text, flagAliases);
        return flagType switch
        {
            "long" => [.. text.Chunk(2).Select(pair => new string(pair))],
            "num" => text.Split(',', StringSplitOptions.RemoveEmptyEntries),
            _ => [.. text.Select(flag => flag.ToString())],
        };
    }

    /// <summary>The values of the <c>po:</c> fields.</summary>
    public string[] TagsIn(string fields) =>
        [
            .. Unalias(fields.Trim(), fieldAliases)
                .Split(' ', '\t')
                .Where(field => field is ['p', 'o', ':', _, ..])
                .Select(field => field[3..]),
        ];

    /// <summary>A stem and what its flags make of it, each with its tags.</summary>
    /// <param name="stem">As it is listed.</param>
    /// <param name="flags">Its own.</param>
    /// <param name="tags">Its own.</param>
    /// <param name="onRules">Told how many rules are about to be tried, whether or not they will fit.</param>
    public IEnumerable<(string Form, string[] Tags)> FormsOf(
        string stem,
        string[] flags,
        string[] tags,
        Action<int> onRules
    )
    {
        if (flags.Any(forbidden.Contains))
            return [];
        IEnumerable<Affix> RulesOf(string flag, bool isPrefix)
        {
            List<Affix> rules = affixes.GetValueOrDefault((flag, isPrefix)) ?? [];
            onRules(1 + rules.Count);
            return rules;
        }

        IEnumerable<Form> Suffixed(Form form) =>
            Apply(form, form.Flags.SelectMany(flag => RulesOf(flag, isPrefix: false)));
        IEnumerable<Form> Prefixed(Form form)
        {
            bool keepsStemFlags = form.Last is null or { Combines: true };
            IEnumerable<string> allowed = keepsStemFlags ? flags.Union(form.Flags) : form.Flags;
            return Apply(form, allowed.SelectMany(flag => RulesOf(flag, isPrefix: true)));
        }

        var bare = new Form(stem, flags, tags, Last: null);
        Form[] once = [.. Suffixed(bare)];
        Form[] suffixed = [bare, .. once, .. once.SelectMany(Suffixed)];
        return suffixed
            .Where(form => !form.Flags.Contains(circumfix))
            .Concat(suffixed.SelectMany(Prefixed))
            .Where(form => !form.Flags.Any(flag => incomplete.Contains(flag) || forbidden.Contains(flag)))
            .Select(form => (form.Text, form.Tags));
    }

    /// <summary>A table of aliases starts with its length, so an alias's number is its index.</summary>
    private static string Unalias(string text, List<string> aliases) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && number > 0
        && number < aliases.Count
            ? aliases[number]
            : text;

    private IEnumerable<Form> Apply(Form form, IEnumerable<Affix> rules) =>
        from affix in rules
        where affix.Fits(form.Text)
        where
            !affix.IsPrefix
            || (
                (form.Last is null || affix.Combines)
                && affix.Flags.Contains(circumfix) == form.Flags.Contains(circumfix)
            )
        select new Form(
            affix.AddTo(form.Text),
            affix.Flags,
            affix.IsDerivation || form.Tags.Length == 0 ? affix.Tags : form.Tags,
            affix
        );

    private bool TryAdd(string[] cells)
    {
        switch (cells)
        {
            case ["FLAG", var type, ..]:
                flagType = type;
                break;
            case ["AF", var flags, ..]:
                flagAliases.Add(flags);
                break;
            case ["AM", .. var fields]:
                fieldAliases.Add(string.Join(' ', fields));
                break;
            case ["NEEDAFFIX" or "PSEUDOROOT", var flag, ..]:
                incomplete.Add(flag);
                break;
            case ["FORBIDDENWORD" or "ONLYINCOMPOUND", var flag, ..]:
                forbidden.Add(flag);
                break;
            case ["CIRCUMFIX", var flag, ..]:
                circumfix = flag;
                break;
            case ["PFX" or "SFX", var flag, "Y" or "N", _, ..] when !combines.ContainsKey(cells[0] + flag):
                combines[cells[0] + flag] = cells[2] == "Y";
                break;
            case ["PFX" or "SFX", _, _, _, ..]:
                AddAffix(cells);
                break;
            case ["PFX" or "SFX", ..]:
                return false;
        }

        return true;
    }

    /// <summary>A rule's cells are its kind, its flag, what it strips, what it adds, a condition, and fields.</summary>
    private void AddAffix(string[] cells)
    {
        string[] added = cells[3].Split('/', 2);
        string fields = Unalias(string.Join(' ', cells.Skip(5)), fieldAliases);
        var affix = new Affix(
            cells[0] == "PFX",
            cells[2] == "0" ? "" : cells[2],
            added[0] == "0" ? "" : added[0],
            [.. ConditionPart().Matches(cells.ElementAtOrDefault(4) ?? ".").Select(part => part.Value)]
        )
        {
            Combines = combines.GetValueOrDefault(cells[0] + cells[1]),
            Flags = added.Length > 1 ? FlagsIn(added[1]) : [],
            Tags = TagsIn(fields),
            IsDerivation = fields.Contains("ds:", StringComparison.Ordinal) || TagsIn(fields).Length == 1,
        };

        // An elided word, as in l'eau, and one after a hyphen are tokens of their own.
        bool isClitic = affix.IsPrefix ? affix.Added is [.., '\'' or '’'] : affix.Added.Contains('-');
        if (isClitic)
            return;
        affixes.TryAdd((cells[1], affix.IsPrefix), []);
        affixes[(cells[1], affix.IsPrefix)].Add(affix);
    }

    [GeneratedRegex(@"^SET\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex DeclaredEncoding();

    [GeneratedRegex(@"\[[^\]]*\]|.")]
    private static partial Regex ConditionPart();

    /// <summary>A stem with its affixes so far. Its flags are those of its last affix, or else its own.</summary>
    private sealed record Form(string Text, string[] Flags, string[] Tags, Affix? Last);

    /// <summary>
    /// One rule. Each part of its condition is a letter, a full stop for any, or a set such as <c>[^aeiou]</c>.
    /// </summary>
    private sealed record Affix(bool IsPrefix, string Stripped, string Added, string[] Condition)
    {
        /// <summary>Whether it may stand on a word with an affix at its other end.</summary>
        public bool Combines { get; init; }

        public string[] Flags { get; init; } = [];

        public string[] Tags { get; init; } = [];

        /// <summary>Whether it makes another word, which has only the tags that the rule names.</summary>
        public bool IsDerivation { get; init; }

        public bool Fits(string word)
        {
            if (word.Length < Condition.Length || word.Length + Added.Length <= Stripped.Length)
                return false;
            int start = IsPrefix ? 0 : word.Length - Condition.Length;
            for (int index = 0; index < Condition.Length; index++)
            {
                if (!Matches(Condition[index], word[start + index]))
                    return false;
            }

            return IsPrefix
                ? word.StartsWith(Stripped, StringComparison.Ordinal)
                : word.EndsWith(Stripped, StringComparison.Ordinal);
        }

        public string AddTo(string word) =>
            IsPrefix ? Added + word[Stripped.Length..] : word[..^Stripped.Length] + Added;

        private static bool Matches(string part, char letter) =>
            part switch
            {
                "." => true,
                ['[', '^', .., ']'] => !part.AsSpan()[2..^1].Contains(letter),
                ['[', .., ']'] => part.AsSpan()[1..^1].Contains(letter),
                _ => part[0] == letter,
            };
    }
}
