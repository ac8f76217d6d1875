using System.Globalization;
using Dmlc.Documents;
using Dmlc.Input;

namespace Dmlc.Formats.Glossed;

/// <summary>One unit of a Toolbox text.</summary>
/// <param name="Passage">What it says.</param>
/// <param name="Fields">All of its fields.</param>
/// <param name="WordMarker">That of its lines of words.</param>
/// <param name="Guessed">The numbers of the lines that are guesses.</param>
/// <param name="RoleOf">Says what a field holds.</param>
internal sealed record ToolboxRecord(
    Passage Passage,
    MarkedField[] Fields,
    string WordMarker,
    HashSet<long> Guessed,
    Func<MarkedField, LineRole> RoleOf
);

/// <summary>Collects the fields of one unit of a Toolbox text after another, and makes each into a passage.</summary>
/// <param name="file">What messages call the file.</param>
/// <param name="textMarker">The marker of the text.</param>
/// <param name="tagMarker">The marker of the categories, if the user named it.</param>
internal sealed class ToolboxUnit(string file, string textMarker, string? tagMarker)
{
    private readonly PassageBuilder text = new(file);
    private readonly List<MarkedField> fields = [];
    private readonly Dictionary<string, LineRole> roles = [];

    /// <summary>The first line of words in this unit whose analyses could not be matched to them.</summary>
    private Anchor? unmatched;

    /// <summary>The numbers of its lines that are guesses.</summary>
    private HashSet<long> guessed = [];

    public void Add(MarkedField field)
    {
        fields.Add(field);
        if (field.Marker == textMarker)
            text.Add(field.Value + " ", field.Line);
        else if (field.Marker is "ref" or "rf")
            text.Label = field.Value;
        else if (field.Marker == "id")
            text.Document = field.Value;
    }

    /// <summary>The unit so far, which may be empty. The next field starts another.</summary>
    public ToolboxRecord Take()
    {
        string wordMarker = fields.Find(field => RoleOf(field) == LineRole.Words).Marker ?? textMarker;
        guessed = GuessField.LinesOf(fields, wordMarker, RoleOf);
        IEnumerable<Translation> translations = fields
            .Where(field => RoleOf(field) == LineRole.Translation && field.Value.Length > 0)
            .Select(field => new Translation(field.Marker, field.Value));
        Passage passage = text.Take() with
        {
            Tokens = Tokens(wordMarker),
            Unmatched = unmatched,
            Speaker = ValueOf("ELANParticipant", "speaker", "spk", "sp"),
            Time = (Milliseconds("ELANBegin"), Milliseconds("ELANEnd")) is (long start, long end)
                ? new(start, end)
                : null,
            Translations = [.. translations],
        };
        var record = new ToolboxRecord(passage, [.. fields], wordMarker, guessed, RoleOf);
        fields.Clear();
        return record;
    }

    private LineRole RoleOf(MarkedField field)
    {
        if (!roles.TryGetValue(field.Marker, out LineRole role))
            roles[field.Marker] = role = RoleOf(field.Marker);
        return role;
    }

    private LineRole RoleOf(string marker)
    {
        if (marker == tagMarker)
            return LineRole.Category;
        if (marker == textMarker)
            return LineRole.Other;
        LineRole usual = LineRoles.Of(MarkedFields.BaseOf(marker));
        return usual == LineRole.Category && tagMarker is not null ? LineRole.Other : usual;
    }

    private string? ValueOf(params string[] markers) =>
        Analysis.Filled(fields.Find(field => markers.Contains(field.Marker)).Value);

    /// <summary>ELAN exports a time as seconds, or as hours, minutes and seconds with colons between them.</summary>
    private long? Milliseconds(string marker)
    {
        double seconds = 0;
        foreach (string part in (ValueOf(marker) ?? "").Split(':'))
        {
            if (!double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value))
                return null;
            seconds = (seconds * 60) + value;
        }

