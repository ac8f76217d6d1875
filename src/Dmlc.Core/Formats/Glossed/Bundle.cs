using Dmlc.Documents;

namespace Dmlc.Formats.Glossed;

/// <summary>A line of words with the lines of interlinear text under it.</summary>
/// <param name="Words">The words, with their punctuation on them.</param>
/// <param name="Morphs">Their morphs, if they are cut.</param>
/// <param name="Glosses">Those of the morphs, or else of the words.</param>
/// <param name="Categories">Those of the morphs or of the words.</param>
internal sealed record Bundle(AlignedLine Words, AlignedLine? Morphs, AlignedLine? Glosses, AlignedLine? Categories)
{
    /// <summary>
    /// By word: its analysis. It is null if the morphs or the categories cannot be matched to the words.
    /// </summary>
    public Analysis[]? Analyses() => Morphs is { Cells.Length: > 0 } morphs ? OfMorphs(morphs) : OfWholeWords();

    private Analysis[]? OfWholeWords()
    {
        if (ValuesOfWords(Categories) is not { } tags)
            return null;
        string?[]? glosses = ValuesOfWords(Glosses);
        Analysis OfWord(string? tag, int word) =>
            new() { Tag = MorphCell.CategoryIn(WithoutAffixes(tag)), Gloss = Analysis.Filled(glosses?[word]) };
        return [.. tags.Select(OfWord)];
    }

    private Analysis[]? OfMorphs(AlignedLine morphs)
    {
        // A line of categories that does not fit the morphs has one for each word.
        string?[]? categories = ValuesUnder(morphs, Categories);
        bool areOfWords = categories is null || HasOnlyTagsOfWords(morphs);
        string?[]? tags = areOfWords ? ValuesOfWords(Categories) : new string?[Words.Cells.Length];
        if (tags is null || MorphsToWords.Match(Words, morphs) is not { } wordOfMorph)
            return null;

        string?[]? glosses = ValuesUnder(morphs, Glosses);
        MorphCell CellAt(int at) => new(morphs.Cells[at], glosses?[at], areOfWords ? null : categories![at]);
        ILookup<int, MorphCell> cellsOfWord = Enumerable
            .Range(0, morphs.Cells.Length)
            .ToLookup(at => wordOfMorph[at], CellAt);
        Analysis OfWord(string? tag, int word) =>
            new()
            {
                Tag = MorphCell.CategoryIn(WithoutAffixes(tag) ?? TagUnderPrefix([.. cellsOfWord[word]])),
                Morphs = MorphCell.MorphsOf(cellsOfWord[word]),
            };
        return [.. tags.Select(OfWord)];
    }

    /// <summary>
    /// Whether there are just as many categories as words, though more morphs, and none is an affix's.
    /// </summary>
    private bool HasOnlyTagsOfWords(AlignedLine morphs) =>
        Categories is { Cells: var cells, IsPadded: false }
        && cells.Length < morphs.Cells.Length
        && !cells.Any(cell => cell.Any(Morph.IsMark))
        && MorphsToWords.WordsThatNumber(Words, cells.Length) is not null;

    /// <summary>
    /// A word's own tag stands at its start, and so under a prefix if it has one. That shows when nothing else of the
    /// word has a category, though all of it is glossed.
    /// </summary>
    private string? TagUnderPrefix(MorphCell[] cells)
    {
        bool isWholeWordGlossed = Glosses is null || cells.All(cell => cell.Gloss is not null);
        bool isAlone = cells.Length > 1 && cells.Skip(1).All(cell => cell.Category is null);
        string? first = isWholeWordGlossed && isAlone ? cells[0].Category : null;
        return first is not null && Morph.KindOf(first) == MorphKind.Stem ? first : null;
    }

    /// <summary>Of categories such as "tns- v -num" under one word, the stem's.</summary>
    private static string? WithoutAffixes(string? categories)
    {
        string[] cells = categories?.Split(' ') ?? [];
        bool IsOfStem(string cell) => Morph.KindOf(cell) == MorphKind.Stem;
        return cells.Length > 1 && !cells.All(IsOfStem) ? Array.Find(cells, IsOfStem) : categories;
    }

    /// <summary>By word: all that a line has under it. It is null if that is not clear.</summary>
    private string?[]? ValuesOfWords(AlignedLine? line)
    {
        if (line is not { Cells.Length: > 0 })
            return new string?[Words.Cells.Length];
        int[] groups = MorphsToWords.GroupsOf(line.Cells);
        int[]? counted = MorphsToWords.WordsThatNumber(Words, groups[^1] + 1);
        return Gathered(Words, line, counted is null ? null : Array.ConvertAll(groups, group => counted[group]));
    }

    /// <summary>By morph: what a line has under it. It is null if that is not clear.</summary>
    private static string?[]? ValuesUnder(AlignedLine morphs, AlignedLine? line)
    {
        int count = morphs.Cells.Length;
        if (line is null)
            return new string?[count];

        // A wide gloss may run into the next with no space, as in "to_help-PST" under "iasa -ne".
        string[] parted = [.. line.Cells.SelectMany(MorphCell.PiecesOf)];
        bool HasSameMark(string piece, int at) => Morph.IsMark(piece[0]) == Morph.IsMark(morphs.Cells[at][0]);
        if (line.Cells.Length < count && parted.Length == count && parted.Select(HasSameMark).All(isSame => isSame))
            return parted;
        return Gathered(morphs, line, line.Cells.Length == count ? [.. Enumerable.Range(0, count)] : null);
    }

    /// <summary>
    /// Joins the cells that belong under each upper one. A count misses blanks and values with a space, so columns
    /// come first in a line that was lined up. In any other they could fit by chance.
    /// </summary>
    private static string?[]? Gathered(AlignedLine upper, AlignedLine lower, int[]? byCount)
    {
        int[]? byColumns = lower.Under(upper);
        if ((lower.IsPadded ? byColumns ?? byCount : byCount ?? byColumns) is not { } owners)
            return null;
        string?[] values = new string?[upper.Cells.Length];
        for (int cell = 0; cell < owners.Length; cell++)
            values[owners[cell]] = $"{values[owners[cell]]} {lower.Cells[cell]}".TrimStart();
        return values;
    }
}
