namespace Dmlc.Formats.Glossed;

/// <summary>What a line of interlinear text holds.</summary>
internal enum LineRole
{
    Unknown,
    Category,
    Gloss,
    Lemma,
    Translation,
    Morphs,
    Words,

    /// <summary>Ids, notes, sounds and all else that is neither the text nor its analysis.</summary>
    Other,
}

/// <summary>The names that Toolbox projects give their markers, and that ELAN files give their tiers.</summary>
internal static class LineRoles
{
    /// <summary>A name may have words of several roles, as morph-gls-en has. The earlier role counts.</summary>
    private static readonly (LineRole Role, string[] Names)[] Usual =
    [
        (LineRole.Category, "ps pos msa upos xpos cat category tag tags p".Split(' ')),
        (LineRole.Gloss, "ge gl gls gloss glosses gn g".Split(' ')),
        (LineRole.Lemma, "lemma cf lx".Split(' ')),
        (LineRole.Translation, "ft fte ftn translation translations free tr tre te fe fn f".Split(' ')),
        (LineRole.Other, "ref id segnum hn type title note notes nt comment comments ph phon phonetic".Split(' ')),
        (LineRole.Morphs, "mb morph morphs morpheme morphemes mph mo mr m".Split(' ')),
        (LineRole.Words, "wd word words mot token tokens w".Split(' ')),
    ];

    /// <summary>
    /// The role that the words of a name show, in small letters. A lone letter counts only by itself.
    /// </summary>
    public static LineRole Of(params string[] words)
    {
        string[] telling = words.Length == 1 ? words : Array.FindAll(words, word => word.Length > 1);
        return Array.Find(Usual, usual => usual.Names.Intersect(telling).Any()).Role;
    }
}
