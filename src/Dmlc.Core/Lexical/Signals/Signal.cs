namespace Dmlc.Lexical.Signals;

/// <summary>The sources of evidence about a word's tag. docs/method.md says what each asks.</summary>
internal enum Signal
{
    FitToTags,
    FitToWords,
    Vote,
    ShortRun,
    Spelling,
    Headwords,
    Relatives,
    OtherCases,
    LowerCase,
    Shape,
    Names,
    Ownership,
    Independence,
    SizeInList,
    SizeInText,
    SmallClass,
    RareWords,
    Tokens,
}

/// <summary>Words for which the signals have weights of their own.</summary>
internal enum WordGroup
{
    /// <summary>Listed by a lexicographer, who means every entry.</summary>
    Listed,

    /// <summary>Listed in a dictionary made from a corpus, where a slip of one tagger is an entry too.</summary>
    ListedFromCorpus,

    Unlisted,

    /// <summary>Unlisted, with a capital inside sentences.</summary>
    UnlistedName,
}

internal static class SignalExtensions
{
    /// <summary>
    /// By word, from 0 to 1: how much of a signal's further weight it gets. Evidence from a word's tokens grows with
    /// their number. What is likely beforehand depends on how common the word is, which more text must not change.
    /// </summary>
    public static double[] Ramp(this Signal signal, WordEvidence words) =>
        signal
            is Signal.FitToTags
                or Signal.FitToWords
                or Signal.Vote
                or Signal.ShortRun
                or Signal.OtherCases
                or Signal.Shape
            ? words.Attestation
            : words.Commonness;
}
