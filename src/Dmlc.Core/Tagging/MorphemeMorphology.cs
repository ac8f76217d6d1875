using Dmlc.Glossing;
using Dmlc.Lexical;
using Dmlc.Lexical.Inflection;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>A lexicon of stems and affixes. Its word list still has its say on the tags.</summary>
/// <param name="list">The rules of the lexicon's free words.</param>
/// <param name="glosser">What was learned of its morphemes.</param>
internal sealed class MorphemeMorphology(Morphology list, Glosser glosser) : Morphology
{
    private const string Section = "morphemes";

    private OpenWord?[]? ofWords;

    public override IReadOnlyList<LearnedRule> Rules => list.Rules;

    public override KindTags Kinds => list.Kinds;

    public override Glosser Glosser => glosser;

    /// <summary>It is just the list if the model has no morphemes.</summary>
    public static Morphology Read(SectionReader sections, Morphology list, Casing casing) =>
        sections.Optional(Section, 1, (input, _) => Glosser.Read(input, casing)) is { } glosser
            ? new MorphemeMorphology(list, glosser)
            : list;

    public override void Write(SectionWriter sections)
    {
        list.Write(sections);
        sections.Add(Section, 1, glosser.Write);
    }

    public override void Guess(Model model, WordUse word, Guess into)
    {
        list.Guess(model, word, into);
        bool isTaggedByKind = Kinds.Of(WordKinds.Of(word.Text)).Length > 0;
        if (MorphemeTags.HaveSay(glosser) && !isTaggedByKind && Glosser.Takes(word.Text))
            MorphemeTags.Blend(model, glosser, word, into);
    }

    public override string? LemmaOf(Model model, TokenReading token) => list.LemmaOf(model, token);

    public override ITokenGlosser NewGlosser(Model model, GlossDetail detail) =>
        new MorphemeGlosser(model, glosser, ofWords ??= new OpenWord?[model.Words.Count], detail);

    public override Morphology Over(WordList words) => new MorphemeMorphology(list.Over(words), glosser);

    public override void Require(Model model, TokenKind text) => list.Require(model, text);

    public override void CheckOutput(Model model, OutputOptions output, Action<string>? notice) =>
        list.CheckOutput(model, output with { Glosses = false, Keep = output.Glosses ? null : output.Keep }, notice);

    public override ITokenTagger NewTagger(Model model, Detail detail) => list.NewTagger(model, detail);

    public override IBlockWorker NewWriter(Model model, TaggedFile file) => list.NewWriter(model, file);
}
