using System.Text;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>A Toolbox text, where each line of words gets the lines of analysis that it lacks.</summary>
internal sealed class ToolboxDocument : OpenDocument
{
    /// <summary>The lines of the file without its earlier guesses, each with its own line end.</summary>
    private readonly string[] lines;

    private readonly string lineEnd;
    private readonly ToolboxRecord[] records;
    private readonly ToolboxMarkers markers;

    public ToolboxDocument(string name, string text, ReadOptions options)
    {
        lineEnd = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        lines = LinesOf(text);
        ToolboxRecord[] all = RecordsOf(name, text, options);
        markers = MarkersOf(all, options);

        MarkedField[] own = [.. all.SelectMany(record => record.Fields.Where(field => IsOwn(field, record)))];
        if (own.Length > 0)
        {
            foreach (MarkedField field in own)
                Remove(field);
            text = string.Concat(lines);
            (lines, all) = (LinesOf(text), RecordsOf(name, text, options with { Notice = null }));
        }

        records = Array.FindAll(all, record => record.Passage is { Tokens.Count: > 0, Unmatched: null });
        Passages = Array.ConvertAll(records, record => record.Passage);
        if (Array.Find(all, record => record.Passage.Unmatched is not null) is { } unmatched)
        {
            options.Notice?.Invoke(
                $"warning: {name}, line {unmatched.Passage.Unmatched?.Line}: the analyses here do not match the words, "
                    + "so such records get no guesses. Gloss the sentence again, or line its cells up."
            );
        }
    }

    public override IReadOnlyList<Passage> Passages { get; }

    public override IEnumerable<string> With(
        IReadOnlyList<WordGuess[]> guesses,
        OutputOptions options,
        Action<string>? notice
    )
    {
        (int partlyApproved, int leftOut) = (0, 0);
        foreach ((ToolboxRecord record, WordGuess[] ofRecord) in records.Zip(guesses))
        {
            ILookup<long, GuessedToken> tokens = record
                .Passage.Tokens.Zip(ofRecord, (token, guess) =>
                    new GuessedToken(token, guess.Analysis, guess.IsApproved)
                )
                .ToLookup(pair => pair.Token.Anchor.Line);
            List<string> added = [];
            long lastChanged = 0;
            foreach (MarkedField[] bundle in BundlesOf(record))
            {
                MarkedField[] filled = Array.FindAll(bundle, field =>
                    IsAnalysis(record.RoleOf(field)) && field.Value != ""
                );
                List<string> lacking = LackingLines(bundle[0], filled, CellsOf(tokens[bundle[0].Line]), record);
                if (filled.Length > 0)
                    leftOut += tokens[bundle[0].Line].Count(word => IsLeftOut(word, getsTags: lacking.Count > 0));
                if (lacking.Count == 0)
                    continue;
                lastChanged = filled.LastOrDefault(bundle[0]).LastLine;
                AddAfter(lastChanged, lacking);
                added.AddRange(lacking);
            }

            // Lines that no field names as guesses are a person's.
            bool isApproved = ofRecord.All(guess => guess.IsApproved || guess.Analysis.IsEmpty);
            if (added.Count > 0 && !isApproved)
            {
                AddAfter(lastChanged, [GuessField.Of(added)]);
                partlyApproved += ofRecord.Any(guess => guess.IsApproved) ? 1 : 0;
            }
        }

        WarnOfApprovals(partlyApproved, leftOut, notice);
        return lines;
    }

    /// <summary>Whether an approved word has no place under a line of words that a person has analysed.</summary>
    private static bool IsLeftOut(GuessedToken word, bool getsTags)
    {
        Analysis own = word.Token.Approved;
        return word.IsApproved && (word.Guess.IsGlossed ? !own.IsGlossed : own.Category is null && !getsTags);
    }

