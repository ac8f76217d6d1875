using Dmlc.Dictionaries;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>
/// Reads a Hunspell word list whose lines have <c>po:</c> fields, with the forms that its affix file makes.
/// </summary>
internal sealed class HunspellLexicon() : LexiconFormat("hunspell", "words with po: fields")
{
    /// <summary>About so many stems show how many forms all would make.</summary>
    private const int StemsSampled = 300;

    public static bool IsAffixFileOfList(string path) =>
        path.EndsWith(".aff", StringComparison.OrdinalIgnoreCase) && Beside(path, ".dic") is not null;

    /// <summary>Its first line is the number of its words, and perhaps a remark.</summary>
    public override bool Recognises(FileStart start)
    {
        ReadOnlySpan<byte> first = start.Bytes.TrimStart(" \t"u8);
        ReadOnlySpan<byte> afterCount = first.TrimStart("0123456789"u8);
        bool isNamed = start.HasExtension(".dic");
        if (isNamed && Beside(start.Name, ".aff") is not null)
            return true;
        bool hasCount =
            afterCount.Length < first.Length && afterCount.TrimStart(" \t\r"u8) is [(byte)'\n' or (byte)'#', ..];
        return hasCount && (afterCount.IndexOf("po:"u8) >= 0 || isNamed);
    }

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        string? affixPath = Beside(input.Name, ".aff");
        AffixFile affixes = affixPath is null ? new AffixFile() : AffixFile.Load(affixPath, options.Encoding);
        if (affixes.Encoding is { } encoding)
            input.UseDeclaredEncoding(encoding);
        FlaggedStem[] stems = StemsOf(input, affixes);
        if (!affixes.HasTags && Array.TrueForAll(stems, stem => stem.Tags.Length == 0))
        {
            throw new InputException(
                input.Name,
                "this Hunspell list has no po: fields, so it names no parts of speech. Use a word list that has them."
            );
        }

        var maker = new FormMaker(affixes, stems, options.Cancellation);
        Affixing affixing = MostThatFits(stems, maker);
        if (affixing != Affixing.All)
            options.Notice?.Invoke($"warning: {input.Name}: {WhatIsLeftOut(affixing)}");
        Add(input.Name, stems, maker, affixing, into);
        return affixPath is null
            ? $"{Describe()}, as stems only, since there is no {Path.ChangeExtension(input.Name, ".aff")}"
            : $"{Describe()}, with the affixes of {affixPath}";
    }

    /// <summary>Files that have been through Windows may have their endings in capitals.</summary>
    private static string? Beside(string path, string ending) =>
        Array.Find(
            [Path.ChangeExtension(path, ending), Path.ChangeExtension(path, ending.ToUpperInvariant())],
            File.Exists
        );

    private static FlaggedStem[] StemsOf(TextInput input, AffixFile affixes)
    {
        static bool IsCount(long number, string line) => number == 1 && line.TrimStart() is [>= '0' and <= '9', ..];
        return
        [
            .. RawLines
                .Of(input)
                .Where(line => !IsCount(line.Number, line.Text))
                .Select(line => FlaggedStem.Parse(line.Number, line.Text, affixes))
                .OfType<FlaggedStem>(),
        ];
    }

    /// <summary>The most affixes with which the forms, and the work of making them, stay within their limits.</summary>
    private static Affixing MostThatFits(FlaggedStem[] stems, FormMaker maker)
    {
        int stride = 1 + (stems.Length / StemsSampled);
        bool Fits(Affixing affixing)
        {
            (long forms, long rulesBefore) = (0, maker.RulesTried);
            for (int stem = stride / 2; stem < stems.Length; stem += stride)
            {
                // A few stems with so many rules are no language's, and are left to be refused.
                if (maker.FormsOf(stems[stem], affixing) is not { } made)
                    return stems.Length < StemsSampled;
                forms += made.Where(form => form.Tags.Length > 0).Distinct().Count();
                long rules = maker.RulesTried - rulesBefore;
                if (forms * stride > Limits.UsualAffixedForms || rules * stride > Limits.UsualAffixRules)
                    return false;
            }

            return true;
        }

        return ((Affixing[])[Affixing.All, Affixing.OneAtEachEnd, Affixing.OneAtMainEnd]).FirstOrDefault(Fits);
    }

    private static string WhatIsLeftOut(Affixing affixing)
    {
        string kept = affixing switch
        {
            Affixing.OneAtEachEnd => "the forms with at most one affix at each end",
            Affixing.OneAtMainEnd => "the forms with one inflectional affix",
            _ => "the stems",
        };
        return $"its affixes make too many forms to hold, so only {kept} are listed. "
            + "The default method traces other forms to those.";
    }

    private static void Add(
        string file,
        FlaggedStem[] stems,
        FormMaker maker,
        Affixing affixing,
        DictionaryBuilder into
    )
    {
        InputException TooMany(FlaggedStem stem, string problem) =>
            new(file, stem.Line, $"its affixes {problem}. Give a copy with no .aff file beside it.");

        (int before, long rulesBefore) = (into.Count, maker.RulesTried);
        foreach (FlaggedStem stem in stems)
        {
            bool isReadable = stem.Text.Length > 0 && !RawLines.HasRawBytes(stem.Text);
            List<(string, string[])>? forms = isReadable ? maker.FormsOf(stem, affixing) : [];
            if (forms is null)
                throw TooMany(stem, $"try more than {Limits.AffixRulesOfStem:N0} rules on this stem");
            foreach ((string form, string[] tags) in forms)
            {
                foreach (string tag in tags)
                    into.Add(form, tag);
            }

            UnusedCause cause =
                !isReadable ? UnusedCause.Undecodable
                : stem.Tags.Length > 0 || !maker.StandsAlone(stem) ? UnusedCause.NotAlone
                : UnusedCause.NoTag;
            into.EndRecord(stem.Text, stem.Line, cause);

            // The sample may have missed the stems that make most.
            if (into.Count - before > Limits.AffixedForms)
                throw TooMany(stem, $"make more than {Limits.AffixedForms:N0} entries by here");
            if (maker.RulesTried - rulesBefore > Limits.AffixRules)
                throw TooMany(stem, $"try more than {Limits.AffixRules:N0} rules by here");
        }
    }
}
