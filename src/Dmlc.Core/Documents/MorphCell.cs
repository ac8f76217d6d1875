namespace Dmlc.Documents;

/// <summary>
/// One column of interlinear text: a morph with its marks, such as <c>-ka</c>, and what stands under it. It may also
/// hold several morphs, such as <c>ma-lako=at</c> over <c>PST-go=FOC</c>.
/// </summary>
internal sealed record MorphCell(string Form, string? Gloss = null, string? Category = null)
{
    /// <summary>The morphs of one word's cells.</summary>
    public static Morph[] MorphsOf(IEnumerable<MorphCell> cells) =>
        [
            .. WithLoneMarksJoined([.. cells])
                .SelectMany(cell => cell.WithHyphensForTildes().PartedWithInfix())
                .Select(cell => cell.ToMorph())
                .Where(morph => morph is not { Form: "", Gloss: null, Category: null }),
        ];

    /// <summary>The pieces between the marks inside a text. Each piece after the first starts with its mark.</summary>
    public static List<string> PiecesOf(string text)
    {
        List<string> pieces = [];
        int start = 0;
        for (int at = 1; at < text.Length - 1; at++)
        {
            if (Morph.IsMark(text[at]) && !Morph.IsMark(text[at - 1]))
            {
                pieces.Add(text[start..at]);
                start = at;
            }
        }

        pieces.Add(text[start..]);
        return pieces;
    }

    /// <summary>A gloss or a category without the marks that repeat its form's, or null for a blank.</summary>
    public static string? Bare(string? value) => Analysis.Filled(Morph.WithoutMarks(value?.Trim() ?? ""));

    /// <summary>
    /// The same for a category. People put question marks or asterisks for one that they do not know yet, and copy a
    /// label such as &lt;p:&gt;, which is a pause, into every line.
    /// </summary>
    public static string? CategoryIn(string? cell) =>
        Bare(cell) is { } name and not ['<', .., '>'] && name.Trim('?', '*').Length > 0 ? name : null;

    /// <summary>A hyphen that stands alone, as in "un - pack - ed", does not show which side is the stem.</summary>
    private static List<MorphCell> WithLoneMarksJoined(List<MorphCell> cells)
    {
        for (int at = cells.Count - 2; at > 0; at--)
        {
            if (cells[at].Form is not [var mark] || !Morph.IsMark(mark) || at + 1 == cells.Count)
                continue;
            (MorphCell left, MorphCell right) = (cells[at - 1], cells[at + 1]);
            string? Joined(string? before, string? after) =>
                (before ?? after) is null ? null : $"{before ?? "***"}{mark}{after ?? "***"}";
            cells[at - 1] = new(
                left.Form + mark + right.Form,
                Joined(left.Gloss, right.Gloss),
                Joined(left.Category, right.Category)
            );
            cells.RemoveRange(at, 2);
        }

        return cells;
    }

    /// <summary>A morph whose form was left blank shows its kind by the marks of its gloss.</summary>
    private Morph ToMorph() =>
        new(Morph.WithoutMarks(Form), Morph.KindOf(Form.Length > 0 ? Form : Gloss ?? ""))
        {
            Gloss = Bare(Gloss),
            Category = CategoryIn(Category),
        };

    /// <summary>A tilde joins a copy to its stem (Leipzig Glossing Rules, 10), if the gloss has it too.</summary>
    private MorphCell WithHyphensForTildes() =>
        Form.Contains('~') && Gloss is { } gloss && gloss.Contains('~')
            ? new(Form.Replace('~', '-'), gloss.Replace('~', '-'), Category?.Replace('~', '-'))
            : this;

    /// <summary>An infix is in angle brackets (Leipzig Glossing Rules, 9), and is put before its stem.</summary>
    private MorphCell[] PartedWithInfix()
    {
        if (Bracketed(Form) is not { } form || Bracketed(Gloss ?? "") is not { } gloss)
            return Parted();
        MorphCell[] rest = new MorphCell(form.Outside, gloss.Outside, Category).Parted();
        int stem = Math.Max(0, Array.FindIndex(rest, cell => Morph.KindOf(cell.Form) == MorphKind.Stem));
        return [.. rest[..stem], new($"-{form.Inside}-", gloss.Inside), .. rest[stem..]];
    }

    /// <summary>Null unless some of the text is inside angle brackets, and some is not.</summary>
    private static (string Inside, string Outside)? Bracketed(string text)
    {
        (int open, int close) = (text.IndexOf('<'), text.IndexOf('>'));
        bool hasBoth = open >= 0 && close > open + 1 && close - open + 1 < text.Length;
        return hasBoth ? (text[(open + 1)..close], text[..open] + text[(close + 1)..]) : null;
    }

    /// <summary>
    /// A cell is parted only if what stands under it is parted alike, since a stem may have a hyphen.
    /// </summary>
    private MorphCell[] Parted()
    {
        List<string> forms = PiecesOf(Form);
        List<string>? Alike(string? under) =>
            PiecesOf(under ?? "") is var pieces && pieces.Count == forms.Count ? pieces : null;
        (List<string>? glosses, List<string>? categories) = (Alike(Gloss), Alike(Category));
        bool hasOtherGloss = Gloss is not null && glosses is null;
        if (forms.Count == 1 || hasOtherGloss)
            return [this];

        // One category under several morphs is the stem's.
        int stem = StemAmong(forms, glosses);
        MorphCell PieceAt(int index) =>
            new(Marked(forms, index, stem), glosses?[index], categories?[index] ?? (index == stem ? Category : null));
        return [.. Enumerable.Range(0, forms.Count).Select(PieceAt)];
    }

    /// <summary>
    /// The marks do not show which piece is the stem. Grammatical glosses are in capitals (Leipzig Glossing Rules, 3),
    /// so it is the longest piece of those whose gloss is not.
    /// </summary>
    public static int StemAmong(List<string> forms, List<string>? glosses)
    {
        bool IsLexical(int index) => glosses is not null && glosses[index].Any(char.IsLower);
        return Enumerable
            .Range(0, forms.Count)
            .OrderByDescending(IsLexical)
            .ThenByDescending(index => Morph.WithoutMarks(forms[index]).Length)
            .First();
    }

    /// <summary>A piece with its mark on the side that faces the stem.</summary>
    private static string Marked(List<string> forms, int index, int stem)
    {
        if (index > stem)
            return forms[index];
        string bare = Morph.WithoutMarks(forms[index]);
        return index == stem ? bare : bare + forms[index + 1][0];
    }
}
