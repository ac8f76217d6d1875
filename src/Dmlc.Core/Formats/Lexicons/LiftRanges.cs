using System.Xml.Linq;
using Dmlc.Dictionaries;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons;

/// <summary>
/// Reads the list of a project's categories, in which each has its names and abbreviations in several languages.
/// FieldWorks writes it to a ranges file beside the lexicon, and other programs into the lexicon's header.
/// </summary>
internal static class LiftRanges
{
    public const string Root = "lift-ranges";

    /// <summary>The header names this file too, but by a path on the computer that exported it.</summary>
    public static void ReadBeside(string lexiconPath, ReadOptions options, CategoryNames into)
    {
        string path = Path.ChangeExtension(lexiconPath, "." + Root);
        if (!File.Exists(path))
            return;
        using var input = TextInput.Open(path, options.Encoding, mayBeQuiet: false);
        Read(input, into);
    }

    public static void Read(TextInput input, CategoryNames into)
    {
        using var xml = new XmlInput(input);
        while (xml.Read())
            ReadIfCategories(xml, into);
    }

    /// <summary>Reads the range that starts here, if it is that of the categories.</summary>
    public static void ReadIfCategories(XmlInput xml, CategoryNames into)
    {
        if (!xml.IsStartOf("range") || xml.Node.GetAttribute("id") != "grammatical-info")
            return;
        foreach (XElement category in xml.ReadElement().Elements("range-element"))
        {
            IEnumerable<XElement> names = category.Elements("abbrev").Concat(category.Elements("label"));
            string id = (string?)category.Attribute("id") ?? "";
            into.AddSynonyms([id, .. names.Elements("form").Elements("text").Select(text => text.Value)]);
        }
    }
}
