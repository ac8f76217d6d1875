using System.Text;
using System.Xml.Linq;

namespace Dmlc.Tests.Support;

/// <summary>A morph with its marks, such as "-ka".</summary>
public sealed record GlossedMorph(string Form, string Gloss, string Category)
{
    public bool IsStem => !Form.Contains('-');
}

/// <summary>A word with no morphs has not been glossed yet.</summary>
public sealed record GlossedWord(string Text, params GlossedMorph[] Morphs)
{
    public string Tag => Array.Find(Morphs, morph => morph.IsStem)?.Category ?? "";

    public static GlossedWord Of(params GlossedMorph[] morphs) =>
        new(string.Concat(morphs.Select(morph => morph.Form.Trim('-'))), morphs);
}

/// <summary>Writes made-up glossed sentences as FLEx, Toolbox and ELAN would.</summary>
public static class GlossedFiles
{
    public static readonly (string Stem, string Gloss, string Name, string Abbreviation)[] Stems =
    [
        ("tomo", "child", "Noun", "n"),
        ("kapú", "dog", "Noun", "n"),
        ("ŋari", "river", "Noun", "n"),
        ("sela", "see", "Verb", "v"),
        ("wo'ʔe", "carry", "Verb", "v"),
        ("bila", "hear", "Verb", "v"),
        ("ni", "I", "Pronoun", "pro"),
        ("sɔ̃", "you", "Pronoun", "pro"),
    ];

    /// <summary>
    /// Each has a pronoun, a verb and a noun, of which about one in <paramref name="bareOneIn"/> is bare.
    /// </summary>
    public static GlossedWord[][] Sentences(Random random, int count, int bareOneIn = int.MaxValue)
    {
        GlossedWord Word(string category)
        {
            var stems = Array.FindAll(Stems, stem => stem.Abbreviation == category);
            (string form, string gloss, _, _) = stems[random.Next(stems.Length)];
            GlossedMorph[] prefix = category == "v" && random.Next(2) == 0 ? [new("mé-", "PST-", "tns-")] : [];
            GlossedMorph[] suffix = category == "n" && random.Next(2) == 0 ? [new("-ka", "-PLURAL", "-num")] : [];
            var word = GlossedWord.Of([.. prefix, new(form, gloss, category), .. suffix]);
            return random.Next(bareOneIn) == 0 ? new GlossedWord(word.Text) : word;
        }

        return [.. Enumerable.Range(0, count).Select(_ => new[] { Word("pro"), Word("v"), Word("n") })];
    }

    public static string Raw(GlossedWord[][] sentences) =>
        string.Concat(sentences.Select(words => string.Join(' ', words.Select(word => word.Text)) + " .\n"));

    /// <summary>The stems under the full names of their categories.</summary>
    public static string Lift() =>
        new XElement(
            "lift",
            Stems.Select(stem => new XElement(
                "entry",
                new XElement("lexical-unit", Form(stem.Stem)),
                new XElement("sense", new XElement("grammatical-info", new XAttribute("value", stem.Name)))
            ))
        ).ToString();

    /// <summary>The stems and the two affixes, with their glosses.</summary>
    public static string ToolboxLexicon() =>
        string.Concat(Stems.Select(stem => $"\\lx {stem.Stem}\n\\ps {stem.Abbreviation}\n\\ge {stem.Gloss}\n"))
        + "\\lx mé-\n\\ge PST\n\\lx -ka\n\\ge PLURAL\n";

    public static string Ranges(params (string Name, string Abbreviation)[] categories) =>
        new XElement(
            "lift-ranges",
            new XElement(
                "range",
                new XAttribute("id", "grammatical-info"),
                categories.Select(category => new XElement(
                    "range-element",
                    new XAttribute("id", category.Name),
                    new XElement("abbrev", Form(category.Abbreviation))
                ))
            )
        ).ToString();

    public static string Flextext(GlossedWord[][] sentences)
    {
        static XElement Item(string type, string text) => new("item", new XAttribute("type", type), text);
        static XElement Morph(GlossedMorph morph) =>
            new("morph", Item("txt", morph.Form), Item("gls", morph.Gloss), Item("msa", morph.Category));
        static XElement Word(GlossedWord word) =>
            new("word", Item("txt", word.Text), new XElement("morphemes", word.Morphs.Select(Morph)));
        IEnumerable<XElement> phrases = sentences.Select(words => new XElement(
            "phrase",
            new XElement("words", words.Select(Word), new XElement("word", Item("punct", ".")))
        ));
        return new XElement("document", new XElement("interlinear-text", new XElement("phrases", phrases))).ToString();
    }

    /// <summary>It wraps after the second word, and aligns by bytes or by characters.</summary>
    public static string Toolbox(GlossedWord[][] sentences, bool byBytes = true)
    {
        int Width(string text) => byBytes ? Encoding.UTF8.GetByteCount(text) : text.Length;
        string Bundle(GlossedWord[] words)
        {
            string[] lines = ["", "", "", ""];
            void Align(Range some)
            {
                int width = lines[some].Max(Width);
                for (int line = some.Start.Value; line < lines.Length; line++)
                    lines[line] += new string(' ', width - Width(lines[line]));
            }

            foreach (GlossedWord word in words)
            {
                lines[0] += word.Text + (words.Length == 1 ? ". " : " ");
                foreach (GlossedMorph morph in word.Morphs)
                {
                    lines[1] += morph.Form + " ";
                    lines[2] += morph.Gloss + " ";
                    lines[3] += morph.Category + " ";
                    Align(1..);
                }

                Align(0..);
            }

            return $"\\tx {lines[0]}\n\\mb {lines[1]}\n\\ge {lines[2]}\n\\ps {lines[3]}\n\n";
        }

        return string.Concat(
            sentences.Select((words, at) => $"\\ref {at + 1}\n{Bundle(words[..2])}{Bundle(words[2..])}")
        );
    }

    /// <summary>Each tier has its annotations backwards, so that only their links give the order.</summary>
    public static string Elan(GlossedWord[][] sentences)
    {
        var file = new ElanFile();
        foreach ((int at, GlossedWord[] words) in sentences.Index())
        {
            string text = string.Join(' ', words.Select(word => word.Text)) + ".";
            string utterance = file.Timed("tx@A", text, at * 1000, (at * 1000) + 900);
            string[] written = text.Split(' ');
            foreach ((GlossedWord word, string id) in words.Zip(file.Parts("wd@A", utterance, written)))
            {
                string[] forms = [.. word.Morphs.Select(morph => morph.Form)];
                foreach ((GlossedMorph morph, string morphId) in word.Morphs.Zip(file.Parts("mb@A", id, forms)))
                {
                    file.Say("ge@A", morphId, morph.Gloss);
                    file.Say("ps@A", morphId, morph.Category);
                }
            }
        }

        return file.ToString();
    }

    private static XElement Form(string text) => new("form", new XAttribute("lang", "x"), new XElement("text", text));
}
