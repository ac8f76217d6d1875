using Dmlc.Lexical;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>A word list, and the rules by which the words that it lacks follow from those that it has.</summary>
/// <param name="inflections">Each tag's endings and beginnings. Only the default method learns them.</param>
/// <param name="newWords">Without this, a new word has the guesser's tags and shares as they are.</param>
internal sealed class WordListMorphology(Inflections? inflections, NewWords? newWords) : Morphology
{
    /// <summary>A list with no rules, as the published methods have it.</summary>
    public static WordListMorphology Plain { get; } = new(inflections: null, newWords: null);

    public override IReadOnlyList<LearnedRule> Rules => inflections?.Rules ?? [];

    public override KindTags Kinds => newWords?.Kinds ?? KindTags.None;

    public static WordListMorphology Read(SectionReader sections, WordList words, int tagCount) =>
        new(
            sections.Optional("inflections", 1, (input, _) => Inflections.Read(input, words)),
            sections.Optional("new-words", 1, (input, _) => NewWords.Read(input, tagCount))
        );

    public override void Write(SectionWriter sections)
    {
        if (inflections is not null)
            sections.Add("inflections", 1, inflections.Write);
        if (newWords is not null)
            sections.Add("new-words", 1, newWords.Write);
    }

    public override void Guess(Model model, WordUse word, Guess into)
    {
        if (newWords is null)
            base.Guess(model, word, into);
        else
            newWords.Guess(word, model.Words, model.Guesser, inflections, into);
    }

    public override string? LemmaOf(Model model, TokenReading token)
    {
        if (token.Unseen is { IsByKind: true } markOrNumber)
            return markOrNumber.Use.Text;
        if (token.IsListedIn(model) || inflections is null)
            return base.LemmaOf(model, token);

        // The model does not keep where a word of its text stood. Taken as opening, a capitalised one may have any
        // headword.
        WordList words = model.Words;
        WordUse use =
            token.Unseen?.Use
            ?? new WordUse(words.Spellings.Text(token.Word), model.Summary.CountOf(token.Word), OnlyOpens: true);
        int lower = words.Spellings.Find(words.Casing.Lower(use.Text));
        bool isLowerListed = lower >= 0 && words.Sources[lower] is not (WordSource.Guessed or WordSource.OnlyAnswered);
        bool onlyHasCapital = isLowerListed && words.Entries.Find(lower, token.Tag) >= 0;
        int headword = onlyHasCapital ? lower : inflections.HeadwordOf(use, token.Tag);
        if (headword >= 0)
            return words.Spellings.Text(headword);
        return token.IsOnlyAnsweredIn(model) ? use.Text : null;
    }

    public override Morphology Over(WordList words) => new WordListMorphology(inflections?.Over(words), newWords);

    public override void Require(Model model, TokenKind text)
    {
        if (text == TokenKind.Word)
            return;
        string remedy = Setting.AreFlags ? "dmlc train analysed.txt --model FILE" : "Trainer.TrainOnAnalyses";
        throw new InputException(
            model.Name,
            "this model was not trained on an analyser's output, such as an Apertium stream, so it cannot "
                + $"tag or score one. Train one with: {remedy}."
        );
    }

    public override void CheckOutput(Model model, OutputOptions output, Action<string>? notice)
    {
        if (output.IsForUnits)
            Require(model, TokenKind.Unit);
        if (output.Glosses)
        {
            notice?.Invoke(
                "warning: this model knows no glosses, so words are only cut into a stem and an ending. Train it with "
                    + $"the default method, on a lexicon that has glosses or on glossed text in {Setting.Tagged}."
            );
        }

        if (output.Lemmas && inflections is null)
        {
            notice?.Invoke(
                "warning: this model has learned no endings, so only listed words get a lemma. "
                    + "Train it again with the default method."
            );
        }
    }

    public override ITokenTagger NewTagger(Model model, Detail detail) => new BlockTagger(model, detail);

    public override IBlockWorker NewWriter(Model model, TaggedFile file) => new TaggedWriter(model, file);
}
