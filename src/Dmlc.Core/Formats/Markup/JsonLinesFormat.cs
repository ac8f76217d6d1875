using System.Text;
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
        TextPlace[] places = options.TextField is null ? PlacesIn(file, options) : [];
        string? field = options.TextField;
        return JsonLines.Read(file, (record, line) =>
        {
            // The first record chooses the field for all.
            field ??= ChooseField(record, places, file.Name, options);
            Passage passage = (field is null ? null : PassageOf(Find(record, field), new Anchor(line)))
                ?? throw NoText(file.Name, line, record, field, options);
            JsonElement id = JsonLines.Field(record, "id");
            return passage with
            {
                Label = id.ValueKind is JsonValueKind.String or JsonValueKind.Number ? id.ToString() : "",
            };
        });
    }

    private static string[] NamesOf(JsonElement record) => [.. record.EnumerateObject().Select(field => field.Name)];

    /// <summary>The texts of a record, each under the name that a user would give it.</summary>
    private static IEnumerable<(string Name, string Text)> TextsOf(JsonElement record) =>
        record
            .EnumerateObject()
            .SelectMany(field =>
                field.Value.ValueKind == JsonValueKind.Object
                    ? TextsOf(field.Value).Select(inner => ($"{field.Name}.{inner.Name}", inner.Text))
                    : [(field.Name, PassageOf(field.Value, new Anchor(0))?.Text ?? field.Value.ToString())]
            );

    /// <summary>The fields of the records that have been read so far. A fault in those is reported later.</summary>
    private static TextPlace[] PlacesIn(TextInput file, ReadOptions options)
    {
        List<(string Name, string Text)> texts = [];
        using var sample = TextInput.OfText(file.Name, Encoding.UTF8.GetString(file.Sample(TextInput.BlockBytes)));
        try
        {
            foreach ((string, string)[] ofRecord in JsonLines.Read(sample, (record, _) => TextsOf(record).ToArray()))
                texts.AddRange(ofRecord);
        }
        catch (InputException)
        {
            // The sample may end inside a record.
        }

        return
        [
            .. texts.GroupBy(text => text.Name, text => text.Text).Select(one => new TextPlace(one.Key, one, options)),
        ];
    }

    private static string? ChooseField(JsonElement record, TextPlace[] places, string file, ReadOptions options)
    {
        string[] names = NamesOf(record);
        string? usual = names.ElementAtOrDefault(
            ColumnNames.FirstOf(names, Array.ConvertAll(UsualFields, ColumnNames.Simplify))
        );
        TextPlace[] possible = Array.FindAll(places, place =>
            !place.Name.StartsWith("lemma", StringComparison.Ordinal)
        );
        string? chosen = TextPlace.Choose(possible, Array.Find(places, place => place.Name == usual))?.Name ?? usual;
        TextPlace.Show(places, [chosen], options);
        if (chosen is null)
            return null;
        options.Notice?.Invoke(
            $"{file}: the text is in the field {InputException.Quote(chosen)} ({Setting.TextField} chooses another)."
        );
        return chosen;
    }

    private static InputException NoText(
        string file,
        long line,
        JsonElement record,
        string? field,
        ReadOptions options
    ) =>
        new(
            file,
            line,
            $"this record has no text in {(field is null ? "a usual field" : InputException.Quote(field))}. "
                + TextPlace.Offer(TextsOf(record).Select(text => new TextPlace(text.Name, [text.Text], options)))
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
