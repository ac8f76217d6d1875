using Dmlc.Dictionaries;
using Dmlc.Formats;
using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Takes each word of a tagged text with the tags that it has there.</summary>
internal sealed class TaggedLexicon() : LexiconFormat("tagged", "the words of a tagged text")
{
    public override bool Recognises(FileStart start) => FormatTable.Texts.Any(text => text.ServesAsDictionary(start));

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        // The builder renames the tags.
        var text = new TaggedText(TaggedText.BesideRawText(options)) { Renaming = null };
        foreach ((string word, string tag) in text.Read([input]).SelectMany(sentence => sentence.Entries).Distinct())
            into.Add(word, tag);
        return Describe();
    }
}
