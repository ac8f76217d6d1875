using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Glossing.Words;

/// <summary>Collects the morphemes of a lexicon, and links each morph of the glossed text to one of them.</summary>
internal sealed class InventoryBuilder
{
    private const double VariantWeight = 0.15;

    /// <summary>
    /// Lexicographers put the commonest sense first, so the n-th has the prior 1 over n to this power.
    /// </summary>
    private const double SenseDecay = 1.5,
        AffixSenseDecay = 2;

    /// <summary>Common stems are short, so each letter multiplies a stem's prior by this.</summary>
    private const double LetterDecay = 0.65;

    private const int UsualStemLetters = 4,
        MostDecayedLetters = 8;

    /// <summary>A stem that is not listed is of one of so many of the largest categories.</summary>
    private const int OpenCategories = 4;

    private const string CopyHeadword = "[...]";

    private readonly Casing casing;
    private readonly List<AffixUse> affixUses = [];

    /// <summary>The morphemes that the glossed text has.</summary>
    private readonly HashSet<Morpheme> used = [];

    private readonly List<Morpheme> morphemes = [];
    private readonly Dictionary<Meaning, int> numbers = [];

    /// <summary>By a form as the lexicon writes it: its meanings.</summary>
    private readonly Dictionary<string, List<Meaning>> listed = [];

    public InventoryBuilder(Casing casing)
    {
        this.casing = casing;
        NumberOf(new Meaning(Slot.Edge, Headword: null, Gloss: null, Category: null));

        // The place of the name is kept until its category is known.
        morphemes.Add(morphemes[Inventory.Edge]);
    }

    public Morpheme this[int number] => morphemes[number];

    public void Add(LexicalEntry entry)
    {
        Add(entry, weight: 1);

        // A clitic may also be written as a word of its own.
        if (entry.Joining == Joining.Clitic)
            Add(entry with { Slot = Slot.Stem, Joining = Joining.Plain }, VariantWeight);
    }

    /// <summary>The morphemes of a word's morphs. One that the lexicon lacks becomes a new morpheme.</summary>
    public int[] Link(Morph[] morphs)
    {
        int FirstOf(MorphKind kind) => Array.FindIndex(morphs, morph => morph.Kind == kind);
        int head = FirstOf(MorphKind.Stem) is >= 0 and var stem ? stem : FirstOf(MorphKind.Clitic);
        int[] chain = new int[morphs.Length];
        for (int at = 0; at < morphs.Length; at++)
        {
            Slot slot = morphs[at].Kind switch
            {
                MorphKind.Stem => Slot.Stem,
                MorphKind.Prefix or MorphKind.Infix => Slot.Prefix,
                MorphKind.Suffix => Slot.Suffix,
                _ => at == head ? Slot.Stem : (at < head ? Slot.Prefix : Slot.Suffix),
            };
            chain[at] = Link(morphs[at], slot);
        }

        return chain;
    }

    /// <summary>Notes each affix of a glossed word that repeats the start or the end of the morph beside it.</summary>
    public void NoteCopies(int[] chain, string[] pieces)
    {
        for (int at = 0; at < chain.Length; at++)
        {
            Morpheme affix = morphemes[chain[at]];
            if (affix is not { Slot: not Slot.Stem, Joining: Joining.Plain, Meaning.Gloss: not null })
                continue;
            bool isPrefix = affix.Slot == Slot.Prefix;
            string beside = pieces.ElementAtOrDefault(isPrefix ? at + 1 : at - 1) ?? "";
            bool repeats = isPrefix ? beside.AsSpan().StartsWith(pieces[at]) : beside.AsSpan().EndsWith(pieces[at]);
            affixUses.Add(new AffixUse(affix.Meaning, repeats && pieces[at].Length >= Insertions.FewestCopiedLetters));
        }
    }

    /// <summary>A form as it is matched with words.</summary>
    public string SpellingOf(string form, Slot slot) => MorphForms.IsNull(form, slot) ? "" : casing.Lower(form);

