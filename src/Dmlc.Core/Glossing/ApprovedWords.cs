using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Glossing.Words;
using Dmlc.Text;

namespace Dmlc.Glossing;

/// <summary>A token of the glossed text.</summary>
/// <param name="Word">In lower case.</param>
/// <param name="Approved">The place of its parse among the word's, or -1 if it is not glossed.</param>
internal sealed record GlossedToken(string Word, int Approved);

/// <summary>Counts the analyses that a person has given each word, and links their morphs to morphemes.</summary>
internal sealed class ApprovedWords(InventoryBuilder morphemes, Casing casing)
{
    private readonly OrderedDictionary<string, List<Parse>> parses = [];

    public IEnumerable<WordParses> All => parses.Select(word => new WordParses(word.Key, [.. word.Value]));

    /// <summary>The result leaves out the punctuation.</summary>
    public GlossedToken[] Add(TaggedSentence sentence)
    {
        List<GlossedToken> tokens = [];
        for (int at = 0; at < sentence.Analyses.Count; at++)
        {
            if (!Glosser.Takes(sentence.Words[at]))
                continue;
            string word = casing.Lower(sentence.Words[at]);
            string? tag = sentence.Tags[at] == TaggedSentence.NoTag ? null : sentence.Tags[at];
            Morph[] morphs = MorphsOf(word, tag, sentence.Analyses[at]);
            bool isUsable = morphs.Length > 0 && Math.Max(word.Length, morphs.Length) <= WordModel.LongestWord;
            tokens.Add(new GlossedToken(word, isUsable ? Add(word, tag, morphs) : -1));
        }

        return [.. tokens];
    }

    /// <summary>A word that is glossed only as a whole is one stem.</summary>
    private static Morph[] MorphsOf(string word, string? tag, Analysis analysis)
    {
        if (analysis.HasFailed)
            return [];
        var whole = new Morph(word, MorphKind.Stem) { Gloss = analysis.Gloss, Category = tag };
        if (analysis.Morphs.Count == 0)
            return whole.Gloss is null ? [] : [whole];

        // A file may give an infix after its stem.
        Morph[] morphs = [.. analysis.Morphs];
        for (int at = 1; at < morphs.Length; at++)
        {
            bool isBeforeStem = at + 1 < morphs.Length && morphs[at + 1].Kind == MorphKind.Stem;
            if (morphs[at].Kind == MorphKind.Infix && morphs[at - 1].Kind == MorphKind.Stem && !isBeforeStem)
                (morphs[at - 1], morphs[at]) = (morphs[at], morphs[at - 1]);
        }

        return morphs;
    }

    private int Add(string word, string? tag, Morph[] morphs)
    {
        int[] chain = morphemes.Link(morphs);
        if (!parses.TryGetValue(word, out List<Parse>? known))
            parses[word] = known = [];
        int same = known.FindIndex(parse => parse.HasChain(chain) && parse.Tag == tag);
        if (same >= 0)
        {
            known[same] = known[same] with { Weight = known[same].Weight + 1 };
            return same;
        }

        string[] forms = Array.ConvertAll(morphs, morph => Normalization.Compose(morph.Form));
        string[] pieces = PiecesOf(word, chain, forms);
        for (int at = 0; at < forms.Length; at++)
        {
            if (morphemes[chain[at]].Joining == Joining.Copy)
                forms[at] = pieces[at];
        }

        morphemes.NoteCopies(chain, pieces);
        known.Add(new Parse(chain, pieces, Weight: 1) { ApprovedForms = forms, Tag = tag });
        return known.Count - 1;
    }

    private string[] PiecesOf(string word, int[] chain, string[] forms)
    {
        var letters = new LetterRow(word);
        string[] spellings = new string[chain.Length];
        for (int at = 0; at < chain.Length; at++)
            spellings[at] = morphemes.SpellingOf(forms[at], morphemes[chain[at]].Slot);

        // An infix is taken out of the word, and reduplication is taken to look like the morph that it repeats.
        string[] inRow = [.. spellings];
        for (int at = 0; at < chain.Length; at++)
        {
            Morpheme morpheme = morphemes[chain[at]];
            string plain = morpheme.Joining == Joining.Infix ? LetterRow.PlainOf(spellings[at]) : "";
            if (plain != "" && letters.Plain.IndexOf(plain, StringComparison.Ordinal) is >= 0 and var start)
                (letters, inRow[at]) = (letters.Without(start, start + plain.Length), "");
            if (morpheme.Joining == Joining.Copy)
                inRow[at] = spellings.ElementAtOrDefault(morpheme.Slot == Slot.Prefix ? at + 1 : at - 1) ?? "";
        }

        string[] pieces = PieceAlignment.Cut(letters, inRow);
        for (int at = 0; at < chain.Length; at++)
            pieces[at] = inRow[at] == "" && spellings[at] != "" ? spellings[at] : pieces[at];
        return pieces;
    }
}
