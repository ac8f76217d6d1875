using System.Text.Json;
using Dmlc.Dictionaries;
using Dmlc.Formats.WordLists;
using Dmlc.Input;
using Dmlc.Settings;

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
        .. "table-tags inflection-template class romanization transliteration auxiliary classifier counter".Split(' '),
        .. "root phonetic transcription pinyin bopomofo eumhun error-unrecognized-form also".Split(' '),
    ];

    private static readonly char[] FootnoteMarks = [.. "*^△†"];

    /// <summary>Tags of items that are derived words, each with the part of speech that such a word has.</summary>
    private static readonly Dictionary<string, string> Derived = new()
    {
        ["adverb"] = "adv",
        ["adjective"] = "adj",
        ["noun"] = "noun",
        ["abstract-noun"] = "noun",
        ["demonym"] = "noun",
        ["agent"] = "noun",
        ["verb"] = "verb",
    };

    public override bool Recognises(FileStart start) => JsonLines.Recognises(start.Bytes);

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        (string wordField, string tagField) = (options.WordColumn ?? "word", options.TagColumn ?? "pos");
        SortedSet<string> languages = new(StringComparer.Ordinal);
        string[]? firstFields = null;
        bool AddRecord(JsonElement record, long line)
        {
            firstFields ??= [.. record.EnumerateObject().Select(field => field.Name)];
            (string word, string tag) = (Text(record, wordField), Text(record, tagField));
            if (word.Length == 0 || tag.Length == 0 || NoWords.Contains(tag))
            {
                bool isRedirect = Text(record, "redirect").Length > 0;
                UnusedCause cause =
                    isRedirect || NoWords.Contains(tag) ? UnusedCause.NoWord
                    : word.Length == 0 ? UnusedCause.NoForm
                    : UnusedCause.NoTag;
                into.EndRecord(isRedirect ? Text(record, "title") : word, line, cause);
                return false;
            }

            languages.Add(Text(record, "lang_code"));
            into.Add(word, tag);
            foreach ((string form, string? derivedTag) in FormsOf(word, record))
            {
                // A derived word's own part of speech is known only in Wiktextract's names.
                if (derivedTag is null || options.TagColumn is null)
                    into.Add(form, derivedTag ?? tag);
            }

            into.EndRecord(word, line);
            return true;
        }

        int added = JsonLines.Read(input, AddRecord).Count(wasAdded => wasAdded);
        if (added == 0)
        {
            throw new InputException(
                input.Name,
                $"no record has a word in {InputException.Quote(wordField)} and a tag in "
                    + $"{InputException.Quote(tagField)}. The first one's fields are "
                    + $"{InputException.QuoteSome(firstFields ?? [])}. "
                    + $"Choose with {Setting.WordColumn} and {Setting.TagColumn}."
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

    private static bool IsInLatinLetters(string word) => word.Any(char.IsAsciiLetter);

    /// <summary>The tables of such a word may repeat each form in Latin letters, with nothing to say so.</summary>
    private static bool HasRomanization(JsonElement record) =>
        JsonLines
            .ItemsOf(JsonLines.Field(record, "forms"))
            .SelectMany(item => JsonLines.ItemsOf(JsonLines.Field(item, "tags")))
            .Any(tag => JsonLines.TextOf(tag) == "romanization");

    /// <summary>
    /// Each form, with its own part of speech if it is a derived word. A form of several words, such as "more magical",
    /// belongs only to a headword that has several. The marks of stress and length stay, since only the text can show
    /// which of them it writes.
    /// </summary>
    private static IEnumerable<(string Form, string? DerivedTag)> FormsOf(string word, JsonElement record)
    {
        foreach (JsonElement item in JsonLines.ItemsOf(JsonLines.Field(record, "forms")))
        {
            string form = Text(item, "form").TrimEnd(FootnoteMarks);
            string[] tags =
            [
                .. JsonLines.ItemsOf(JsonLines.Field(item, "tags")).Select(JsonLines.TextOf).OfType<string>(),
            ];
            if (tags.Any(NoForms.Contains) || form.Count(' ') > word.Count(' '))
                continue;

            // In a table of inflection, such a tag only says how a participle or the like is used.
            bool isInTable = Text(item, "source").Length > 0 && tags.Length > 1;
            string? derivedTag = isInTable
                ? null
                : tags.Select(Derived.GetValueOrDefault).FirstOrDefault(tag => tag is { });
            bool isRomanized = IsInLatinLetters(form) && !IsInLatinLetters(word) && Text(item, "source").Length > 0;
            if (form.Any(char.IsLetter) && !Headwords.IsBound(form) && !(isRomanized && HasRomanization(record)))
                yield return (form, derivedTag);
        }
    }
}