    private static void WarnOfApprovals(int partlyApproved, int leftOut, Action<string>? notice)
    {
        if (partlyApproved > 0)
        {
            notice?.Invoke(
                "warning: Toolbox cannot mark single words. "
                    + $"Records that you approved only in part ({partlyApproved:N0}) have your analyses, "
                    + "but count as guesses until all their words are approved."
            );
        }

        if (leftOut > 0)
        {
            notice?.Invoke(
                $"warning: some approved words ({leftOut:N0}) stand in gaps of your own Toolbox lines, "
                    + "which Dmlc never changes. Fill those in Toolbox, or take another format."
            );
        }
    }

    private static bool IsOwn(MarkedField field, ToolboxRecord record) =>
        field.Marker == GuessField.Marker || record.Guessed.Contains(field.Line);

    private static bool IsAnalysis(LineRole role) => role is LineRole.Morphs or LineRole.Gloss or LineRole.Category;

    private static string[] LinesOf(string text)
    {
        string[] parts = text.Split('\n');
        return [.. parts.SkipLast(1).Select(line => line + "\n"), parts[^1]];
    }

    private static ToolboxRecord[] RecordsOf(string name, string text, ReadOptions options)
    {
        using TextInput input = TextInput.OfText(name, text);
        return [.. ToolboxFormat.ReadUnits(input, options)];
    }

    /// <summary>
    /// The first that the file has for each line. A project whose text is \t has the short ones of Shoebox.
    /// </summary>
    private static ToolboxMarkers MarkersOf(ToolboxRecord[] records, ReadOptions options)
    {
        string? Of(LineRole role) =>
            records
                .SelectMany(record => record.Fields.Where(field => record.RoleOf(field) == role))
                .FirstOrDefault()
                .Marker;
        ToolboxMarkers usual = records[0].WordMarker == "t" ? new("m", "g", "p") : ToolboxMarkers.Usual;
        string categories = options.TagField?.TrimStart('\\') ?? Of(LineRole.Category) ?? usual.Categories;
        return new(Of(LineRole.Morphs) ?? usual.Morphs, Of(LineRole.Gloss) ?? usual.Glosses, categories);
    }

    /// <summary>Each runs from one line of words to the next.</summary>
    private static IEnumerable<MarkedField[]> BundlesOf(ToolboxRecord record)
    {
        MarkedField[] fields = record.Fields;
        int[] starts = [.. Enumerable.Range(0, fields.Length).Where(at => fields[at].Marker == record.WordMarker)];
        return starts.Zip(starts.Skip(1).Append(fields.Length), (start, end) => fields[start..end]);
    }

    /// <summary>By cell of a line of words: its word without its punctuation, or null if it is only that.</summary>
    private static GuessedToken?[] CellsOf(IEnumerable<GuessedToken> tokens) =>
        [
            .. tokens
                .GroupBy(pair => pair.Token.Anchor.Column)
                .Select(cell => cell.FirstOrDefault(pair => WordKinds.Of(pair.Token.Text) != WordKind.Mark)),
        ];

    /// <summary>Where the words have no line yet, this also pads them to their morphs.</summary>
    private List<string> LackingLines(
        MarkedField words,
        MarkedField[] filled,
        GuessedToken?[] cells,
        ToolboxRecord record
    )
    {
        string[] written = AlignedLine.Of(words.Value).Cells;
        Analysis[] ofPerson = [.. cells.OfType<GuessedToken>().Select(cell => cell.Token.Approved)];
        if (filled.Length == 0)
        {
            // A file may have the analyses of all its lines of words after the last of them.
            if (!Array.TrueForAll(ofPerson, analysis => analysis.IsEmpty))
                return [];
            List<string> all = ToolboxLines.Of(
                words.Marker,
                written,
                Array.ConvertAll(cells, cell => cell?.Guess),
                markers
            );
            bool isPadded = AlignedLine.Of(all[0]).Starts.SequenceEqual(AlignedLine.Of(lines[words.Line - 1]).Starts);
            if (all.Count > 1 && !words.IsWrapped && !isPadded)
                lines[words.Line - 1] = all[0] + (lines[words.Line - 1].EndsWith('\n') ? lineEnd : "");
            return all[1..];
        }

        bool Has(LineRole role) => Array.Exists(filled, field => record.RoleOf(field) == role);
        bool lacksTags = !Has(LineRole.Category) && cells.Any(cell => cell?.Guess.Tag is not null);
        if (Array.Find(filled, field => record.RoleOf(field) == LineRole.Morphs) is { Marker: not null } morphs)
            return LinesUnderMorphs(words, morphs, cells, lacksGlosses: !Has(LineRole.Gloss), lacksTags);

        // Under morphs, a line about whole words would be taken for theirs. So such words get no morphs.
        IEnumerable<string?> tags = cells.Select(cell => cell is null ? null : ToolboxLines.Cell(cell.Guess.Tag));
        bool hasOtherMorphs = Array.Exists(ofPerson, analysis => analysis.Morphs.Count > 0);
        return lacksTags && !hasOtherMorphs ? [ToolboxLines.Under(words, markers.Categories, tags)] : [];
    }

