using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>
/// A line of words with the lines of interlinear text under it. Columns slip when people edit a file, so cells are
/// matched by their number and their hyphens first, and by their columns only where those leave it open.
/// </summary>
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
        string?[]? tags = OneForEachWord(Categories) ?? ValuesUnder(Words, Categories);
        string?[]? glosses = OneForEachWord(Glosses) ?? ValuesUnder(Words, Glosses);
        if (tags is null)
            return null;
        Analysis OfWord(string? tag, int word) =>
            new() { Tag = MorphCell.CategoryIn(tag), Gloss = Analysis.Filled(glosses?[word]) };
        return [.. tags.Select(OfWord)];
    }

    private Analysis[]? OfMorphs(AlignedLine morphs)
    {
        bool mayBeOfWords =
            Categories is not null
            && Categories.Cells.Length != morphs.Cells.Length
            && Categories.Cells.Sum(cell => MorphCell.PiecesOf(cell).Count) != morphs.Cells.Length
            && !Categories.Cells.Any(cell => Morph.KindOf(cell) != MorphKind.Stem);
        string?[]? tags = mayBeOfWords ? OneForEachWord(Categories) : null;
        string?[]? categories = ValuesUnder(morphs, tags is null ? Categories : null);
        string?[]? glosses = ValuesUnder(morphs, Glosses);
        int[]? wordOfMorph = WordsByHyphens(morphs.Cells) ?? morphs.Under(Words);
        if (wordOfMorph is null || categories is null)
            return null;

        ILookup<int, MorphCell> cellsOfWord = Enumerable
            .Range(0, morphs.Cells.Length)
            .ToLookup(at => wordOfMorph[at], at => new MorphCell(morphs.Cells[at], glosses?[at], categories[at]));
        Analysis OfWord(int word) =>
            new()
            {
                Tag = MorphCell.CategoryIn(tags?[word] ?? TagUnderPrefix([.. cellsOfWord[word]])),
                Morphs = MorphCell.MorphsOf(cellsOfWord[word]),
            };
        return [.. Enumerable.Range(0, Words.Cells.Length).Select(OfWord)];
    }

    /// <summary>A word's own tag stands under its first morph, and shows by having no mark and no neighbour.</summary>
    private static string? TagUnderPrefix(MorphCell[] cells) =>
        cells is [{ Category: { } first }, _, ..]
        && Morph.KindOf(first) == MorphKind.Stem
        && cells.Skip(1).All(cell => cell.Category is null)
            ? first
            : null;

    /// <summary>By morph: its word, if the hyphens bind the morphs into as many words as there are.</summary>
    private int[]? WordsByHyphens(string[] morphs)
    {
        int[] groups = new int[morphs.Length];
        for (int at = 1; at < morphs.Length; at++)
        {
            bool isBound = Morph.IsMark(morphs[at][0]) || Morph.IsMark(morphs[at - 1][^1]);
            groups[at] = groups[at - 1] + (isBound ? 0 : 1);
        }

        return WordsThatNumber(groups[^1] + 1) is { } words ? Array.ConvertAll(groups, group => words[group]) : null;
    }

    /// <summary>By word: its cell, if the line has one for each.</summary>
    private string?[]? OneForEachWord(AlignedLine? line)
    {
        if (line is null || WordsThatNumber(line.Cells.Length) is not { } words)
            return null;
        string?[] values = new string?[Words.Cells.Length];
        for (int cell = 0; cell < words.Length; cell++)
            values[words[cell]] = line.Cells[cell];
        return values;
    }

    /// <summary>
    /// All the words, or all but lone punctuation, which may have nothing under it: whichever are so many.
    /// </summary>
    private int[]? WordsThatNumber(int count)
    {
        int[] all = [.. Enumerable.Range(0, Words.Cells.Length)];
        int[] spoken = Array.FindAll(all, word => WordKinds.Of(Words.Cells[word]) != WordKind.Mark);
        return Array.Find([all, spoken], words => words.Length == count);
    }

    /// <summary>By cell of the upper line: what stands under it. It is null if that is not clear.</summary>
    private static string?[]? ValuesUnder(AlignedLine upper, AlignedLine? lower)
    {
        string?[] values = new string?[upper.Cells.Length];
        if (lower is null)
            return values;
        if (lower.Cells.Length == values.Length)
            return lower.Cells;

        // A wide gloss may run into the next with no space, as in "to_help-PST".
        string[] parted = [.. lower.Cells.SelectMany(MorphCell.PiecesOf)];
        if (parted.Length == values.Length)
            return parted;
        if (lower.Under(upper) is not { } owners)
            return null;
        for (int cell = 0; cell < owners.Length; cell++)
            values[owners[cell]] = $"{values[owners[cell]]} {lower.Cells[cell]}".TrimStart();
        return values;
    }
}
