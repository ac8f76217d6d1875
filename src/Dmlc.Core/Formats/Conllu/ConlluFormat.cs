using Dmlc.Documents;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Formats.Conllu;

/// <summary>CoNLL-U, the format of Universal Dependencies.</summary>
internal sealed class ConlluFormat() : SentenceFormat("conllu")
{
    /// <summary>Counted from FORM.</summary>
    private const int LemmaCell = 1,
        FeaturesCell = 4,
        MiscCell = 8;

    public override FormatWriter Writer =>
        new(Name, (tokens, trace) => new ConlluFormatter(tokens, trace))
        {
            NewRewriter = tokens => new ConlluRewriter(tokens),
            MayReplaceInput = true,
            IsTraced = true,
            Extensions = [".conllu", ".conll"],
            DoubtTags = UniversalTags.Doubt,
        };

    public override string RemedyForNoTags => $"Fill them in, or choose the other column with {Setting.Column}.";

    /// <summary>By the file's name, or by a tenth of its lines, since comments may outnumber the words.</summary>
    public override bool Recognises(FileStart start)
    {
        static bool IsWordRow(string line) =>
            line.Count('\t') >= 6 && char.IsAsciiDigit(line[0]) && line.Contains("\t_", StringComparison.Ordinal);
        static bool IsOwnLine(string line) => IsWordRow(line) || line.StartsWith("# sent_id", StringComparison.Ordinal);
        return start.HasExtension(".conllu", ".conllu.gz") || start.HasTenths(1, IsOwnLine);
    }

    public override bool ServesAsDictionary(FileStart start) => Recognises(start);

    public override BlockParser NewParser(ParserSetup setup) => new ConlluParser(setup.Options.Column);

    protected override Passage PassageOf(TextBlock block, Extent sentence, LineCounter lines)
    {
        const string Translated = "text_";
        Dictionary<string, string> comments = CommentsBefore(block, sentence);
        IEnumerable<Translation> translations =
            from comment in comments
            where comment.Key.StartsWith(Translated, StringComparison.Ordinal)
            select new Translation(comment.Key[Translated.Length..], comment.Value);
        return base.PassageOf(block, sentence, lines) with
        {
            Label = comments.GetValueOrDefault("sent_id", ""),
            Speaker = comments.GetValueOrDefault("speaker") ?? comments.GetValueOrDefault("speaker_id"),
            Translations = [.. translations],
        };
    }

    protected override Token TokenOf(TextBlock block, int token, Anchor anchor)
    {
        int position = block.Words[token].Start;
        block.NextLine(ref position, out Extent fromForm);
        string[] cells = block.String(fromForm).Split('\t');
        string[] misc = cells[MiscCell].Trim().Split('|');
        string? Item(string prefix) =>
            Array.Find(misc, item => item.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];
        var analysis = new Analysis
        {
            Tag = Analysis.Filled(block.String(block.Tags[token])),
            Lemma = Analysis.Filled(cells[LemmaCell]),
            Features = Analysis.Filled(cells[FeaturesCell]),
            Gloss = Analysis.Filled(Item("Gloss=")),
            Morphs = Item("MSeg=") is { } forms ? MorphCell.MorphsOf([new MorphCell(forms, Item("MGloss="))]) : [],
        }.WithLemmaAsHeadword();
        var word = new Token(cells[0], anchor);
        return misc.Contains(ConlluFormatter.GuessMark)
            ? word with { Guessed = analysis }
            : word with { Approved = analysis };
    }

    /// <summary>The lines such as <c># sent_id = 12</c> between a sentence and the one before it.</summary>
    private static Dictionary<string, string> CommentsBefore(TextBlock block, Extent sentence)
    {
        int start = sentence.Start == 0 ? 0 : block.Words[sentence.Start - 1].End;
        string between = block.String(Extent.Between(start, block.Words[sentence.Start].Start));
        Dictionary<string, string> comments = [];
        foreach (string line in between.Split('\n'))
        {
            if (line.StartsWith('#') && line[1..].Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                comments[key] = value;
        }

        return comments;
    }
}
