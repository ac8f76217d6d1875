namespace Dmlc.Benchmarks.Tuning;

/// <summary>
/// A syntactic word of a treebank. A missing lemma is the form, and a missing fine tag is the universal one.
/// </summary>
internal sealed record TreebankWord(string Form, string Lemma, string Tag, string FineTag);

/// <summary>The sentences of all CoNLL-U files in a folder that is named as UD's are: UD_Language-Name.</summary>
internal sealed record Treebank(string Language, TreebankWord[][] Sentences)
{
    private const int MostTokens = 60_000;

    public static Treebank Load(string folder)
    {
        List<TreebankWord[]> sentences = [];
        List<TreebankWord> words = [];
        int tokens = 0;
        IEnumerable<string> files = Directory.GetFiles(folder, "*.conllu").Order(StringComparer.Ordinal);
        foreach (string line in files.SelectMany(File.ReadLines).TakeWhile(_ => tokens < MostTokens))
        {
            if (line.Split('\t') is [var id, var form, var lemma, var tag, var fine, ..] && id.All(char.IsAsciiDigit))
            {
                form = form.Replace(' ', '_');
                words.Add(new(form, lemma == "_" ? form : lemma.Replace(' ', '_'), tag, fine == "_" ? tag : fine));
            }
            else if (line.Length == 0 && words.Count > 0)
            {
                sentences.Add([.. words]);
                tokens += words.Count;
                words.Clear();
            }
        }

        return new Treebank(Path.GetFileName(folder).Split('-')[0].Replace("UD_", ""), [.. sentences]);
    }
}
