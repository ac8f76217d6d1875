using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Settings;

namespace Dmlc.Formats.Markup;

/// <summary>TEI, or any other XML whose elements hold running text.</summary>
internal sealed class XmlFormat() : PassageFormat("xml")
{
    public override bool Recognises(FileStart start) =>
        WhyNoText(start) is { } problem ? throw new InputException(start.Name, problem) : MarkupSigns.AreIn(start);

    public override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options) =>
        XmlWalk.Read(file, options);

    /// <summary>The text of every element would be nonsense in these files, so the user must name one.</summary>
    private static string? WhyNoText(FileStart start) =>
        start.XmlRoot switch
        {
            "lift" or "lift-ranges" or "dictionary" when start.Options.TextField is null =>
                "this is a dictionary, where a text is needed. Give it as the dictionary, or name an element "
                    + $"that holds sentences with {Setting.TextField}.",
            "tmx" or "xliff" when start.Options.TextField is null =>
                "this file of translations has several languages. "
                    + $"Export one as text, or name its element with {Setting.TextField}.",
            var root => UnreadFormats.OfXml(root),
        };
}