    public Inventory Build()
    {
        AddReduplication();
        RetireUnglossedTwins();
        Meaning[] stems = [.. morphemes.Select(one => one.Meaning).Where(meaning => meaning.Slot == Slot.Stem)];
        static IEnumerable<string?> LargestFirst(IEnumerable<Meaning> some) =>
            some.GroupBy(stem => stem.Category).OrderByDescending(group => group.Count()).Select(group => group.Key);
        static Morpheme Unlisted(string? category) => new(new Meaning(Slot.Stem, null, null, category));

        string?[] open = [.. LargestFirst(stems).Take(OpenCategories).DefaultIfEmpty()];
        IEnumerable<Meaning> names = stems.Where(stem => Casing.IsCapitalised(stem.Headword!));
        morphemes[Inventory.Name] = Unlisted(LargestFirst(names).FirstOrDefault(open[0]));
        return new Inventory([.. morphemes, .. open.Select(Unlisted)]);
    }

    private void Add(LexicalEntry entry, double weight)
    {
        // Common words have more senses (Zipf 1945).
        weight *= Math.Sqrt(entry.Senses.Length);
        bool isStem = entry.Slot == Slot.Stem;
        if (isStem)
            weight *= Math.Pow(LetterDecay, Math.Min(MostDecayedLetters, entry.Form.Length) - UsualStemLetters);
        for (int rank = 0; rank < entry.Senses.Length; rank++)
        {
            Sense sense = entry.Senses[rank];
            var meaning = new Meaning(entry.Slot, entry.Headword, sense.Gloss, isStem ? sense.Category : null);
            Morpheme morpheme = morphemes[NumberOf(meaning)];
            morpheme.Prior += weight / Math.Pow(rank + 1, isStem ? SenseDecay : AffixSenseDecay);
            morpheme.Joining = entry.Joining;
            morpheme.Listing = morpheme.Listing == Listing.None ? sense.Listing : morpheme.Listing;
            List(morpheme, entry.Form, weight: 1);
            List(morpheme, entry.Headword, weight: 1);
            foreach (string variant in entry.Variants.Concat(sense.Forms))
                List(morpheme, variant, VariantWeight);
        }
    }

    /// <summary>
    /// A gloss is that of reduplication if its affixes mostly repeat their neighbour, in several forms.
    /// </summary>
    private void AddReduplication()
    {
        foreach (
            IGrouping<Meaning, AffixUse> uses in affixUses.GroupBy(use => use.Affix with { Headword = CopyHeadword })
        )
        {
            AffixUse[] copies = [.. uses.Where(use => use.IsCopy)];
            if (copies.Length * 2 <= uses.Count() || copies.DistinctBy(use => use.Affix).Count() < 2)
                continue;
            Morpheme reduplication = morphemes[NumberOf(uses.Key)];
            (reduplication.Joining, reduplication.Prior) = (Joining.Copy, copies.Length);
        }
    }

    /// <summary>
    /// An entry with no gloss gives its spellings to the same entry with one, which another file may have. Otherwise
    /// the two would compete for its words.
    /// </summary>
    private void RetireUnglossedTwins()
    {
        ILookup<string?, Morpheme> glossed = morphemes
            .Where(morpheme => morpheme.Meaning.Gloss is not null)
            .ToLookup(morpheme => morpheme.Meaning.Headword);
        foreach (Morpheme bare in morphemes.Where(one => one.Meaning.Gloss is null && !used.Contains(one)))
        {
            bool IsTwin(Morpheme other) =>
                other.Slot == bare.Slot
                && (other.Meaning.Category ?? bare.Meaning.Category)
                    == (bare.Meaning.Category ?? other.Meaning.Category);
            Morpheme[] twins = [.. glossed[bare.Meaning.Headword].Where(IsTwin)];
            foreach (Morpheme twin in twins)
                bare.Spellings.ForEach(spelling => twin.Spell(spelling.Text, spelling.Weight));
            if (twins.Length > 0)
                bare.Retire();
        }
    }

