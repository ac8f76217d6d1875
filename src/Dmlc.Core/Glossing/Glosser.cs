using Dmlc.Glossing.Words;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Glossing;

/// <summary>All that a model needs to cut words into morphemes and gloss them. Any threads may share it.</summary>
/// <param name="Choices">Gives the analyses of a word.</param>
/// <param name="Context">Chooses among them.</param>
/// <param name="Casing">How words are put into lower case.</param>
internal sealed record Glosser(WordChoices Choices, ContextModel Context, Casing Casing)
{
    public WordModel Words => Choices.Words;

    public Inventory Inventory => Words.Inventory;

    public bool HasGlossedText { get; } = Choices.Words.Approved.Any();

    public Phrases Phrases => field ??= new Phrases(Words);

    /// <summary>Punctuation and symbols have no morphemes.</summary>
    public static bool Takes(string token) => WordKinds.Of(token) != WordKind.Mark;

    public static Glosser Read(BinaryInput input, Casing casing)
    {
        var words = WordModel.Read(input);
        return new Glosser(new WordChoices(words), ContextModel.Read(input), casing);
    }

    public void Write(BinaryOutput output)
    {
        Words.Write(output);
        Context.Write(output);
    }

    /// <summary>Whether the glossed text has a word.</summary>
    public bool HasApproved(string word) => Words.ParsesOf(Casing.Lower(word)) is [{ IsApproved: true }, ..];

    /// <summary>
    /// A word is a name if the training text has it or its start as one, or if it has a capital inside a sentence.
    /// </summary>
    public OpenWord Open(WordUse word)
    {
        string lower = Casing.Lower(word.Text);
        bool hasCapital = Casing.IsCapitalised(word.Text);
        bool isName = Words.IsName(lower) || (hasCapital && (!word.OnlyOpens || Words.NameEnds(new(lower)).Any()));
        return new OpenWord(word.Text, isName, Choices.Of(lower, isName), Inventory)
        {
            MayStartPhrase = Phrases.MayStartWith(word.Text),
        };
    }
}
