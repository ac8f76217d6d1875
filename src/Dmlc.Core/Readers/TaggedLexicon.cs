using Dmlc.Dictionaries;
using Dmlc.Formats;
using Dmlc.Formats.Glossed;
using Dmlc.Formats.Plain;
using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Takes each word of a tagged text with the tags that it has there.</summary>
internal sealed class TaggedLexicon() : LexiconFormat("tagged", "the words of a tagged text")
{
    /// <summary>Lines of word and tag are a table already, and are read as one.</summary>
    public override bool Recognises(FileStart start)
    {
        bool Is(TextFormat format) => FormatTable.Text(format).Recognises(start);
        if (start.Markers.Length > 0)
            return ToolboxFormat.HasText(start.Markers) && start.Options.WordColumn is null;
        bool IsSlashed() =>
            !start.HasTab && start.Lines.Any(line => line.Contains(' ')) && LineShapes.AreSlashed(start.Lines);
        return Is(TextFormat.Flextext) || Is(TextFormat.Elan) || Is(TextFormat.Conllu) || IsSlashed();
    }

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        // The builder renames the tags.
        var text = new TaggedText(TaggedText.BesideRawText(options)) { Renaming = null };
        foreach ((string word, string tag) in text.Read([input]).SelectMany(sentence => sentence.Entries).Distinct())
            into.Add(word, tag);
        return Describe();
    }
}