    private void List(Morpheme morpheme, string form, double weight)
    {
        morpheme.Spell(SpellingOf(form, morpheme.Slot), weight);
        if (!listed.TryGetValue(form, out List<Meaning>? meanings))
            listed[form] = meanings = [];
        meanings.Add(morpheme.Meaning);
    }

    private int Link(Morph morph, Slot slot)
    {
        string form = Normalization.Compose(morph.Form);
        string? gloss = morph.Gloss is null ? null : Normalization.Compose(morph.Gloss);
        string? headword = morph.Headword is { Length: > 0 } named ? Normalization.Compose(named) : null;
        string? category = slot == Slot.Stem ? morph.Category : null;
        Meaning? entry = EntryOf(slot, form, headword, gloss, category);
        Meaning meaning = entry is null
            ? new(slot, headword ?? (form.Length > 0 ? form : "∅"), gloss, category)
            : entry with { Gloss = gloss ?? entry.Gloss };

        int linked = NumberOf(meaning);
        Morpheme morpheme = morphemes[linked];
        if (morpheme.Prior == 0)
        {
            morpheme.Prior = 1;
            morpheme.Joining = slot == Slot.Stem ? Joining.Plain : MorphForms.JoiningOf(form, morph.Kind);

            // A new sense of an entry has that entry's forms.
            if (entry is not null && numbers.TryGetValue(entry, out int known))
            {
                morpheme.Spellings.AddRange(morphemes[known].Spellings);
                morpheme.Listing = morphemes[known].Listing with { Gloss = null };
            }
        }

        if (used.Add(morpheme))
            morpheme.Listing = Joined(morpheme.Listing, morph);
        morpheme.Spell(SpellingOf(form, slot), weight: 1);
        return linked;
    }

    /// <summary>
    /// A text has the names that its project uses in texts, such as the abbreviation of a category. But FieldWorks adds
    /// marks to a gloss there, and finds the sense only by the lexicon's own.
    /// </summary>
    private static Listing Joined(Listing ofLexicon, Morph morph)
    {
        Listing listing = morph.Listing.Lexeme is null ? ofLexicon : morph.Listing;
        return listing with { Gloss = ofLexicon.Gloss ?? listing.Gloss, Category = morph.Category ?? listing.Category };
    }

    /// <summary>The sense that a morph is, or else that entry's first; null if the lexicon lacks the entry.</summary>
    private Meaning? EntryOf(Slot slot, string form, string? headword, string? gloss, string? category)
    {
        if (!listed.TryGetValue(headword ?? form, out List<Meaning>? meanings))
            return null;

        // FieldWorks names an entry by its lexeme form, and that may not be the headword.
        bool IsNamed(Meaning meaning) =>
            headword is null
            || meaning.Headword == headword
            || morphemes[numbers[meaning]].Spellings[0].Text == SpellingOf(headword, slot);
        meanings = meanings.FindAll(meaning => meaning.Slot == slot && IsNamed(meaning));
        Meaning? Find(Predicate<Meaning> test) =>
            meanings.Find(meaning => meaning.Headword == form && test(meaning)) ?? meanings.Find(test);
        if (Find(meaning => meaning.Gloss == gloss) is { } sense)
            return sense;

        // Where homonyms differ in their category, nothing says which of them a new sense has.
        Meaning? first = Find(_ => true);
        bool isUnclear =
            gloss is not null
            && meanings.Exists(other => other.Headword == first!.Headword && other.Category != first.Category);
        return isUnclear ? first! with { Category = category } : first;
    }

    private int NumberOf(Meaning meaning)
    {
        if (numbers.TryGetValue(meaning, out int number))
            return number;
        morphemes.Add(new Morpheme(meaning));
        return numbers[meaning] = morphemes.Count - 1;
    }

    private sealed record AffixUse(Meaning Affix, bool IsCopy);
}