    /// <summary>A person's morph gets a gloss only if the guess for its word has a morph of the same form.</summary>
    private List<string> LinesUnderMorphs(
        MarkedField words,
        MarkedField morphs,
        GuessedToken?[] cells,
        bool lacksGlosses,
        bool lacksTags
    )
    {
        var line = AlignedLine.Of(morphs.Value);
        if (MorphsToWords.Match(AlignedLine.Of(words.Value), line) is not { } wordOfMorph)
            return [];
        Analysis GuessAt(int at) => cells[wordOfMorph[at]]?.Guess ?? Analysis.None;
        Morph? SameMorph(int at) =>
            GuessAt(at)
                .Morphs.FirstOrDefault(morph =>
                    morph.Form.Equals(
                        Morph.WithoutMarks(line.Cells[at]).Normalize(),
                        StringComparison.OrdinalIgnoreCase
                    )
                );
        string Like(int at, string? value) =>
            line.Cells[at] switch
            {
                [var mark] when Morph.IsMark(mark) => line.Cells[at],
                [var first, .., var last] =>
                    $"{(Morph.IsMark(first) ? first : "")}{ToolboxLines.Cell(value)}{(Morph.IsMark(last) ? last : "")}",
                _ => ToolboxLines.Cell(value),
            };

        int[] places = [.. Enumerable.Range(0, line.Cells.Length)];
        List<string> lacking = [];
        if (lacksGlosses && Array.Exists(places, at => SameMorph(at)?.Gloss is not null))
        {
            lacking.Add(
                ToolboxLines.Under(morphs, markers.Glosses, places.Select(at => Like(at, SameMorph(at)?.Gloss)))
            );
        }

        string? CategoryAt(int at) =>
            Morph.KindOf(line.Cells[at]) == MorphKind.Stem ? GuessAt(at).Tag : SameMorph(at)?.Category;
        if (lacksTags)
        {
            lacking.Add(
                ToolboxLines.Under(morphs, markers.Categories, places.Select(at => Like(at, CategoryAt(at) ?? "?")))
            );
        }

        return lacking;
    }

    /// <summary>What a person has typed under the field of checksums is not Dmlc's, and becomes a note.</summary>
    private void Remove(MarkedField field)
    {
        for (long line = field.Line; line <= field.LastLine; line++)
        {
            bool isTyped = line > field.Line && AlignedLine.Of(lines[line - 1]).Cells.Any(cell => cell[0] != '#');
            lines[line - 1] = isTyped && field.Marker == GuessField.Marker ? @"\nt " + lines[line - 1] : "";
        }
    }

    private void AddAfter(long line, List<string> added)
    {
        var text = new StringBuilder(lines[line - 1]);
        if (!lines[line - 1].EndsWith('\n'))
            text.Append(lineEnd);
        lines[line - 1] = text.AppendJoin(lineEnd, added).Append(lineEnd).ToString();
    }

    private sealed record GuessedToken(Token Token, Analysis Guess, bool IsApproved);
}
