using System.Text.Json;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Input.Tables;
using Dmlc.Settings;

namespace Dmlc.Formats.Markup;

/// <summary>JSON Lines, where one field of each record is a text or a list of tokens.</summary>
internal sealed class JsonLinesFormat() : PassageFormat("jsonl")
{
    private static readonly string[] UsualFields =
    [
        "text",
        "sentence",
        "content",
        "body",
        "transcription",
        "raw_content",
        "tokens",
        "words",
    ];

    public override FormatWriter Writer =>
        new(Name, (tokens, trace) => new JsonFormatter(tokens, trace))
        {
            IsTraced = true,
            HasRunnersUp = true,
            Extensions = [".jsonl", ".json", ".ndjson"],
        };

    public override bool Recognises(FileStart start) => JsonLines.Recognises(start.Bytes);

    public override bool ServesAsDictionary(FileStart start) =>
        Recognises(start) && start.Bytes.StartsWith("{\"tokens\""u8);

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        string? field = options.TextField;
        return JsonLines.Read(file, (record, line) =>
        {
            // The first record chooses the field for all.
            field ??= UsualFieldOf(record, file.Name, options);
            Passage passage =
                (field is null ? null : PassageOf(Find(record, field), new Anchor(line)))
                ?? throw NoText(file.Name, line, record, field);
            JsonElement id = JsonLines.Field(record, "id");
            return passage with
            {
                Label = id.ValueKind is JsonValueKind.String or JsonValueKind.Number ? id.ToString() : "",
            };
        });
    }

    private static string[] NamesOf(JsonElement record) => [.. record.EnumerateObject().Select(field => field.Name)];

    private static string? UsualFieldOf(JsonElement record, string file, ReadOptions options)
    {
        string[] names = NamesOf(record);
        int usual = ColumnNames.FirstOf(names, Array.ConvertAll(UsualFields, ColumnNames.Simplify));
        if (usual < 0)
            return null;
        options.Notice?.Invoke(
            $"{file}: the text is in the field {InputException.Quote(names[usual])} "
                + $"({Setting.TextField} chooses another)."
        );
        return names[usual];
    }

    private static InputException NoText(string file, long line, JsonElement record, string? field) =>
        new(
            file,
            line,
            $"this record has no text in {(field is null ? "a usual field" : InputException.Quote(field))}. "
                + $"Its fields are {InputException.QuoteSome(NamesOf(record))}. Choose one with {Setting.TextField}."
        );

    /// <summary>A name such as <c>translation.sw</c> leads into an inner object.</summary>
    private static JsonElement Find(JsonElement record, string field) =>
        record.TryGetProperty(field, out JsonElement value)
            ? value
            : field.Split('.').Aggregate(record, JsonLines.Field);

    private static Passage? PassageOf(JsonElement value, Anchor anchor)
    {
        if (value.ValueKind is JsonValueKind.String or JsonValueKind.Null)
            return new Passage(value.GetString() ?? "", anchor);
        if (value.ValueKind != JsonValueKind.Array)
            return null;
        Token[] items = [.. value.EnumerateArray().Select(item => TokenOf(item, anchor)).OfType<Token>()];
        if (items.Length < value.GetArrayLength())
            return null;
        bool areSentences = items.Count(item => item.Text.Trim().Contains(' ')) * 2 > items.Length;
        return areSentences
            ? new Passage(string.Join('\n', items.Select(item => item.Text)), anchor)
            : Passage.OfTokens(items, anchor);
    }

    /// <summary>An item is a string, or an object as <see cref="JsonFormatter"/> writes it.</summary>
    private static Token? TokenOf(JsonElement item, Anchor anchor)
    {
        string? TextIn(string field) => JsonLines.TextOf(JsonLines.Field(item, field));
        if ((JsonLines.TextOf(item) ?? TextIn("word")) is not { } word)
            return null;
        var token = new Token(word, anchor);
        var analysis = new Analysis
        {
            Tag = Analysis.Filled(TextIn("tag")),
            Lemma = Analysis.Filled(TextIn("lemma")),
            Morphs = MorphsOf(JsonLines.Field(item, "morphemes")),
        }.WithLemmaAsHeadword();
        bool isGuess = JsonLines.Field(item, "guessed").ValueKind == JsonValueKind.True;
        return isGuess ? token with { Guessed = analysis } : token with { Approved = analysis };
    }

    /// <summary>Where they lack their kinds, they are read as a line of morphs with hyphens would be.</summary>
    private static Morph[] MorphsOf(JsonElement list)
    {
        if (list.ValueKind != JsonValueKind.Array || list.GetArrayLength() == 0)
            return [];
        JsonElement[] items = [.. list.EnumerateArray()];
        string?[] Each(string field) => Array.ConvertAll(items, item => JsonLines.TextOf(JsonLines.Field(item, field)));
        string[] forms = Array.ConvertAll(Each("form"), form => Morph.WithoutMarks(form ?? ""));
        (string?[] glosses, string?[] kinds) = (Array.ConvertAll(Each("gloss"), MorphCell.Bare), Each("kind"));
        int stem = MorphCell.StemAmong([.. forms], [.. glosses.Select(gloss => gloss ?? "")]);
        MorphKind KindAt(int at) =>
            Enum.TryParse(kinds[at], ignoreCase: true, out MorphKind kind) && Enum.IsDefined(kind) ? kind
            : at == stem ? MorphKind.Stem
            : at < stem ? MorphKind.Prefix
            : MorphKind.Suffix;
        return [.. forms.Select((form, at) => new Morph(form, KindAt(at)) { Gloss = glosses[at] })];
    }
}
