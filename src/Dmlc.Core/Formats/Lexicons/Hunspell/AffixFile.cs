using System.Globalization;
using System.Text.RegularExpressions;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>Hunspell's affix file, as far as it concerns single words. See the manual page hunspell(5).</summary>
internal sealed partial class AffixFile
{
    /// <summary>What a property has as its flag if the file gives it none.</summary>
    private const int NoFlag = -1;

    /// <summary>Comments may fill many pages before the encoding is named.</summary>
    private const int HeadBytes = 1 << 18;

    private readonly Dictionary<int, List<Affix>> prefixes = [];
    private readonly Dictionary<int, List<Affix>> suffixes = [];
    private readonly Dictionary<string, bool> combines = [];

    /// <summary>A table of aliases starts with its length, so an alias's number is its index.</summary>
    private readonly List<string> flagAliases = [],
        fieldAliases = [];

    private string flagType = "";
    private bool hasByteFlags;
    private string ignored = "";

    /// <summary>That of both files, if it names one.</summary>
    public string? Encoding { get; private set; }

    /// <summary>The flag of stems and affixes that need a further affix.</summary>
    public int NeedsAffix { get; private set; } = NoFlag;

    public int Forbidden { get; private set; } = NoFlag;

    public int OnlyInCompounds { get; private set; } = NoFlag;

    /// <summary>The flag of prefixes and suffixes that come only together.</summary>
    public int Circumfix { get; private set; } = NoFlag;

    /// <summary>Whether a word may have two prefixes and one suffix. Otherwise it is the other way round.</summary>
    public bool HasComplexPrefixes { get; private set; }

    public bool HasTags { get; private set; }

    public static AffixFile Load(string path, string? encoding)
    {
        using var input = TextInput.Open(path, encoding, mayBeQuiet: false);
        var file = new AffixFile();
        input.FillSample(HeadBytes);
        if (DeclaredEncoding().Match(System.Text.Encoding.Latin1.GetString(input.Pending)) is { Success: true } set)
        {
            file.Encoding = UsualNameOf(set.Groups[1].Value);
            input.UseDeclaredEncoding(file.Encoding);
        }

        (long Number, string[] Cells)[] lines =
        [
            .. RawLines.Of(input).Select(line => (line.Number, line.Text.Split([' ', '\t'], SplitCells))),
        ];
        file.hasByteFlags = lines.Any(line =>
            line.Cells is ["PFX" or "SFX", var flag, ..] && RawLines.HasEscapes(flag)
        );

        // These hold for the whole file, wherever they stand.
        foreach ((_, string[] cells) in lines)
            file.TakeSetting(cells);
        foreach ((long number, string[] cells) in lines)
        {
            if (file.TryTakeRule(cells))
                continue;
            string shown = InputException.Quote(string.Join(' ', cells));
            throw new InputException(path, number, $"{shown} is no whole affix rule. Mend the line, or delete it.");
        }

        return file;
    }

    private static StringSplitOptions SplitCells => StringSplitOptions.RemoveEmptyEntries;

    public IReadOnlyList<Affix> RulesOf(int flag, bool isPrefix) =>
        (isPrefix ? prefixes : suffixes).GetValueOrDefault(flag) ?? (IReadOnlyList<Affix>)[];

    /// <summary>The flags after a stem or an affix, which may be given by an alias.</summary>
    public int[] FlagsIn(string text) => FlagsWrittenIn(Unalias(text, flagAliases));

    /// <summary>The values of the <c>po:</c> fields.</summary>
    public string[] TagsIn(string fields) =>
        [
            .. Unalias(fields.Trim(), fieldAliases)
                .Split(' ', '\t')
                .Where(field => field is ['p', 'o', ':', _, ..] && !RawLines.HasRawBytes(field))
                .Select(field => field[3..]),
        ];

    /// <summary>
    /// Hunspell looks past some characters, as a rule vowel marks, in its own words and in the text's.
    /// </summary>
    public string WithoutIgnored(string word) =>
        word.AsSpan().ContainsAny(ignored) ? string.Concat(word.Where(letter => !ignored.Contains(letter))) : word;

    private static string UsualNameOf(string declared) =>
        declared.ToUpperInvariant() switch
        {
            "TIS620-2533" => "windows-874",
            "ISCII-DEVANAGARI" => "x-iscii-de",
            var name => name.Replace("ISO8859", "ISO-8859", StringComparison.Ordinal)
                .Replace("MICROSOFT-", "", StringComparison.Ordinal),
        };

    private static int NumberIn(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private static string Unalias(string text, List<string> aliases) =>
        NumberIn(text) is > 0 and var number && number < aliases.Count ? aliases[number] : text;

    private int[] FlagsWrittenIn(string text)
    {
        string units = hasByteFlags ? RawLines.Bytewise(text) : text;
        return flagType switch
        {
            "long" => [.. units.Chunk(2).Select(pair => ((pair[0] << 15) + pair[^1]) & int.MaxValue)],
            "num" => Array.ConvertAll(text.Split(',', SplitCells), NumberIn),
            _ => [.. units.Select(unit => (int)unit)],
        };
    }

    private int FlagOf(string text) => FlagsWrittenIn(text).FirstOrDefault(NoFlag);

    private void TakeSetting(string[] cells)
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
            case ["IGNORE", var characters, ..]:
                ignored += characters;
                break;
            case ["COMPLEXPREFIXES", ..]:
                HasComplexPrefixes = true;
                break;
        }
    }

    private bool TryTakeRule(string[] cells)
    {
        switch (cells)
        {
            case ["NEEDAFFIX" or "PSEUDOROOT", var flag, ..]:
                NeedsAffix = FlagOf(flag);
                break;
            case ["FORBIDDENWORD", var flag, ..]:
                Forbidden = FlagOf(flag);
                break;
            case ["ONLYINCOMPOUND", var flag, ..]:
                OnlyInCompounds = FlagOf(flag);
                break;
            case ["CIRCUMFIX", var flag, ..]:
                Circumfix = FlagOf(flag);
                break;
            case ["PFX" or "SFX", var flag, "Y" or "N", var count, ..] when char.IsAsciiDigit(count[0]):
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
        string Letters(string cell) => cell == "0" ? "" : WithoutIgnored(cell);
        var affix = new Affix(
            cells[0] == "PFX",
            Letters(cells[2]),
            Letters(added[0]),
            cells.ElementAtOrDefault(4) ?? "."
        )
        {
            Combines = combines.GetValueOrDefault(cells[0] + cells[1]),
            Flags = added.Length > 1 ? FlagsIn(added[1]) : [],
            Tags = TagsIn(fields),
            IsDerivation = fields.Contains("ds:", StringComparison.Ordinal),
        };

        // An elided word, as in l'eau, and one after a hyphen are tokens of their own.
        bool isClitic = affix.IsPrefix ? affix.Added is [.., '\'' or '’'] : affix.Added.Contains('-');
        if (isClitic || RawLines.HasRawBytes(affix.Added))
            return;
        Dictionary<int, List<Affix>> rules = affix.IsPrefix ? prefixes : suffixes;
        rules.TryAdd(FlagOf(cells[1]), []);
        rules[FlagOf(cells[1])].Add(affix);
        HasTags |= affix.Tags.Length > 0;
    }

    [GeneratedRegex(@"^SET[ \t]+(\S+)", RegexOptions.Multiline)]
    private static partial Regex DeclaredEncoding();
}
