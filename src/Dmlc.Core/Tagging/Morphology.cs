using Dmlc.Documents;
using Dmlc.Glossing;
using Dmlc.Lexical;
using Dmlc.Lexical.Inflection;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>
/// Gives the possible analyses of a form. This is the one seam between a model and whatever knows its words: a word
/// list with its learned rules, or an analyser whose readings come with the text. It is immutable.
/// </summary>
internal abstract class Morphology
{
    /// <summary>The endings and beginnings that it has learned, if any.</summary>
    public virtual IReadOnlyList<LearnedRule> Rules => [];

    /// <summary>The tags that it keeps for marks and for numbers.</summary>
    public virtual KindTags Kinds => KindTags.None;

    /// <summary>The tags of a plain word that the model lacks, each with its share.</summary>
    public virtual void Guess(Model model, WordUse word, Guess into) =>
        model.Guesser.Guess(word.Text, word.Count, model.Words, into);

    /// <summary>The dictionary's word that a plain token is, or is likely a form of; null if there is none.</summary>
    public virtual string? LemmaOf(Model model, TokenReading token) =>
        token.IsListedIn(model) ? model.Words.Spellings.Text(token.Word) : null;

    /// <summary>What it has learned of morphemes, if anything. A token's lemma then depends on its sentence.</summary>
    public virtual Glosser? Glosser => null;

    /// <summary>Those of the FieldWorks project that it learned from, if it did.</summary>
    public WritingSystems WritingSystems =>
        Array.Find(Glosser?.Inventory.All ?? [], one => one.Listing.Systems.Forms is not null)?.Listing.Systems
        ?? WritingSystems.Unknown;

    /// <summary>Makes one thread's glosser of tagged sentences.</summary>
    /// <param name="model">The model that tags them.</param>
    /// <param name="detail">What is wanted beside the likeliest analysis.</param>
    public virtual ITokenGlosser NewGlosser(Model model, GlossDetail detail) => new StemAndEnding(model);

    /// <summary>The same for a model that has been given more entries.</summary>
    public virtual Morphology Over(WordList words) => this;

    /// <summary>Refuses a kind of text that it cannot analyse.</summary>
    /// <exception cref="InputException">The model was trained on the other kind.</exception>
    public abstract void Require(Model model, TokenKind text);

    /// <summary>Refuses or warns of an output that it cannot give.</summary>
    /// <exception cref="InputException">The options ask for what it does not have.</exception>
    public abstract void CheckOutput(Model model, OutputOptions output, Action<string>? notice);

    /// <summary>How texts must be read for it.</summary>
    public virtual ReadOptions ReadingOf(ReadOptions options) => options;

    /// <summary>Makes one thread's tagger of the kind of text that it was trained on.</summary>
    public abstract ITokenTagger NewTagger(Model model, Detail detail);

    /// <summary>Makes one thread's source of analyses for a person to choose from.</summary>
    public virtual ISuggester NewSuggester(Model model) => new WordSuggester(model);

    /// <summary>The analyses that come with a token of the text. Only an analyser's unit has any.</summary>
    public virtual string[] ReadingsOf(string token) => [];

    /// <summary>Whether an answer with this tag could change what is written for a token of the text.</summary>
    public virtual bool CanTake(string token, string tag) => true;

    /// <summary>Makes one thread's share of the work of tagging a file and writing it out.</summary>
    public abstract IBlockWorker NewWriter(Model model, TaggedFile file);

    /// <summary>Adds what it has learned to the model file.</summary>
    public abstract void Write(SectionWriter sections);
}

/// <summary>Gives the tokens of tagged sentences their morphemes, on one thread.</summary>
internal interface ITokenGlosser
{
    /// <param name="sentence">What the model made of each token.</param>
    /// <param name="translations">Its free translations, if it has any.</param>
    /// <param name="into">Gets the analysis of each token.</param>
    void Gloss(ReadOnlySpan<TokenReading> sentence, IReadOnlyList<Translation> translations, Span<TokenGloss> into);
}

/// <summary>
/// Tags blocks of words or of an analyser's units on one thread, and says what it made of each token.
/// </summary>
internal interface ITokenTagger
{
    /// <summary>The tags of the last block. A unit's tag is the coarse one of its chosen reading.</summary>
    DecodedTags Decoded { get; }

    void Tag(TextBlock block);

    /// <summary>
    /// All that was chosen for a token, as its text would write it. It is null if there was no choice.
    /// </summary>
    string? AnalysisOf(int token);

    /// <summary>A token's word, without a capital that says nothing.</summary>
    string WordOf(int token, string written);

    bool IsGuessed(int token);

    /// <summary>Whether no answer could change what is written for it.</summary>
    bool IsSettled(int token);
}
