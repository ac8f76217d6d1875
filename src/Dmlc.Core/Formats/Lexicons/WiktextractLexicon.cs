using System.Globalization;
using System.Text;
using System.Text.Json;
using Dmlc.Dictionaries;
using Dmlc.Formats.WordLists;
using Dmlc.Input;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Reads Wiktextract's JSON Lines, as kaikki.org has them: each word and its listed forms, with its part of speech.
/// </summary>
internal sealed class WiktextractLexicon() : LexiconFormat("wiktextract", "JSON Lines")
{
    /// <summary>Values of <c>pos</c> that are no class of words.</summary>
    private static readonly HashSet<string> NoWords =
    [
        .. "prefix suffix infix interfix circumfix affix root combining_form character syllable romanization".Split(
            ' '
        ),
        .. "hard-redirect soft-redirect".Split(' '),
    ];

    /// <summary>Tags of items in <c>forms</c> that describe the table, or name another word.</summary>
    private static readonly HashSet<string> NoForms =
    [
        .. "table-tags inflection-template class romanization transliteration auxiliary classifier".Split(' '),
    ];

    public override bool Recognises(FileStart start) => JsonLines.Recognises(start.Bytes);

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        (string wordField, string tagField) = (options.WordColumn ?? "word", options.TagColumn ?? "pos");
        SortedSet<string> languages = new(StringComparer.Ordinal);
        (int read, int skipped) = (0, 0);
        string[]? firstFields = null;
        bool AddRecord(JsonElement record, long line)
        {
            firstFields ??= [.. record.EnumerateObject().Select(field => field.Name)];
            (string word, string tag) = (Text(record, wordField), Text(record, tagField));
            if (word.Length == 0 || tag.Length == 0 || NoWords.Contains(tag))
                return false;
            languages.Add(Text(record, "lang_code"));
            foreach (string form in FormsOf(word, record).Prepend(word))
                into.Add(form, tag);
            return true;
        }

        foreach (bool wasAdded in JsonLines.Read(input, AddRecord))
            (read, skipped) = wasAdded ? (read + 1, skipped) : (read, skipped + 1);

        if (read == 0)
        {
            throw new InputException(
                input.Name,
                $"no record has a word in {InputException.Quote(wordField)} and a tag in "
                    + $"{InputException.Quote(tagField)}. The first one's fields are "
                    + $"{InputException.QuoteSome(firstFields ?? [])}. "
                    + $"Choose with {Setting.WordColumn} and {Setting.TagColumn}."
            );
        }

        if (skipped > 0)
        {
            options.Notice?.Invoke(
                $"{input.Name}: skipped {skipped:N0} records that are affixes, redirects or letters, or have no tag."
            );
        }

        languages.Remove("");
        if (languages.Count > 1)
        {
            options.Notice?.Invoke(
                $"warning: {input.Name} mixes the languages {InputException.QuoteSome(languages, 5)}. "
                    + "Give the file of one language."
            );
        }

        return Describe();
    }

    private static string Text(JsonElement record, string field) =>
        JsonLines.TextOf(JsonLines.Field(record, field))?.Trim() is { } text && !text.Any(char.IsControl) ? text : "";

    /// <summary>A form of several words, such as "more magical", belongs only to a headword that has several.</summary>
    private static IEnumerable<string> FormsOf(string word, JsonElement record)
    {
        (string Form, string?[] Tags)[] listed =
        [
            .. JsonLines
                .ItemsOf(JsonLines.Field(record, "forms"))
                .Select(item =>
                    (
                        Text(item, "form"),
                        JsonLines.ItemsOf(JsonLines.Field(item, "tags")).Select(JsonLines.TextOf).ToArray()
                    )
                ),
        ];

        // Wiktionary marks stress and length on the canonical form and in its tables, though texts do not.
        HashSet<char> teachingMarks =
        [
            .. listed
                .Where(item => item.Tags.Contains("canonical"))
                .SelectMany(item => MarksOf(item.Form))
                .Except(MarksOf(word)),
        ];
        return listed
            .Where(item =>
                !item.Tags.Any(tag => NoForms.Contains(tag ?? "")) && item.Form.Count(' ') <= word.Count(' ')
            )
            .Select(item =>
                teachingMarks.Count == 0
                    ? item.Form
                    : string.Concat(Decomposed(item.Form).Where(character => !teachingMarks.Contains(character)))
            )
            .Where(form => form.Any(char.IsLetter) && !Headwords.IsBound(form));
    }

    private static IEnumerable<char> MarksOf(string word) =>
        Decomposed(word).Where(character => char.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark);

    private static string Decomposed(string word) => Normalization.Compose(word, NormalizationForm.FormD);
}