        return (long)Math.Round(seconds * 1000);
    }

    /// <summary>
    /// A bundle runs from one line of words to the next. Some files have all lines of one kind together, and then the
    /// unit is one bundle.
    /// </summary>
    private Token[] Tokens(string wordMarker)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, fields.Count).Where(at => fields[at].Marker == wordMarker),
            fields.Count,
        ];
        List<MarkedField>[] bundles = [.. starts.Zip(starts.Skip(1), (start, end) => fields[start..end])];
        unmatched = null;
        Token[]?[] tokens = Array.ConvertAll(bundles, bundle => AnalysedTokens(bundle, wordMarker));
        bool mayBeOne = bundles.Length > 1 && (tokens.Contains(null) || RepeatsALine(bundles[^1]));
        if (mayBeOne && AnalysedTokens(fields, wordMarker) is { } asOne)
            return asOne;

        if (Array.IndexOf(tokens, null) is >= 0 and var first)
            unmatched = new Anchor(bundles[first][0].Line);
        return [.. bundles.SelectMany((bundle, at) => tokens[at] ?? WordsOf(bundle[0]).SelectMany(WrittenWords.Split))];
    }

    private bool RepeatsALine(List<MarkedField> bundle) =>
        bundle
            .Where(line => RoleOf(line) is LineRole.Morphs or LineRole.Category)
            .CountBy(line => line.Marker)
            .Any(marker => marker.Value > 1);

    /// <summary>It is null if the lines do not match.</summary>
    private Token[]? AnalysedTokens(List<MarkedField> lines, string wordMarker)
    {
        List<MarkedField> approved = lines.FindAll(line => !guessed.Contains(line.Line));
        Analysis[]? all = BundleOf(lines, wordMarker).Analyses();
        if (all is null)
            return null;

        bool hasGuesses = approved.Count < lines.Count;
        Analysis[]? ofPerson = hasGuesses ? BundleOf(approved, wordMarker).Analyses() : all;
        Token Analysed(Token word, int at) =>
            word with
            {
                Approved = ofPerson?.ElementAtOrDefault(at) ?? Analysis.None,
                Guessed = hasGuesses ? all[at] : Analysis.None,
            };
        IEnumerable<Token> words = lines.Where(line => line.Marker == wordMarker).SelectMany(WordsOf);
        return [.. words.Select(Analysed).SelectMany(WrittenWords.Split)];
    }

    private static IEnumerable<Token> WordsOf(MarkedField field)
    {
        // The backslash, the marker and a space come before the value, and columns count from 1.
        int firstColumn = field.Marker.Length + 3 + field.Indent;
        var line = AlignedLine.Of(field.Value);
        return line.Cells.Select((word, at) => new Token(word, new Anchor(field.Line, firstColumn + line.Starts[at])));
    }

    private Bundle BundleOf(List<MarkedField> lines, string wordMarker)
    {
        MarkedField top = lines.Find(line => line.Marker == wordMarker);
        AlignedLine? LineOf(string? marker)
        {
            List<MarkedField> parts = lines.FindAll(line => line.Marker == marker && line.Value.Length > 0);
            if (parts.Count == 0)
                return null;

            // Columns start again after each line break, so a line in several parts has only its order to go by.
            if (parts.Count > 1 || parts[0].IsWrapped)
                return AlignedLine.OfCells(parts.SelectMany(part => AlignedLine.Of(part.Value).Cells));

            // Toolbox counts columns from the end of the marker. A person pads a short marker to the others' length.
            bool isPadded = marker!.Length + parts[0].Indent == wordMarker.Length + top.Indent;
            string indent = new(' ', isPadded ? 0 : Math.Max(0, parts[0].Indent - top.Indent));
            return AlignedLine.Of(indent + parts[0].Value);
        }

        AlignedLine? FirstOf(LineRole role) => LineOf(lines.Find(line => RoleOf(line) == role).Marker);
        AlignedLine words = LineOf(wordMarker) ?? AlignedLine.Of("");
        (AlignedLine? glosses, AlignedLine? categories) = (FirstOf(LineRole.Gloss), FirstOf(LineRole.Category));

        // A project may have any marker for its morphs, but Toolbox puts them right under the words.
        MarkedField next = lines.ElementAtOrDefault(lines.IndexOf(top) + 1);
        AlignedLine? unknown = next.Marker is not null && RoleOf(next) == LineRole.Unknown ? LineOf(next.Marker) : null;
        bool hasMorphs =
            unknown is not null
            && unknown.Cells.Any(cell => Morph.KindOf(cell) != MorphKind.Stem)
            && unknown.Cells.Length == (categories ?? glosses)?.Cells.Length;
        return new Bundle(words, FirstOf(LineRole.Morphs) ?? (hasMorphs ? unknown : null), glosses, categories);
    }
}
