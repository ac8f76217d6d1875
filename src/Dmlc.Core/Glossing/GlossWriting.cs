using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Glossing.Words;

namespace Dmlc.Glossing;

/// <summary>Turns a parse into the morphs that a user sees.</summary>
internal sealed class GlossWriting(Glosser glosser)
{
    private const string NullMorph = "∅";

    private readonly Inventory inventory = glosser.Inventory;

    public WordGloss Of(OpenWord word, Parse parse)
    {
        var morphs = new WordMorph[parse.Chain.Length];
        for (int at = 0; at < morphs.Length; at++)
        {
            Morpheme morpheme = inventory[parse.Chain[at]];
            string form = parse.ApprovedForms?[at] ?? FormOf(word, morpheme, parse.Pieces[at]);
            form = form.Length > 0 ? form : NullMorph;

            // A number in digits needs no entry. It glosses itself, as a name does, and no other gloss is made up.
            bool isNumber = morpheme.IsUnlistedStem && form.All(char.IsDigit);
            bool isName = morpheme.IsUnlistedStem ? word.IsName : morpheme.IsName;
            string? gloss = morpheme.Meaning.Gloss ?? (isNumber || isName ? form : null);
            morphs[at] = new WordMorph(form, KindOf(morpheme), gloss, IsListed: isNumber || !morpheme.IsUnlistedStem)
            {
                Headword = morpheme.Meaning.Headword,
                Listing = morpheme.Listing,
            };
        }

        int head = inventory.HeadOf(parse.Chain);
        return new WordGloss(morphs[head].Headword ?? morphs[head].Form, morphs);
    }

    /// <summary>
    /// Shares the analysis of a phrase out among its words. Each has the phrase's lemma, and those of its morphs that
    /// have letters in that word.
    /// </summary>
    public WordGloss[] OfEachWord(OpenWord phrase)
    {
        WordGloss whole = Of(phrase, phrase.Choices[0].Parse);
        string[] pieces = phrase.Choices[0].Parse.Pieces;
        int[] lengths = Array.ConvertAll(pieces, piece => LetterRow.PlainOf(piece).Length);
        int wordStart = 0;
        WordGloss PartOf(string word)
        {
            var letters = new LetterRow(word);
            List<WordMorph> morphs = [];
            for (int at = 0, start = -wordStart; at < pieces.Length; start += lengths[at++])
            {
                (int first, int end) = (Math.Max(0, start), Math.Min(letters.Count, start + lengths[at]));
                bool isNullMorph = lengths[at] == 0 && start > 0 && start <= letters.Count;
                if (isNullMorph || end - first == lengths[at] && end > first)
                    morphs.Add(whole.Morphs[at]);
                else if (first < end)
                    morphs.Add(whole.Morphs[at] with { Form = letters.Piece(first, end) });
            }

            wordStart += letters.Count;
            return new WordGloss(whole.Lemma, morphs.Count > 0 ? [.. morphs] : [whole.Morphs[0] with { Form = word }]);
        }

        return Array.ConvertAll(phrase.Text.Split(' '), PartOf);
    }

    private static MorphKind KindOf(Morpheme morpheme) =>
        morpheme switch
        {
            { Slot: Slot.Stem } => MorphKind.Stem,
            { Joining: Joining.Clitic } => MorphKind.Clitic,
            { Joining: Joining.Infix } => MorphKind.Infix,
            { Slot: Slot.Prefix } => MorphKind.Prefix,
            _ => MorphKind.Suffix,
        };

    /// <summary>
    /// A listed morph has the form under which the lexicon or the glossed text has it, as a linguist would write it.
    /// That may not be its letters in this word.
    /// </summary>
    private string FormOf(OpenWord word, Morpheme morpheme, string piece)
    {
        if (morpheme.IsUnlistedStem && word.Text != piece && glosser.Casing.Lower(word.Text) == piece)
            return word.Text;
        if (morpheme.IsUnlistedStem && word.IsName)
            return glosser.Casing.Capitalise(piece);

        if (morpheme.Spellings.Count == 0 || morpheme.Joining == Joining.Copy)
            return piece;
        Spelling spelling =
            morpheme.Spellings.Find(listed => listed.Text == piece)
            ?? morpheme.Spellings.Find(listed => listed.Plain == LetterRow.PlainOf(piece))
            ?? morpheme.Spellings[0];
        bool isHeadword = morpheme.Meaning.Headword is { } headword && glosser.Casing.Lower(headword) == spelling.Text;
        return isHeadword ? morpheme.Meaning.Headword! : spelling.Text;
    }
}
