namespace Dmlc.Glossing.Words;

/// <summary>
/// Cuts a word into one piece for each of its morphs, with the fewest edits. Glossed text often has underlying forms,
/// so the pieces show how those are spelled in words.
/// </summary>
internal static class PieceAlignment
{
    /// <summary>A letter that is added or dropped costs 1.</summary>
    private const double Replacement = 1.2,
        EmptyPiece = 0.3;

    /// <param name="word">The word, in lower case.</param>
    /// <param name="forms">Its morphs, in lower case.</param>
    public static string[] Cut(LetterRow word, string[] forms)
    {
        if (CutAsWritten(word, forms) is { } asWritten)
            return asWritten;

        // Entry [m, l] is the cheapest way to give the first l letters to the first m morphs.
        var best = new (double Cost, int Start)?[forms.Length + 1, word.Count + 1];
        best[0, 0] = (0, 0);
        for (int morph = 0; morph < forms.Length; morph++)
        {
            string form = LetterRow.PlainOf(forms[morph]);
            for (int start = 0; start <= word.Count; start++)
            {
                if (best[morph, start] is not { Cost: var before } || !word.MayCutAt(start))
                    continue;
                double[] edits = EditsOfEachStart(word.Plain.AsSpan(start), form);
                for (int length = 0; length < edits.Length; length++)
                {
                    double cost = before + edits[length] + (length == 0 && form.Length > 0 ? EmptyPiece : 0);
                    if (cost < (best[morph + 1, start + length]?.Cost ?? double.MaxValue))
                        best[morph + 1, start + length] = (cost, start);
                }
            }
        }

        string[] pieces = new string[forms.Length];
        for (int morph = forms.Length, end = word.Count; morph > 0; morph--)
        {
            int start = best[morph, end]!.Value.Start;
            pieces[morph - 1] = word.Piece(start, end);
            end = start;
        }

        return pieces;
    }

    /// <summary>Null unless the forms in a row are the word, as they most often are.</summary>
    private static string[]? CutAsWritten(LetterRow word, string[] forms)
    {
        string[] plain = Array.ConvertAll(forms, LetterRow.PlainOf);
        int end = 0;
        return string.Concat(plain) == word.Plain
            ? Array.ConvertAll(plain, form => word.Piece(end, end += form.Length))
            : null;
    }

    /// <summary>By length: the edits that make so many of a text's first letters out of a form.</summary>
    private static double[] EditsOfEachStart(ReadOnlySpan<char> text, string form)
    {
        double[] row = new double[text.Length + 1];
        for (int length = 0; length < row.Length; length++)
            row[length] = length;
        foreach (char letter in form)
        {
            double diagonal = row[0]++;
            for (int at = 1; at < row.Length; at++)
            {
                double replaced = diagonal + (letter == text[at - 1] ? 0 : Replacement);
                diagonal = row[at];
                row[at] = Math.Min(replaced, 1 + Math.Min(row[at], row[at - 1]));
            }
        }

        return row;
    }
}
