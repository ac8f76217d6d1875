using System.Text.RegularExpressions;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Formats.Entries;
using Dmlc.Formats.WordLists;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Formats.Lexicons;

/// <summary>Reads a Toolbox lexicon by the markers of the Multi-Dictionary Formatter (MDF).</summary>
internal sealed partial class ToolboxLexicon() : LexiconFormat("toolbox", "MDF markers")
{
    private const int MostMarkersShown = 40;

    /// <summary>The citation form, variants, and the forms of a paradigm.</summary>
    private static readonly HashSet<string> OtherForms =
    [
        .. "lc va a pdv pl sg rd 1s 2s 3s 4s 1d 2d 3d 4d 1p 1i 1e 2p 3p 4p".Split(' '),
    ];

    public override bool Recognises(FileStart start) => start.Markers.Length > 0;

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        string wordMarker = options.WordColumn?.TrimStart('\\') ?? "lx";
        string? tagMarker = options.TagColumn?.TrimStart('\\');
        var lexicon = new FieldLexicon(input.Name);
        FieldLexicon.Entry? entry = null;
        List<string> markers = [];
        foreach (MarkedField field in MarkedFields.Read(input))
        {
            string marker = MarkedFields.BaseOf(field.Marker);
            if (markers.Count < MostMarkersShown && !markers.Contains(field.Marker))
                markers.Add(field.Marker);

            // FieldWorks writes a part of speech in each of its languages, of which the first is taken.
            tagMarker ??= marker is "ps" or "pos" ? field.Marker : null;
            bool startsRecord = field.Marker == wordMarker || (entry is null && marker == wordMarker);
            wordMarker = startsRecord ? field.Marker : wordMarker;
            if (startsRecord || (entry is not null && marker == "se"))
            {
                entry = lexicon.Add(field.Line);
                entry.Forms.AddRange(Plain(field.Value).Split([", ", "; "], StringSplitOptions.TrimEntries));
                lexicon.Name(entry, startsRecord ? field.Value : null);
                entry.Draft = new EntryDraft(Headwords.WithoutNumber(entry.Forms[0]));
                entry.Draft.Variants.AddRange(entry.Forms[1..]);
            }
            else if (entry is not null && field.Value.Length > 0)
            {
                if (field.Marker == tagMarker)
                    entry.Tags.Add(field.Value);
                else
                    AddField(marker, field.Value, entry, lexicon);
                AddToDraft(field, entry.Draft!, entry.Tags);
            }
        }

        if (entry is null || tagMarker is null)
        {
            throw new InputException(
                input.Name,
                $"this Toolbox file has no \\{(entry is null ? wordMarker : "ps")} fields. Its markers are "
                    + $"{InputException.QuoteSome(markers, markers.Count)}. Choose those of the words and their "
                    + $"tags with {Setting.WordColumn} and {Setting.TagColumn}."
            );
        }

        lexicon.AddTo(into, options, mayBeNumbered: true);
        return Describe();
    }

    private static void AddField(string marker, string value, FieldLexicon.Entry entry, FieldLexicon lexicon)
    {
        if (marker == "hm")
        {
            lexicon.Name(entry, entry.Forms[0] + value);
        }
        else if (marker == "mn")
        {
            entry.MainEntries.AddRange([
                value,
                value.Replace(" ", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal),
            ]);
        }
        else if (OtherForms.Contains(marker))
        {
            entry.Forms.AddRange(EntryReader.Variants(Plain(value)));
        }
    }

    private static void AddToDraft(MarkedField field, EntryDraft draft, List<string> categories)
    {
        (string marker, string? category) = (MarkedFields.BaseOf(field.Marker), categories.LastOrDefault());
        if (marker == "lc")
            draft.Citation ??= Plain(field.Value);

        // The field \mr may cut the entry into several morphs, and is then no form of one.
        bool isUnderlyingForm = marker == "mr" && !Morph.WithoutMarks(field.Value).Any(Morph.IsMark);
        if (isUnderlyingForm || marker is "lc" or "va" or "a")
            draft.Variants.AddRange(EntryReader.Forms(Plain(field.Value)));
        else if (OtherForms.Contains(marker))
            draft.Paradigm.AddRange(EntryReader.Forms(Plain(field.Value)).Select(form => (form, category)));
        if (GlossMarker().Match(field.Marker) is not { Success: true } parts)
            return;

        GlossSource source = marker[0] switch
        {
            'g' => GlossSource.Gloss,
            'r' => GlossSource.Reversal,
            _ => GlossSource.Definition,
        };
        string language = parts.Groups["system"].Success ? parts.Groups["system"].Value : "g" + parts.Groups["code"];

        // Each part of speech starts a sense, and a semicolon parts its glosses.
        foreach (string gloss in field.Value.Split(';'))
            draft.Glosses.Add(new DraftGloss(categories.Count, category, language, source, gloss));
    }

    /// <summary>
    /// A gloss, a reversal or a definition in English, the national or the regional language. FieldWorks adds the name
    /// of a writing system.
    /// </summary>
    [GeneratedRegex(@"^(?:[grd](?<code>[enr])|g(?<code>l?)|d(?=_))(?:_(?<system>.+))?$")]
    private static partial Regex GlossMarker();

    /// <summary>
    /// A form without the codes of its font, as in <c>|fv{word}</c>, and without a remark in brackets.
    /// </summary>
    private static string Plain(string value) => Decoration().Replace(value, "");

    [GeneratedRegex(@"\|\w+\{|\}|\bf[a-z]:| \([^()]*\)")]
    private static partial Regex Decoration();
}
