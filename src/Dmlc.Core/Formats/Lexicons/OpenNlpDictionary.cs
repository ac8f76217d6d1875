using System.Xml.Linq;
using Dmlc.Dictionaries;
using Dmlc.Input;

namespace Dmlc.Formats.Lexicons;

/// <summary>Reads Apache OpenNLP's <c>&lt;entry tags="JJ VB"&gt;&lt;token&gt;…</c> dictionaries.</summary>
internal sealed class OpenNlpDictionary() : LexiconFormat("opennlp", "XML")
{
    public override bool Recognises(FileStart start) => start.XmlRoot == "dictionary";

    public override string Read(TextInput input, ReadOptions options, DictionaryBuilder into)
    {
        using var xml = new XmlInput(input);
        bool anyCase = false;
        while (xml.Read())
        {
            if (xml.IsStartOf("dictionary"))
            {
                anyCase = string.Equals(
                    xml.Node.GetAttribute("case_sensitive")?.Trim(),
                    "false",
                    StringComparison.OrdinalIgnoreCase
                );
            }

            if (!xml.IsStartOf("entry"))
                continue;

            XElement entry = xml.ReadElement();
            string[] tags = Parts((string?)entry.Attribute("tags") ?? "");
            string word = string.Join(' ', entry.Elements("token").SelectMany(token => Parts(token.Value)));
            if (tags.Length == 0 || word.Length == 0)
            {
                throw new InputException(
                    input.Name,
                    XmlInput.LineOf(entry),
                    "this entry lacks its tags or its token. Write <entry tags=\"NN VB\"><token>word</token></entry>."
                );
            }

            foreach (string tag in tags)
                into.Add(word, tag, anyCase: anyCase);
            into.EndRecord(word, XmlInput.LineOf(entry));
        }

        return Describe();
    }

    private static string[] Parts(string text) =>
        text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
