using Dmlc.Text;

namespace Dmlc.Formats.Lexicons.Hunspell;

/// <summary>
/// How many affixes a form may have. Hunspell allows two at the <i>main</i> end, and one at the other.
/// </summary>
internal enum Affixing
{
    None,
    OneAtMainEnd,
    OneAtEachEnd,
    All,
}

/// <summary>Makes the forms of stems, each with its tags. It serves one thread.</summary>
/// <param name="affixes">The rules.</param>
/// <param name="stems">All of the list.</param>
/// <param name="cancellation">Stops the work on a stem.</param>
internal sealed class FormMaker(AffixFile affixes, FlaggedStem[] stems, CancellationToken cancellation)
{
    /// <summary>An affix may name features in its <c>po:</c> fields too, and those are tags of no stem.</summary>
    private readonly HashSet<string> partsOfSpeech = [.. stems.SelectMany(stem => stem.Tags)];

    private readonly HashSet<string> forbidden =
    [
        .. stems.Where(stem => stem.Flags.Contains(affixes.Forbidden)).Select(stem => stem.Text),
    ];

    private readonly List<(string Form, string[] Tags)> forms = [];
    private long rulesOfStem;

    /// <summary>How many rules have been tried so far, whether or not they fitted.</summary>
    public long RulesTried { get; private set; }

    public bool StandsAlone(FlaggedStem stem) =>
        !stem.Flags.Contains(affixes.Forbidden) && !stem.Flags.Contains(affixes.OnlyInCompounds);

    /// <summary>The list lasts until the next call. It is null if the stem needs too many rules.</summary>
    public List<(string Form, string[] Tags)>? FormsOf(FlaggedStem stem, Affixing affixing)
    {
        forms.Clear();
        rulesOfStem = 0;
        if (!StandsAlone(stem))
            return forms;
        var bare = new Form(stem.Text, stem.Tags, Last: null, IsWhole: !stem.Flags.Contains(affixes.NeedsAffix));
        if (bare.IsWhole)
            forms.Add((stem.Text, stem.Tags));
        if (affixing >= Affixing.OneAtEachEnd)
            AddOtherEnd(bare, stem.Flags);
        if (affixing >= Affixing.OneAtMainEnd)
            AddMainEnd(stem, bare, affixing);
        if (affixing >= Affixing.OneAtEachEnd)
            AddThoseThatOtherEndAllows(stem, bare);
        return rulesOfStem > Limits.AffixRulesOfStem ? null : forms;
    }

    private void AddMainEnd(FlaggedStem stem, Form bare, Affixing affixing)
    {
        foreach (Affix first in RulesOf(stem.Flags, atMainEnd: true))
        {
            if (With(bare, first) is not { } once)
                continue;
            Add(once);
            int[] flags = [.. stem.Flags.Union(first.Flags)];
            if (affixing >= Affixing.OneAtEachEnd && first.Combines)
                AddOtherEnd(once, flags);
            foreach (Affix second in affixing == Affixing.All ? RulesOf(first.Flags, atMainEnd: true) : [])
            {
                if (With(once, second) is not { } twice)
                    continue;
                Add(twice);
                if (second.Combines)
                    AddOtherEnd(twice, first.Combines ? [.. flags, .. second.Flags] : second.Flags);
            }
        }
    }

    private void AddOtherEnd(Form form, int[] flags)
    {
        foreach (Affix affix in RulesOf(flags, atMainEnd: false))
        {
            if (form.Last is null || affix.Combines)
                AddWithOtherEnd(form, affix);
        }
    }

    /// <summary>A prefix may allow a suffix that the stem does not.</summary>
    private void AddThoseThatOtherEndAllows(FlaggedStem stem, Form bare)
    {
        foreach (Affix other in RulesOf(stem.Flags, atMainEnd: false).Where(affix => affix.Combines))
        {
            foreach (Affix main in RulesOf([.. other.Flags.Except(stem.Flags)], atMainEnd: true))
            {
                if (main.Combines && With(bare, main) is { } form)
                    AddWithOtherEnd(form, other);
            }
        }
    }

    private void AddWithOtherEnd(Form form, Affix affix)
    {
        bool isPaired = affix.Flags.Contains(affixes.Circumfix) == form.HasHalfOfCircumfix;
        bool isAlone = form.Last is null;
        if ((isPaired || isAlone) && With(form, affix) is { } whole)
            Add(whole with { HasHalfOfCircumfix = false });
    }

    private void Add(Form form)
    {
        if (form is { IsWhole: true, HasHalfOfCircumfix: false } && !forbidden.Contains(form.Text))
            forms.Add((form.Text, form.Tags));
    }

    private Form? With(Form form, Affix affix)
    {
        if (!affix.Fits(form.Text) || affix.Flags.Contains(affixes.OnlyInCompounds))
            return null;

        // An affix that needs a further one is content with any other, on either end.
        bool isWhole = !affix.Flags.Contains(affixes.NeedsAffix) || (form.Last is not null && form.IsWhole);
        return new Form(affix.AddTo(form.Text), TagsWith(form.Tags, affix), affix, isWhole)
        {
            HasHalfOfCircumfix = form.HasHalfOfCircumfix || affix.Flags.Contains(affixes.Circumfix),
        };
    }

    /// <summary>
    /// An affix that names only parts of speech makes another word. One that names features too, as a participle's
    /// does, adds its part of speech to the stem's.
    /// </summary>
    private string[] TagsWith(string[] tags, Affix affix)
    {
        if (affix.Tags.Length == 0)
            return tags;
        string[] named = Array.FindAll(affix.Tags, partsOfSpeech.Contains);
        if (named.Length == 0)
            return affix.IsDerivation || tags.Length == 0 ? affix.Tags : tags;
        return affix.IsDerivation || named.Length == affix.Tags.Length ? named : [.. tags.Union(named)];
    }

    private IEnumerable<Affix> RulesOf(int[] flags, bool atMainEnd)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (int flag in flags)
        {
            IReadOnlyList<Affix> rules = affixes.RulesOf(flag, isPrefix: atMainEnd == affixes.HasComplexPrefixes);
            RulesTried += 1 + rules.Count;
            rulesOfStem += 1 + rules.Count;
            if (rulesOfStem > Limits.AffixRulesOfStem)
                yield break;
            for (int rule = 0; rule < rules.Count; rule++)
                yield return rules[rule];
        }
    }

    /// <summary>A stem with its affixes so far.</summary>
    /// <param name="Text">Its letters.</param>
    /// <param name="Tags">Its parts of speech.</param>
    /// <param name="Last">The affix that was added last.</param>
    /// <param name="IsWhole">Whether it needs no further affix.</param>
    private sealed record Form(string Text, string[] Tags, Affix? Last, bool IsWhole)
    {
        public bool HasHalfOfCircumfix { get; init; }
    }
}
